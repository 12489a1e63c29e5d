import { parseArgs } from "node:util";
import { recordI2c } from "./i2c.js";
import { Machine } from "./machine.js";
import { recordPins } from "./pins.js";
import { profile } from "./profile.js";
import { recordSpi } from "./spi.js";
import { Stub } from "./stub.js";
import { Trace } from "./trace.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    millis: { type: "string", default: "100" },
    marks: { type: "string", default: "18" },
    profile: { type: "boolean", default: false },
  },
});
const [elf] = positionals;
if (elf === undefined) throw new Error("usage: main.js [--millis N] [--marks N] [--profile] ELF");

const machine = new Machine(elf);
const trace = new Trace();
const stub = new Stub(machine, trace, Number(values.marks));
recordPins(machine, trace);
recordSpi(machine, trace);
recordI2c(machine, trace);

// A benchmark's first frame sends every register, so its profile starts with the second.
const WARM_UP_MARKS = 2;
const cyclesAt = new Map<number, number>();
machine.onInstruction = (address, cycles) => {
  stub.watchStack();
  if (!values.profile) return;
  if (stub.marks > 0 && stub.marks < WARM_UP_MARKS) cyclesAt.clear();
  else cyclesAt.set(address, (cyclesAt.get(address) ?? 0) + cycles);
};

machine.run(Number(values.millis) * 1e6);
const frames = Math.max(1, stub.marks - WARM_UP_MARKS);
process.stdout.write(values.profile ? profile(elf, cyclesAt, frames) : trace.toString());
