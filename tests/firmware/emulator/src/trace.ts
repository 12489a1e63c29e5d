/** What an image did, as lines of `nanoseconds kind field...`. The checker reads them. */
export class Trace {
  private readonly events: { nanos: number; text: string }[] = [];

  record(nanos: number, ...fields: (string | number)[]): void {
    this.events.push({ nanos, text: fields.join(" ") });
  }

  /** In order of time, which differs from the order of recording: an SPI word is recorded whole. */
  toString(): string {
    return this.events
      .sort((a, b) => a.nanos - b.nanos)
      .map(({ nanos, text }) => `${Math.round(nanos)} ${text}\n`)
      .join("");
  }
}
