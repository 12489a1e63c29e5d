//! Runs a program on a subject, and checks what the chips latch as it goes.

use fastrand::Rng;
use lv52xx::Refresh;
use lv52xx_sim::{Chip, Model, Write};

use super::subject::{Setup, Subject};
use crate::common::search::Program;
use crate::rig::*;

pub struct Trial {
    bench: Bench,
    subject: Box<dyn Subject>,
    refresh: Refresh,
    bystanders: Vec<Chip>,
    /// For each chip, each state of its registers since the last good flush.
    were_set: Vec<Vec<Vec<u8>>>,
    /// The power limit, if it promises anything about each latch.
    ceiling_ua: Option<u32>,
}

impl Trial {
    pub fn new(setup: Setup, seed: u64) -> Self {
        let (bench, mut subject) = setup();
        // At the addresses that a shifted or cut-off frame is likeliest to spell.
        let mut parts = Vec::from([0, 24, 55].map(part::<Lv52511>));
        parts.extend([0, 20].map(part::<Lv5237>));
        let attach = |part| bench.wires.attach(part).ok();
        let reset_values =
            |it: &&mut dyn AnyDriver| vec![vec![0; it.registers().len()], it.registers()];
        Self {
            bystanders: parts.into_iter().filter_map(attach).collect(),
            were_set: subject.drivers().iter().map(reset_values).collect(),
            // A fade follows a lower duty at its own pace.
            ceiling_ua: subject
                .budget_ua()
                .filter(|_| bench.chips[0].id().model != Model::Lv5235v),
            refresh: Refresh::new(Rng::with_seed(seed).u16(3..50)).unwrap(),
            bench,
            subject,
        }
    }

    pub fn call_setters(&mut self, count: usize, rng: &mut Rng) {
        let mut drivers = self.subject.drivers();
        for _ in 0..count {
            let chip = rng.usize(..drivers.len());
            drivers[chip].call_any_setter(rng);
            self.were_set[chip].push(drivers[chip].registers());
        }
    }

    pub fn repaint(&mut self, rng: &mut Rng) {
        for (driver, were_set) in self.subject.drivers().into_iter().zip(&mut self.were_set) {
            driver.repaint(rng);
            were_set.push(driver.registers());
        }
    }

    /// Says whether it succeeded. If so, the chips must equal the drivers.
    pub fn flush(&mut self, attempt: Attempt) -> bool {
        let dimmed = self.subject.dimmed();
        let set = Vec::from_iter(self.subject.drivers().iter().map(|it| it.registers()));
        let expected = dimmed.unwrap_or_else(|| set.clone());
        for (were_set, expected) in self.were_set.iter_mut().zip(&expected) {
            were_set.push(expected.clone());
        }
        let succeeded = self.send(false, attempt) == Outcome::Succeeded;
        if succeeded {
            assert!(self.bench.hold(&expected), "a chip differs from its driver");
            assert!(!self.bench.is_selected());
            let calls = self.bench.sim.hal_calls();
            assert_eq!(self.subject.send(None, None), Outcome::Succeeded);
            assert_eq!(
                self.bench.sim.hal_calls(),
                calls,
                "a second flush had more to send"
            );
            self.were_set = expected
                .into_iter()
                .zip(set)
                .map(|(shown, set)| vec![shown, set])
                .collect();
        }
        succeeded
    }

    fn send(&mut self, is_refresh: bool, attempt: Attempt) -> Outcome {
        attempt.begin(&self.bench.sim);
        let refresh = is_refresh.then_some(&mut self.refresh);
        let outcome = self.subject.send(refresh, attempt.polls);
        attempt.end(&self.bench.sim, outcome, true);
        self.check_latches();
        outcome
    }

    fn check_latches(&mut self) {
        assert!(self.bystanders.iter().all(|chip| chip.writes().is_empty()));
        if let Some(ceiling) = self.ceiling_ua {
            self.bench.assert_never_over(ceiling);
        }
        let is_limited = self.subject.budget_ua().is_some();
        let chips = self.bench.chips.iter().zip(self.subject.drivers());
        for ((chip, driver), were_set) in chips.zip(&self.were_set) {
            let first_duty = were_set[0].len() - driver.channel_count();
            for write in chip.writes() {
                let is_switch = usize::from(write.register) < first_duty;
                let is_fine = was_set(write, were_set, is_switch && is_limited);
                assert!(is_fine, "nobody set {write:02X?}; set were {were_set:02X?}");
            }
        }
        log_frames(&[&self.bench]);
    }
}

/// A random program. The function says how each of its calls goes.
impl<F: Fn(&mut Rng) -> Attempt> Program for (Trial, F) {
    fn step(&mut self, rng: &mut Rng) {
        let (trial, attempt) = self;
        trial.call_setters(rng.usize(..6), rng);
        match rng.u8(..16) {
            0 => trial.subject.reset(&trial.bench),
            1 => trial.repaint(rng),
            2..6 => drop(trial.send(true, attempt(rng))),
            _ => drop(trial.flush(attempt(rng))),
        }
    }

    fn finish(&mut self) {
        assert!(self.0.flush(Attempt::good(false)));
    }

    fn benches(&self) -> Vec<&Bench> {
        vec![&self.0.bench]
    }
}

/// A power limit ends full-on output by output, so there a register may mix the bits of several
/// states.
fn was_set(write: Write, states: &[Vec<u8>], may_mix: bool) -> bool {
    let values = || {
        states
            .iter()
            .map(|state| state[usize::from(write.register)])
    };
    match (write.chip.model, write.register) {
        // A group is judged by the duties that it overwrites, which follow it in the log.
        (Model::Lv52511mn, 0x20..) => true,
        // `fade_in` clears an enable for a moment. `fades.rs` checks that it clears no other.
        (Model::Lv5235v, 0x05..0x08) => values().any(|value| write.value & !value == 0),
        _ if may_mix => write.value & !values().fold(0, |bits, value| bits | value) == 0,
        // After a failure the lower current is sent again, less the full-on bits that are to end.
        (Model::Lv5237ja, 0x01..0x04) => {
            values().any(|value| value & 0x1F == write.value & 0x1F && write.value & !value == 0)
        }
        _ => values().any(|value| value == write.value),
    }
}
