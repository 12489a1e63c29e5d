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

const ROWS = 25;

function run(tool: string, args: string[], input = ""): string {
  return execFileSync(tool, args, { input, encoding: "utf8", maxBuffer: 1 << 30 });
}

/** Every halfword of the image's functions, with the name of the function that it is linked in. */
function code(elf: string): Map<number, string> {
  const symbols = run("llvm-nm", ["--print-size", "--demangle", elf]);
  const owners = new Map<number, string>();
  for (const [, start = "", size = "", name = ""] of symbols.matchAll(/^(\w+) (\w+) [tT] (.*)/gm)) {
    const first = Number.parseInt(start, 16) & ~1;
    for (let offset = 0; offset < Number.parseInt(size, 16); offset += 2) {
      owners.set(first + offset, readable(name));
    }
  }
  return owners;
}

/** Undoes the escapes that llvm-nm leaves in a Rust symbol, and drops its hash. */
function readable(symbol: string): string {
  const escapes: Record<string, string> = { LT: "<", GT: ">", RF: "&", C: ",", LP: "(", RP: ")" };
  return symbol
    .replace(/::h[0-9a-f]{16}.*/, "")
    .replace(/\$u(\w\w)\$/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\$([A-Z]+)\$/g, (whole, name) => escapes[name] ?? whole)
    .replaceAll("..", "::")
    .replace(/^_</, "<");
}

/** The innermost source outside `core`, so that an iterator counts towards its user. */
function source(frames: Frame[]): { file: string; line: number; name: string } | undefined {
  const frame = frames.find(({ FileName }) => !FileName.includes("/library/")) ?? frames.at(-1);
  if (!frame?.FileName) return undefined;
  const file = frame.FileName.replace(/.*\/src\//, "");
  return { file, line: frame.Line, name: frame.FunctionName.replace(/<.*/, "") };
}

/** The dearest entries by cycles, and then any others that are among the largest. */
function table(title: string, costs: Map<string, Cost>): string {
  const top = (by: keyof Cost) =>
    [...costs]
      .filter(([, cost]) => cost[by] >= 0.5)
      .sort(([, a], [, b]) => b[by] - a[by])
      .slice(0, ROWS);
  const rows = [...new Map([...top("cycles"), ...top("bytes")])].map(
    ([key, { cycles, bytes }]) =>
      `${cycles.toFixed(0).padStart(8)} ${String(bytes).padStart(6)}  ${key}\n`,
  );
  return `  cycles  bytes  ${title}\n${rows.join("")}\n`;
}

/** Tables of the functions and the source lines that take the most cycles and the most flash. */
function tables(elf: string, cyclesAt: Map<number, number>, frames: number): string {
  const owners = [...code(elf)];
  const query = owners.map(([address]) => `0x${address.toString(16)}\n`).join("");
  const options = ["--output-style=JSON", "--functions=short", `--obj=${elf}`];
  const answers = run("llvm-symbolizer", options, query).trim().split("\n");

  const linked = new Map<string, Cost>();
  const written = new Map<string, Cost>();
  const lines = new Map<string, Cost>();
  owners.forEach(([address, owner], index) => {
    const add = (costs: Map<string, Cost>, key: string) => {
      const { bytes, cycles } = costs.get(key) ?? { bytes: 0, cycles: 0 };
      costs.set(key, { bytes: bytes + 2, cycles: cycles + (cyclesAt.get(address) ?? 0) / frames });
    };
    const answer: { Symbol?: Frame[] } = JSON.parse(answers[index] ?? "{}");
    const place = source(answer.Symbol ?? []);
    add(linked, owner);
    add(written, place ? `${place.file} ${place.name}` : owner);
    add(lines, place ? `${place.file}:${place.line} ${place.name}` : owner);
  });

  const constants = run("llvm-size", ["-A", elf]).match(/^\.rodata +(\d+)/m)?.[1] ?? "0";
  linked.set("(constants)", { bytes: Number(constants), cycles: 0 });
  return (
    table("function as linked, with all that is inlined into it", linked) +
    table("function as written", written) +
    table("line", lines)
  );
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
