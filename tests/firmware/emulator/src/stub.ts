import { BasePeripheral } from "rp2040js";
import type { Machine } from "./machine.js";
import type { Trace } from "./trace.js";

/** An address that the RP2040 leaves free and that rp2040js serves as fast as RAM. */
const BASE = 0x6000_0000;
const [MARK, ADDRESS, DATA, STATUS, FIGURE, EXIT] = [0, 4, 8, 12, 16, 20];

/** The make-believe peripheral of the benchmark images; `images/src/lib.rs` is its other half. */
export class Stub extends BasePeripheral {
  onMark: () => void = () => {};
  private marks = 0;
  private lowestStack = Number.POSITIVE_INFINITY;
  private readonly topOfStack: number;

  constructor(
    private readonly machine: Machine,
    private readonly trace: Trace,
    private readonly markLimit: number,
  ) {
    super(machine.chip, "STUB");
    machine.chip.peripherals[BASE >>> 12] = this;
    this.topOfStack = machine.chip.core.SP;
  }

  watchStack(): void {
    this.lowestStack = Math.min(this.lowestStack, this.rp2040.core.SP);
  }

  override readUint32(offset: number): number {
    if (offset === STATUS) return 0;
    if (offset !== MARK) throw new Error(`the stub has nothing to read at ${offset}`);
    const { cycles, SP } = this.rp2040.core;
    this.watchStack();
    const depths = [SP - this.lowestStack, this.topOfStack - this.lowestStack];
    this.trace.record(this.machine.nanos, "mark", cycles, ...depths);
    this.lowestStack = SP;
    this.marks += 1;
    this.onMark();
    if (this.marks === this.markLimit) this.machine.stop();
    return this.marks;
  }

  override writeUint32(offset: number, value: number): void {
    const { nanos } = this.machine;
    if (offset === ADDRESS) this.trace.record(nanos, "stub-address", value & 0xff);
    else if (offset === DATA) this.trace.record(nanos, "stub-byte", value & 0xff);
    else if (offset === FIGURE) this.trace.record(nanos, "figure", value);
    else if (offset === EXIT) this.machine.stop();
    else throw new Error(`the stub has nothing to write at ${offset}`);
  }
}
