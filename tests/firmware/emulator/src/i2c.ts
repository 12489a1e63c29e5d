import type { Machine } from "./machine.js";
import { routedPins } from "./pins.js";
import type { Trace } from "./trace.js";

const FUNCTION_I2C = 3;
const [SDA, SCL] = [0, 1];

/**
 * Gives I²C writes their time on the wire, acknowledges them all, and records each as
 * `i2c SDA_PIN SCL_PIN PERIOD_NS ADDRESS BYTE...` at the time of its start.
 */
export function recordI2c(machine: Machine, trace: Trace): void {
  machine.chip.i2c.forEach((i2c, unit) => {
    const period = () => ((i2c.sclLowPeriod + i2c.sclHighPeriod) * 1e9) / machine.chip.clkSys;
    const pin = (role: number) => {
      const carries = (pin: number) => ((pin >> 1) & 1) === unit && pin % 2 === role;
      const [routed] = routedPins(machine, FUNCTION_I2C, carries);
      if (routed === undefined) throw new Error(`I2C${unit} is in use but not routed to pins`);
      return routed;
    };
    const startIn = machine.alarm(() => i2c.completeStart());
    const connectIn = machine.alarm(() => i2c.completeConnect(true));
    const writeIn = machine.alarm(() => i2c.completeWrite(true));
    const stopIn = machine.alarm(() => i2c.completeStop());

    let startedAt = 0;
    let bytes: number[] = [];
    const close = () => {
      if (bytes.length > 0) {
        trace.record(startedAt, "i2c", pin(SDA), pin(SCL), Math.round(period()), ...bytes);
      }
      bytes = [];
    };

    i2c.onStart = () => {
      close();
      startedAt = machine.nanos;
      startIn(period());
    };
    i2c.onConnect = (address) => {
      bytes.push(address);
      connectIn(9 * period());
    };
    i2c.onWriteByte = (byte) => {
      bytes.push(byte);
      writeIn(9 * period());
    };
    i2c.onReadByte = () => {
      throw new Error("an I²C read, but the chips are write-only");
    };
    i2c.onStop = () => {
      close();
      stopIn(period());
    };
  });
}
