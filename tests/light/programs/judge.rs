//! Holds each call to what the docs promise, by the light and the current of the simulated chips.

use std::time::Duration;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use fastrand::Rng;
use lv52xx_sim::{Change, Chip, Fault, Part, Protocol};

use super::fresh::show_afresh;
use super::layer::Outcome;
use super::record::{Record, Trust, light_of};
use super::search::hex;
use super::stage::Stage;
use crate::meter::{SLACK, peak_draw};
use crate::rig::*;

/// The longest fade: 255 steps of 32 ms.
const LONGEST_FADE: Duration = Duration::from_millis(8200);

pub struct Judge {
    pub bench: Bench,
    /// By strap number.
    pub records: Vec<Record>,
    /// The highest budget of the last flush that succeeded and those since, if all had one.
    refresh_budget: Option<u32>,
    pub bus_has_had_a_drop: bool,
    /// What the calls of this step were, for the report of a failure.
    pub notes: Vec<String>,
}

/// A call that is about to be made, and how things stood before it.
pub struct Attempt {
    /// With these the call is async, and is dropped after so many.
    pub polls: Option<usize>,
    fault: Option<(u64, Fault)>,
    was: Vec<Vec<f64>>,
}

/// What a call did to each chip.
struct Call {
    was: Vec<Vec<f64>>,
    changes: Vec<Vec<Change>>,
    /// By a fault or a drop. A missing chip does not count.
    was_disturbed: bool,
}

pub fn any_fault(rng: &mut Rng) -> Fault {
    let bytes = rng.usize(1..12);
    let fault = pick(
        rng,
        &[Fault::BEFORE, Fault::AFTER, Fault::after_bytes(bytes)],
    );
    // A refused address would say that the chip has no power, so that comes only from cutting it.
    let refused_data = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data);
    fault.i2c_kind(pick(rng, &[ErrorKind::Other, ErrorKind::Bus, refused_data]))
}

/// The chips that a call covers, in its order.
pub fn straps_of(drivers: &[&dyn AnyDriver]) -> Vec<usize> {
    Vec::from_iter(drivers.iter().map(|driver| usize::from(driver.straps())))
}

impl Judge {
    pub fn new(protocol: Protocol, parts: &[Part]) -> Self {
        let bench = Bench::new(protocol, parts.iter().copied());
        Self {
            records: Record::of_each(&bench, parts),
            bench,
            refresh_budget: Some(0),
            bus_has_had_a_drop: false,
            notes: Vec::new(),
        }
    }

    /// Gets ready for a call that nothing disturbs.
    pub fn good_attempt(&mut self, rng: &mut Rng) -> Attempt {
        self.records.iter_mut().for_each(Record::remember_fades);
        self.bench.sim.clear_logs();
        Attempt {
            polls: rng.bool().then_some(usize::MAX),
            fault: None,
            was: Vec::from_iter(self.bench.chips.iter().map(light_of)),
        }
    }

    pub fn any_attempt(&mut self, rng: &mut Rng) -> Attempt {
        let mut attempt = self.good_attempt(rng);
        // Early in a short call, and late in a long one.
        let reach = pick(rng, &[1, 2, 2 * self.records.len() + 3]);
        match rng.u8(..8) {
            0..3 => {
                let (call, fault) = (rng.u64(..2 * reach as u64), any_fault(rng));
                self.bench.sim.fail_call(call, fault);
                attempt.fault = Some((call, fault));
            }
            3..5 => attempt.polls = Some(rng.usize(1..15 * reach)),
            _ => {}
        }
        attempt
    }

    /// `said_flushed` is what `is_flushed` said just before, unless the call also sets something.
    pub fn flush(
        &mut self,
        attempt: Attempt,
        drivers: &[&dyn AnyDriver],
        stage: Stage,
        said_flushed: Option<bool>,
        outcome: Outcome,
    ) {
        self.notes
            .push(format!("{stage:?}, said flushed: {said_flushed:?}"));
        let scope = straps_of(drivers);
        let said_flushed =
            said_flushed.filter(|_| !scope.iter().any(|&it| self.records[it].owes_resend));
        let call = self.end_call(attempt, &scope, outcome);
        if outcome == Outcome::Succeeded {
            let frames = self.bench.wires.frames();
            let sent = frames.iter().any(|frame| frame.bytes.len() > 2);
            require!(said_flushed != Some(sent), "`is_flushed` said {sent}");
        }
        self.stage(drivers, stage);
        for &chip in &scope {
            let record = &self.records[chip];
            record.require_no_glitch(&call.changes[chip], &call.was[chip], &record.ceilings());
        }
        let budget = stage.limit.map(|limit| limit.budget);
        // After an error or a reset, an earlier and higher budget holds until a flush succeeds.
        let doubt = scope
            .iter()
            .any(|&it| !self.records[it].is_settled || self.records[it].trust != Trust::Known);
        let ceiling = if doubt {
            budget.zip(self.refresh_budget).map(|(a, b)| a.max(b))
        } else {
            budget
        };
        self.require_budget(&call, &scope, ceiling);

        self.bench.sim.advance(LONGEST_FADE);
        for &chip in &scope {
            let record = &mut self.records[chip];
            // A chip that is missing from I²C holds up no other.
            let is_delivered =
                outcome == Outcome::Succeeded || !call.was_disturbed && record.is_powered;
            if record.can_be_flushed() && (is_delivered || said_flushed == Some(true)) {
                record.require_picture();
            }
            record.note_flush(is_delivered);
        }
        self.note_refusals(&call);
        self.note_budget(&scope, budget, outcome);
    }

    pub fn refresh(&mut self, attempt: Attempt, scope: &[usize], outcome: Outcome) {
        let call = self.end_call(attempt, scope, outcome);
        for &chip in scope {
            let record = &self.records[chip];
            let is_healthy = record.is_settled && record.trust == Trust::Known;
            require!(
                !is_healthy || call.changes[chip].is_empty(),
                "a refresh changed chip {chip}"
            );
            record.require_no_glitch(
                &call.changes[chip],
                &call.was[chip],
                &record.brightest_staged,
            );
        }
        self.require_budget(&call, scope, self.refresh_budget);
        self.bench.sim.advance(LONGEST_FADE);
        for &chip in scope {
            let record = &mut self.records[chip];
            record.note_refresh(outcome == Outcome::Succeeded);
            if record.is_settled && record.trust == Trust::Known {
                record.require_picture();
            }
        }
        self.note_refusals(&call);
    }

    pub fn probe(&mut self, attempt: Attempt, scope: &[usize], outcome: Outcome) {
        let owed = Vec::from_iter(self.records.iter().map(|record| record.owes_resend));
        let call = self.end_call(attempt, scope, outcome);
        require!(
            self.bench.sim.writes().is_empty(),
            "a probe wrote a register"
        );
        let all_answer = scope.iter().all(|&chip| self.records[chip].is_powered);
        require!(
            all_answer || outcome != Outcome::Succeeded,
            "a probe missed a missing chip"
        );
        for (record, owed) in self.records.iter_mut().zip(owed) {
            record.owes_resend |= owed;
            if outcome != Outcome::Succeeded {
                record.note_failure();
            }
        }
        self.note_refusals(&call);
    }

    /// `assume_flushed` was called. If it is to be true, this puts the picture on the chips.
    pub fn assume_flushed(&mut self, drivers: &[&dyn AnyDriver], stage: Stage, is_true: bool) {
        self.notes.push(format!("{stage:?}, is true: {is_true}"));
        self.stage(drivers, stage);
        let scope = straps_of(drivers);
        for &chip in &scope {
            self.records[chip].note_assumed(is_true);
        }
        self.note_budget(
            &scope,
            stage.limit.map(|limit| limit.budget),
            Outcome::Succeeded,
        );
    }

    /// Says that a chip holds a picture of which its driver knows nothing.
    pub fn note_foreign_picture(&mut self) {
        self.refresh_budget = None;
    }

    pub fn describe(&self) -> Vec<String> {
        let mut lines = self.notes.clone();
        let frames = self.bench.wires.frames();
        lines.extend(
            frames
                .iter()
                .map(|frame| format!("sent {}", hex(&frame.bytes))),
        );
        for (straps, record) in self.records.iter().enumerate() {
            lines.extend(record.describe(&format!("chip {straps}")));
        }
        lines
    }

    fn stage(&mut self, drivers: &[&dyn AnyDriver], stage: Stage) {
        let scope = straps_of(drivers);
        let twins = Vec::from_iter(scope.iter().map(|&chip| &self.records[chip].twin));
        show_afresh(drivers, stage, &twins);
        for (&chip, driver) in scope.iter().zip(drivers) {
            self.records[chip].note_staged(&driver.registers(), stage);
        }
    }

    fn end_call(&mut self, attempt: Attempt, scope: &[usize], outcome: Outcome) -> Call {
        let Attempt { polls, fault, was } = attempt;
        let was_struck = fault.is_some() && self.bench.sim.cancel_faults() == 0;
        let fault = fault.filter(|_| was_struck);
        self.notes.push(format!(
            "{outcome:?} on chips {scope:?}: polls {polls:?}, fault {fault:?}"
        ));
        let all_answer = scope.iter().all(|&chip| self.records[chip].is_powered);
        match outcome {
            Outcome::Succeeded => require!(!was_struck, "a HAL's error was swallowed"),
            Outcome::Failed => require!(was_struck || !all_answer, "an error has no cause"),
            Outcome::Dropped => self.bus_has_had_a_drop = true,
        }
        for (chip, record) in self.records.iter_mut().enumerate() {
            record.owes_resend &= !scope.contains(&chip);
            if outcome == Outcome::Dropped {
                record.owes_resend = true;
                record.note_failure();
            }
        }
        let problems = self.bench.sim.problems();
        require!(problems.is_empty(), "{problems:?}");
        Call {
            changes: Vec::from_iter(self.bench.chips.iter().map(Chip::history)),
            was_disturbed: was_struck || outcome == Outcome::Dropped,
            was,
        }
    }

    /// The draw may not rise above the budget. It may start there, and a hardware fade may lag.
    fn require_budget(&self, call: &Call, scope: &[usize], budget: Option<u32>) {
        let Some(budget) = budget.filter(|_| !self.is_any_astray(scope)) else {
            return;
        };
        let (mut draw, mut changes) = (0.0, Vec::new());
        for &chip in scope {
            let fades = self.records[chip].fades();
            let outputs = call.was[chip].iter().enumerate();
            draw += outputs
                .filter(|it| !fades.may_lag(it.0))
                .map(|it| it.1)
                .sum::<f64>();
            changes.extend(
                call.changes[chip]
                    .iter()
                    .filter(|it| !fades.may_lag(it.index)),
            );
        }
        let peak = peak_draw(draw, changes);
        require!(
            peak <= draw.max(budget.into()) + SLACK,
            "the draw went from {draw} to {peak} µA under a budget of {budget}"
        );
    }

    fn is_any_astray(&self, scope: &[usize]) -> bool {
        scope
            .iter()
            .any(|&chip| self.records[chip].trust == Trust::Astray)
    }

    fn note_budget(&mut self, scope: &[usize], budget: Option<u32>, outcome: Outcome) {
        let budget = budget.filter(|_| !self.is_any_astray(scope));
        if let (Some(budget), Outcome::Succeeded) = (budget, outcome) {
            let draw: f64 = scope
                .iter()
                .map(|&it| self.bench.chips[it].supply_current_ua())
                .sum();
            require!(
                draw <= f64::from(budget) + SLACK,
                "{draw} µA stay under a budget of {budget}"
            );
        }
        let of_all = budget.filter(|_| scope.len() == self.records.len());
        self.refresh_budget = match outcome {
            Outcome::Succeeded => of_all,
            _ => of_all
                .zip(self.refresh_budget)
                .map(|(new, old)| new.max(old)),
        };
    }

    fn note_refusals(&mut self, call: &Call) {
        let frames = self.bench.wires.frames();
        for record in self.records.iter_mut().filter(|_| !call.was_disturbed) {
            record.note_if_refused(&frames);
        }
    }
}
