import { execFileSync } from "node:child_process";
import { type RP2040, Simulator } from "rp2040js";

const FLASH = 0x1000_0000;
/** The vector table follows the 256 bytes of the second-stage boot loader. */
const VECTOR_TABLE = FLASH + 0x100;
const BOOT_ROM_END = 0x4000;

/** An RP2040 with an image in its flash. rp2040js has no boot ROM, so it starts at `Reset`. */
export class Machine {
  private readonly simulator = new Simulator();
  readonly chip: RP2040 = this.simulator.rp2040;
  /** Called after each instruction with its address and its cost. */
  onInstruction: (address: number, cycles: number) => void = () => {};
  private stopped = false;

  constructor(elf: string) {
    const { chip } = this;
    chip.flash.set(execFileSync("llvm-objcopy", ["-O", "binary", elf, "-"]));
    chip.core.VTOR = VECTOR_TABLE;
    chip.core.SP = chip.readUint32(VECTOR_TABLE);
    chip.core.PC = chip.readUint32(VECTOR_TABLE + 4) & ~1;
    chip.onBreak = () => this.fail("a breakpoint or a panic");
    chip.logger = {
      debug: () => {},
      warn: () => {},
      error: (_, message) => this.fail(message),
      // rp2040js only logs SEV, which would leave an executor asleep with work to do.
      info: (_, message) => {
        if (message === "SEV") chip.core.eventRegistered = true;
      },
    };
  }

  get nanos(): number {
    return this.simulator.clock.nanos;
  }

  /** Returns a function that runs `action` after a given number of nanoseconds. */
  alarm(action: () => void): (nanos: number) => void {
    const alarm = this.simulator.clock.createAlarm(action);
    return (nanos) => alarm.schedule(nanos);
  }

  stop(): void {
    this.stopped = true;
  }

  /** Runs until `stop` is called or the emulated time is up. */
  run(limitNanos: number): void {
    const { clock } = this.simulator;
    const { core } = this.chip;
    this.alarm(() => this.stop())(limitNanos);
    while (!this.stopped) {
      if (core.waiting) {
        clock.tick(clock.nanosToNextAlarm);
        continue;
      }
      const address = core.PC;
      if (address < BOOT_ROM_END) this.fail("a call into the boot ROM, which is not emulated");
      const cycles = core.executeInstruction();
      this.onInstruction(address, cycles);
      clock.tick((cycles * 1e9) / this.chip.clkSys);
    }
  }

  private fail(reason: string): never {
    const { PC, LR } = this.chip.core;
    throw new Error(`${reason}, at 0x${PC.toString(16)} with LR 0x${LR.toString(16)}`);
  }
}
