import { execFileSync } from "node:child_process";

interface Frame {
  FunctionName: string;
  FileName: string;
  Line: number;
}
interface Cost {
  bytes: number;
  cycles: number;
}

const ROWS = 40;

function run(tool: string, args: string[], input = ""): string {
  return execFileSync(tool, args, { input, encoding: "utf8", maxBuffer: 1 << 30 });
}

/** Every halfword of the image's functions. */
function codeAddresses(elf: string): number[] {
  const symbols = run("llvm-nm", ["--print-size", elf]).matchAll(/^(\w+) (\w+) [tT] /gm);
  const addresses = [...symbols].flatMap(([, start = "", size = ""]) =>
    Array.from(
      { length: Number.parseInt(size, 16) / 2 },
      (_, index) => (Number.parseInt(start, 16) & ~1) + 2 * index,
    ),
  );
  return [...new Set(addresses)];
}

/** Names the innermost line outside `core`, so that an iterator counts towards its user. */
function place(frames: Frame[]): string {
  const frame = frames.find(({ FileName }) => !FileName.includes("/library/")) ?? frames.at(-1);
  if (!frame) return "unknown";
  const file = frame.FileName.split("/").slice(-2).join("/");
  return `${file}:${frame.Line} ${frame.FunctionName.slice(0, 70)}`;
}

/** Tables of the source lines that take the most cycles and the most flash. */
function tables(elf: string, cyclesAt: Map<number, number>, frames: number): string {
  const addresses = codeAddresses(elf);
  const query = addresses.map((address) => `0x${address.toString(16)}\n`).join("");
  const options = ["--output-style=JSON", "--functions=short", `--obj=${elf}`];
  const answers = run("llvm-symbolizer", options, query).trim().split("\n");

  const costs = new Map<string, Cost>();
  addresses.forEach((address, index) => {
    const answer: { Symbol?: Frame[] } = JSON.parse(answers[index] ?? "{}");
    const key = place(answer.Symbol ?? []);
    const { bytes, cycles } = costs.get(key) ?? { bytes: 0, cycles: 0 };
    costs.set(key, { bytes: bytes + 2, cycles: cycles + (cyclesAt.get(address) ?? 0) / frames });
  });

  const table = (by: keyof Cost) =>
    [...costs]
      .filter(([, cost]) => cost[by] > 0)
      .sort(([, a], [, b]) => b[by] - a[by])
      .slice(0, ROWS)
      .map(([key, { cycles, bytes }]) => {
        return `${cycles.toFixed(0).padStart(8)} ${String(bytes).padStart(6)}  ${key}\n`;
      })
      .join("");
  const heading = "  cycles  bytes  line, by";
  return `${heading} cycles\n${table("cycles")}\n${heading} bytes\n${table("bytes")}`;
}

/** Adds up cycles by address, over whole frames. The first sends every register and is left out. */
export class Profiler {
  private readonly cyclesAt = new Map<number, number>();
  private frame: [address: number, cycles: number][] | undefined;
  private ended = 0;

  beginFrame(): void {
    this.endFrame();
    this.frame = [];
  }

  count(address: number, cycles: number): void {
    this.frame?.push([address, cycles]);
  }

  endFrame(): void {
    if (this.frame && ++this.ended > 1) {
      for (const [address, cycles] of this.frame) {
        this.cyclesAt.set(address, (this.cyclesAt.get(address) ?? 0) + cycles);
      }
    }
    this.frame = undefined;
  }

  report(elf: string): string {
    return tables(elf, this.cyclesAt, Math.max(1, this.ended - 1));
  }
}
