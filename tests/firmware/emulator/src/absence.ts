/** A time for which nothing acknowledges an I²C address. */
export class Absence {
  private readonly address: number;
  private readonly fromNanos: number;
  private readonly toNanos: number;

  /** From `ADDRESS:FROM-TO`, with a 7-bit address and milliseconds, such as `0x40:0-20`. */
  constructor(text: string) {
    const fields = /^(0x[0-7][0-9a-f]):(\d+)-(\d+)$/i.exec(text);
    if (!fields) throw new Error(`--absent takes a value like 0x40:0-20, not ${text}`);
    this.address = Number(fields[1]);
    this.fromNanos = Number(fields[2]) * 1e6;
    this.toNanos = Number(fields[3]) * 1e6;
  }

  refuses(address: number, nanos: number): boolean {
    return address === this.address && this.fromNanos <= nanos && nanos < this.toNanos;
  }
}
