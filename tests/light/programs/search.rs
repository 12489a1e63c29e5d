//! Runs seeded programs, and cuts one that fails down to the steps that matter.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;

use crate::rig::take_calls;

/// Like `assert!`, but silent, as a failing program is run many times over.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            std::panic::resume_unwind(Box::new(format!($($message)+)));
        }
    }};
}

pub trait Program {
    /// Makes a call or a few, and judges them.
    fn step(&mut self, rng: &mut Rng);

    /// The state after a step, for the report of a failure.
    fn describe(&self) -> Vec<String>;
}

pub fn hex(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ")
}

const STEPS: usize = 60;

/// Makes a program's chips and drivers from a seed.
pub type Start = fn(u64) -> Box<dyn Program>;

/// Each step has a seed of its own, so that it does the same without those before it.
fn steps_of(seed: u64) -> Vec<u64> {
    let mut rng = Rng::with_seed(!seed);
    Vec::from_iter((0..STEPS).map(|_| rng.u64(..)))
}

pub fn calls_made(seed: u64, start: Start) -> Vec<String> {
    let mut program = start(seed);
    for step in steps_of(seed) {
        program.step(&mut Rng::with_seed(step));
    }
    take_calls().collect()
}

pub fn search(programs: u64, start: Start) {
    for seed in 0..programs {
        let mut steps = steps_of(seed);
        let fails = |steps: &[u64]| {
            drop(take_calls());
            let mut program = start(seed);
            let mut step = |&step| program.step(&mut Rng::with_seed(step));
            catch_unwind(AssertUnwindSafe(|| steps.iter().for_each(&mut step))).is_err()
        };
        if !fails(&steps) {
            continue;
        }
        for _ in 0..2 {
            for index in (0..steps.len()).rev() {
                let shorter = [&steps[..index], &steps[index + 1..]].concat();
                if fails(&shorter) {
                    steps = shorter;
                }
            }
        }
        report(seed, start(seed), &steps);
    }
}

fn report(seed: u64, mut program: Box<dyn Program>, steps: &[u64]) {
    drop(take_calls());
    let mut before = program.describe();
    for &step in steps {
        let result = catch_unwind(AssertUnwindSafe(|| program.step(&mut Rng::with_seed(step))));
        println!("{}", Vec::from_iter(take_calls()).join(", "));
        let now = program.describe();
        for line in now
            .iter()
            .filter(|line| !before.contains(line) || line.starts_with("sent"))
        {
            println!("    {line}");
        }
        before = now;
        match result.map_err(|cause| cause.downcast::<String>()) {
            Ok(()) => {}
            Err(Ok(message)) => panic!("seed {seed}: {message}"),
            Err(Err(other)) => resume_unwind(other),
        }
    }
    panic!("seed {seed} failed only at times");
}
