//! Holds each call to what the docs promise, by the light and the current of the simulated chips.

use std::time::Duration;

use fastrand::Rng;
use lv52xx_sim::{Change, Chip, Part, Protocol};

use super::fresh::show_afresh;
use super::record::{Record, Trust, light_of};
use super::stage::Stage;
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
}

/// A call that is about to be made, and how things stood before it.
pub struct Begun {
    attempt: Attempt,
    was: Vec<Vec<f64>>,
}

impl Begun {
    pub fn polls(&self) -> Option<usize> {
        self.attempt.polls
    }
}

/// What a call did to each chip.
struct Call {
    was: Vec<Vec<f64>>,
    changes: Vec<Vec<Change>>,
    /// By a fault or a drop. A missing chip does not count.
    was_disturbed: bool,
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
        }
    }

    pub fn begin(&mut self, attempt: Attempt) -> Begun {
        self.records.iter_mut().for_each(Record::remember_fades);
        log_frames(&[&self.bench]);
        attempt.begin(&self.bench.sim);
        let was = Vec::from_iter(self.bench.chips.iter().map(light_of));
        Begun { attempt, was }
    }

    pub fn begin_any(&mut self, rng: &mut Rng) -> Begun {
        let whole_flush = 4 * self.records.len() as u64 + 6;
        self.begin(Attempt::any(rng, &[2, 4, whole_flush]))
    }

    /// `said_flushed` is what `is_flushed` said just before, unless the call also sets something.
    pub fn flush(
        &mut self,
        begun: Begun,
        drivers: &[&dyn AnyDriver],
        stage: Stage,
        said_flushed: Option<bool>,
        outcome: Outcome,
    ) {
        log_note(format!("{stage:?}, said flushed: {said_flushed:?}"));
        let scope = straps_of(drivers);
        let said_flushed =
            said_flushed.filter(|_| !scope.iter().any(|&it| self.records[it].owes_resend));
        let call = self.end_call(begun, &scope, outcome);
        if outcome == Outcome::Succeeded {
            let frames = self.bench.wires.frames();
            let sent = frames.iter().any(|frame| frame.bytes.len() > 2);
            assert!(said_flushed != Some(sent), "`is_flushed` said {sent}");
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

    pub fn refresh(&mut self, begun: Begun, scope: &[usize], outcome: Outcome) {
        let call = self.end_call(begun, scope, outcome);
        for &chip in scope {
            let record = &self.records[chip];
            let is_healthy = record.is_settled && record.trust == Trust::Known;
            assert!(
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

    pub fn probe(&mut self, begun: Begun, scope: &[usize], outcome: Outcome) {
        let owed = Vec::from_iter(self.records.iter().map(|record| record.owes_resend));
        let call = self.end_call(begun, scope, outcome);
        assert!(
            self.bench.sim.writes().is_empty(),
            "a probe wrote a register"
        );
        let all_answer = scope.iter().all(|&chip| self.records[chip].is_powered);
        assert!(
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
        log_note(format!("{stage:?}, is true: {is_true}"));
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
        let records = self.records.iter().enumerate();
        Vec::from_iter(records.flat_map(|(straps, it)| it.describe(&format!("chip {straps}"))))
    }

    fn stage(&mut self, drivers: &[&dyn AnyDriver], stage: Stage) {
        let scope = straps_of(drivers);
        let twins = Vec::from_iter(scope.iter().map(|&chip| &self.records[chip].twin));
        show_afresh(drivers, stage, &twins);
        for (&chip, driver) in scope.iter().zip(drivers) {
            self.records[chip].note_staged(&driver.registers(), stage);
        }
    }

    fn end_call(&mut self, begun: Begun, scope: &[usize], outcome: Outcome) -> Call {
        log_note(format!("on chips {scope:?}"));
        let Begun { attempt, was } = begun;
        let all_answer = scope.iter().all(|&chip| self.records[chip].is_powered);
        let was_struck = attempt.end(&self.bench.sim, outcome, all_answer) > 0;
        self.bus_has_had_a_drop |= outcome == Outcome::Dropped;
        for (chip, record) in self.records.iter_mut().enumerate() {
            record.owes_resend &= !scope.contains(&chip);
            if outcome == Outcome::Dropped {
                record.owes_resend = true;
                record.note_failure();
            }
        }
        let problems = self.bench.sim.problems();
        assert!(problems.is_empty(), "{problems:?}");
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
        assert!(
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
            assert!(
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
