import type { Machine } from "./machine.js";
import { routedPins } from "./pins.js";
import type { Trace } from "./trace.js";

const FUNCTION_SPI = 1;
const [SCK, TX] = [2, 3];
const SSPCR0 = 0;
const [SPO, SPH] = [1 << 6, 1 << 7];
/**
 * With SPH = 0 the PL022 pauses between words to pulse its own select. The length, in clock
 * periods, is the commonly reported one and not a measurement of ours.
 */
const MODE_0_PAUSE = 1.5;

/** Gives SPI words their time on the wire, and records them as edges on the pins that carry them. */
export function recordSpi(machine: Machine, trace: Trace): void {
  machine.chip.spi.forEach((spi, unit) => {
    const completeIn = machine.alarm(() => spi.completeTransmit(0));
    const levels = new Map<number, number>();
    const line = (role: number) => {
      const carries = (pin: number) => ((pin >> 3) & 1) === unit && pin % 4 === role;
      const pins = routedPins(machine, FUNCTION_SPI, carries);
      return (nanos: number, level: number) => {
        for (const pin of pins.filter((pin) => (levels.get(pin) ?? 0) !== level)) {
          levels.set(pin, level);
          trace.record(nanos, "pin", pin, level);
        }
      };
    };

    let configuredAt = 0;
    const writeRegister = spi.writeUint32.bind(spi);
    spi.writeUint32 = (offset, value) => {
      if (offset === SSPCR0) configuredAt = machine.nanos;
      writeRegister(offset, value);
    };

    spi.onTransmit = (word) => {
      const [clock, data] = [line(SCK), line(TX)];
      const control = spi.readUint32(SSPCR0);
      const idle = control & SPO ? 1 : 0;
      const shiftsFirst = (control & SPH) !== 0;
      const period = 1e9 / spi.clockFrequency;
      clock(configuredAt, idle);
      for (let bit = 0; bit < spi.dataBits; bit++) {
        const start = machine.nanos + bit * period;
        data(start, (word >> (spi.dataBits - 1 - bit)) & 1);
        clock(start + (shiftsFirst ? 0 : period / 2), 1 - idle);
        clock(start + (shiftsFirst ? period / 2 : period), idle);
      }
      completeIn((spi.dataBits + (shiftsFirst ? 0 : MODE_0_PAUSE)) * period);
    };
  });
}
