//! Runs seeded programs, and cuts one that fails down to the steps that matter.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Once, OnceLock};

use fastrand::Rng;

use super::bench::Bench;
use super::log::{Log, log_frames};

/// `LV52XX_ROUNDS=100 cargo test --release --all-features` runs 100 times as many programs.
pub fn rounds() -> u64 {
    std::env::var("LV52XX_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

pub trait Program {
    /// Makes a call or a few, and judges them. The simulator's logs are clear when it begins.
    fn step(&mut self, rng: &mut Rng);

    /// Comes after the last step.
    fn finish(&mut self) {}

    fn benches(&self) -> Vec<&Bench>;

    /// The state after a step. The report of a failure has the lines that are new.
    fn describe(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Programs of one kind, with seeds from 0 up.
pub struct Suite {
    pub name: &'static str,
    programs: u64,
    steps: usize,
    start: fn(u64) -> Box<dyn Program>,
    logs: OnceLock<Vec<Log>>,
}

impl Suite {
    /// `start` makes a program's chips and drivers from its seed.
    pub const fn new(
        name: &'static str,
        programs: u64,
        steps: usize,
        start: fn(u64) -> Box<dyn Program>,
    ) -> Self {
        Self {
            name,
            programs,
            steps,
            start,
            logs: OnceLock::new(),
        }
    }

    /// By seed. The first test that asks runs the programs, for all the others too.
    pub fn logs(&self) -> &[Log] {
        let run_all = || Vec::from_iter((0..self.programs).map(|seed| self.run(seed)));
        self.logs.get_or_init(run_all)
    }

    /// Runs the programs, and then those of a longer search.
    pub fn search(&self) {
        let usual = self.logs().len() as u64;
        (usual..usual * rounds()).for_each(|seed| drop(self.run(seed)));
    }

    /// Prints the calls and the frames of one program.
    pub fn show(&self, seed: u64) {
        show((self.start)(seed), &step_seeds(seed, self.steps));
    }

    fn run(&self, seed: u64) -> Log {
        run(self.name, seed, self.steps, || (self.start)(seed))
    }
}

/// Each step has a seed of its own, so that it does the same without those before it.
fn step_seeds(seed: u64, steps: usize) -> Vec<u64> {
    let mut rng = Rng::with_seed(!seed);
    Vec::from_iter((0..steps).map(|_| rng.u64(..)))
}

/// Runs one program. If it fails, this prints a shorter one that fails too.
pub fn run(name: &str, seed: u64, steps: usize, start: impl Fn() -> Box<dyn Program>) -> Log {
    let passes = |steps: &[u64]| {
        Log::take();
        passes_quietly(|| {
            let mut program = start();
            for step in steps.iter().map(Some).chain([None]) {
                advance(&mut *program, step);
                log_frames(&program.benches());
            }
        })
    };
    let mut steps = step_seeds(seed, steps);
    if passes(&steps) {
        return Log::take();
    }
    for _ in 0..2 {
        for index in (0..steps.len()).rev() {
            let shorter = [&steps[..index], &steps[index + 1..]].concat();
            if !passes(&shorter) {
                steps = shorter;
            }
        }
    }
    println!(
        "{name}/{seed} fails, and so do these {} of its steps:",
        steps.len()
    );
    Log::take();
    show(start(), &steps);
    panic!("{name}/{seed} failed only at times");
}

fn advance(program: &mut dyn Program, step: Option<&u64>) {
    match step {
        Some(&seed) => program.step(&mut Rng::with_seed(seed)),
        None => program.finish(),
    }
}

/// Prints no panic, as a failing program is run many times over.
fn passes_quietly(work: impl FnOnce()) -> bool {
    thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                print(panic);
            }
        }));
    });
    IS_QUIET.set(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    IS_QUIET.set(false);
    result.is_ok()
}

fn show(mut program: Box<dyn Program>, steps: &[u64]) {
    let mut before = program.describe();
    for step in steps.iter().map(Some).chain([None]) {
        let result = catch_unwind(AssertUnwindSafe(|| advance(&mut *program, step)));
        log_frames(&program.benches());
        let (log, now) = (Log::take(), program.describe());
        println!("- {}", Vec::from_iter(log.calls()).join(", "));
        log.notes.iter().for_each(|note| println!("    {note}"));
        for (bus, bytes) in &log.frames {
            println!("    sent on bus {bus}: {}", hex(bytes));
        }
        for line in now.iter().filter(|line| !before.contains(line)) {
            println!("    {line}");
        }
        before = now;
        result.unwrap_or_else(|panic| resume_unwind(panic));
    }
}

pub fn hex(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ")
}
