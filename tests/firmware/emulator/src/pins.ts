import { GPIOPinState } from "rp2040js";
import type { Machine } from "./machine.js";
import type { Trace } from "./trace.js";

/** Records `pin NUMBER LEVEL` whenever software drives a pin to a new level. */
export function recordPins(machine: Machine, trace: Trace): void {
  for (const pin of machine.chip.gpio) {
    pin.addListener((state) => {
      if (state === GPIOPinState.High || state === GPIOPinState.Low) {
        trace.record(machine.nanos, "pin", pin.index, state === GPIOPinState.High ? 1 : 0);
      }
    });
  }
}

/** The pins that are switched to a function and that `carries` picks from the RP2040's pin map. */
export function routedPins(
  machine: Machine,
  functionSelect: number,
  carries: (pin: number) => boolean,
): number[] {
  return machine.chip.gpio
    .filter((pin) => pin.functionSelect === functionSelect && carries(pin.index))
    .map((pin) => pin.index);
}
