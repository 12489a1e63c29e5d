import type { RPI2C } from "rp2040js";
import type { Absence } from "./absence.js";
import type { Machine } from "./machine.js";
import { routedPins } from "./pins.js";
import type { Trace } from "./trace.js";

const FUNCTION_I2C = 3;
const [SDA, SCL] = [0, 1];
const [IC_DATA_CMD, IC_INTR_MASK, IC_TX_ABRT_SOURCE] = [0x10, 0x30, 0x80];

/**
 * Gives I²C writes their time on the wire, acknowledges them unless the address is absent, and
 * records each as `i2c SDA_PIN SCL_PIN PERIOD_NS ADDRESS BYTE...` at the time of its start. A write
 * has no bytes only if it was refused: the RP2040 cannot send an empty one.
 */
export function recordI2c(machine: Machine, trace: Trace, absences: Absence[]): void {
  machine.chip.i2c.forEach((i2c, unit) => {
    holdAborts(i2c);
    allowInterrupts(i2c);
    const period = () => ((i2c.sclLowPeriod + i2c.sclHighPeriod) * 1e9) / machine.chip.clkSys;
    const pin = (role: number) => {
      const carries = (pin: number) => ((pin >> 1) & 1) === unit && pin % 2 === role;
      const [routed] = routedPins(machine, FUNCTION_I2C, carries);
      if (routed === undefined) throw new Error(`I2C${unit} is in use but not routed to pins`);
      return routed;
    };
    const startIn = machine.alarm(() => i2c.completeStart());
    const connectIn = machine.alarm(() => i2c.completeConnect(true));
    const refuseIn = machine.alarm(() => i2c.completeConnect(false));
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
      const absent = absences.some((absence) => absence.refuses(address, machine.nanos));
      (absent ? refuseIn : connectIn)(9 * period());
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

/**
 * On an RP2040 an abort keeps its cause, and keeps the FIFO empty, until IC_CLR_TX_ABRT is read.
 * rp2040js does neither, which would hide a driver that forgets that read.
 */
function holdAborts(i2c: RPI2C): void {
  const readRegister = i2c.readUint32.bind(i2c);
  const writeRegister = i2c.writeUint32.bind(i2c);
  i2c.readUint32 = (offset) =>
    offset === IC_TX_ABRT_SOURCE ? i2c.abortSource : readRegister(offset);
  i2c.writeUint32 = (offset, value) => {
    if (offset !== IC_DATA_CMD || i2c.abortSource === 0) writeRegister(offset, value);
  };
}

/** rp2040js ignores writes to the interrupt mask, which would leave an async write asleep. */
function allowInterrupts(i2c: RPI2C): void {
  const writeRegister = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (offset, value) => {
    if (offset !== IC_INTR_MASK) return writeRegister(offset, value);
    i2c.intEnable = value;
    i2c.checkInterrupts();
  };
}
