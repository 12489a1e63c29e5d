import { parseArgs } from "node:util";
import { GPIOPinState } from "rp2040js";
import { Absence } from "./absence.js";
import { recordI2c } from "./i2c.js";
import { Machine } from "./machine.js";
import { recordPins } from "./pins.js";
import { Profiler } from "./profile.js";
import { recordSpi } from "./spi.js";
import { Stub } from "./stub.js";
import { attachTerminal } from "./terminal.js";
import { Trace } from "./trace.js";

const BUSY_PIN = 25;
const USAGE = "usage: main.js [--millis N] [--marks N] [--absent ADDRESS:FROM-TO] [--profile] ELF";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    millis: { type: "string", default: "100" },
    marks: { type: "string", default: "18" },
    absent: { type: "string", multiple: true, default: [] },
    profile: { type: "boolean", default: false },
  },
});
const [elf] = positionals;
if (elf === undefined) throw new Error(USAGE);
const absences = values.absent.map((text) => new Absence(text));

const machine = new Machine(elf);
const trace = new Trace();
const stub = new Stub(machine, trace, Number(values.marks));
recordPins(machine, trace);
recordSpi(machine, trace);
recordI2c(machine, trace, absences);
attachTerminal(machine, trace);

const profiler = values.profile ? new Profiler() : undefined;
machine.onInstruction = (address, cycles) => {
  stub.watchStack();
  profiler?.count(address, cycles);
};
// A benchmark marks each frame. A board example holds the Pico's LED pin high while it flushes.
stub.onMark = () => profiler?.beginFrame();
machine.chip.gpio[BUSY_PIN]?.addListener((state) => {
  if (state === GPIOPinState.High) profiler?.beginFrame();
  else profiler?.endFrame();
});

machine.run(Number(values.millis) * 1e6);
process.stdout.write(profiler?.report(elf) ?? trace.toString());
