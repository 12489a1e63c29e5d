import type { Machine } from "./machine.js";
import type { Trace } from "./trace.js";

const [NEWLINE, SPACE] = [0x0a, 0x20];

/** A user at UART0, who reads each line and answers it with a key. Records `uart BYTE`. */
export function attachTerminal(machine: Machine, trace: Trace): void {
  const [uart] = machine.chip.uart;
  if (!uart) throw new Error("rp2040js has no UART0");
  uart.onByte = (byte) => {
    trace.record(machine.nanos, "uart", byte);
    if (byte === NEWLINE) uart.feedByte(SPACE);
  };
}
