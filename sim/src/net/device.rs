//! One chip on the wires: its supply, its reset, its place in a frame and its log.

use crate::silicon::{Silicon, Stimulus, group_members};
use crate::{Change, ChipId, Model, Part, ProblemKind, Reading, Timing, Write};

const START_UP_NS: u64 = 100_000;
const SLOW_START_UP_NS: u64 = 1_000_000;
const SLOW_RESET_NS: u64 = 1_000_000;

/// What makes a chip hold its reset values and hear nothing: no supply, or a low on either of the
/// lines that reach its RESET pin.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hold {
    NoPower,
    SharedReset,
    OwnReset,
}

#[derive(Debug)]
pub(crate) struct Device {
    pub id: ChipId,
    silicon: Silicon,
    holds: [bool; 3],
    /// When a slow reset will clear the registers, if RESET stays active.
    reset_due_ns: Option<u64>,
    released_ns: Option<u64>,
    /// The present frame is for this chip, which has been awake for all of it.
    pub addressed: bool,
    pub register: u8,
    logging: bool,
    log: Vec<(u64, Stimulus)>,
    before_log: Silicon,
}

impl Device {
    pub fn new(id: ChipId, part: Part, now: u64, logging: bool) -> Self {
        let silicon = Silicon::new(part, now);
        Self {
            id,
            before_log: silicon.clone(),
            silicon,
            holds: [false; 3],
            reset_due_ns: None,
            released_ns: None,
            addressed: false,
            register: 0,
            logging,
            log: Vec::new(),
        }
    }

    fn has(&self, reading: Reading) -> bool {
        self.silicon.part.readings.has(reading)
    }

    pub fn silicon(&mut self, now: u64) -> &Silicon {
        self.finish_slow_reset(now);
        self.silicon.advance_to(now);
        &self.silicon
    }

    pub fn is_powered(&self) -> bool {
        !self.holds[Hold::NoPower as usize]
    }

    /// Whether it would acknowledge its address once it is out of reset.
    pub fn can_answer(&self) -> bool {
        let is_left_out =
            self.has(Reading::I2cAnswersAt48Addresses) && self.silicon.part.straps >= 48;
        self.is_powered() && !is_left_out
    }

    pub fn is_held(&self) -> bool {
        let is_low = self.holds[Hold::SharedReset as usize] || self.holds[Hold::OwnReset as usize];
        !self.is_powered() || is_low != self.has(Reading::ResetIsActiveHigh)
    }

    pub fn start_up_ns(&self) -> u64 {
        if self.has(Reading::StartUpTakes1Ms) {
            SLOW_START_UP_NS
        } else {
            START_UP_NS
        }
    }

    pub fn set_hold(&mut self, now: u64, hold: Hold, active: bool) {
        if self.id.model == Model::Lv5237ja && !matches!(hold, Hold::NoPower) {
            return;
        }
        self.finish_slow_reset(now);
        let was_held = self.is_held();
        self.holds[hold as usize] = active;
        let is_slow = self.is_powered() && self.has(Reading::ResetTakes1Ms);
        match (was_held, self.is_held()) {
            (false, true) if is_slow => {
                (self.addressed, self.reset_due_ns) = (false, Some(now + SLOW_RESET_NS));
            }
            (false, true) => self.reset(now),
            // The supply has gone before a slow reset was through.
            (true, true) if !is_slow && self.reset_due_ns.is_some() => self.reset(now),
            (true, false) => (self.released_ns, self.reset_due_ns) = (Some(now), None),
            _ => {}
        }
    }

    fn reset(&mut self, time: u64) {
        (self.addressed, self.reset_due_ns) = (false, None);
        self.apply(time, Stimulus::Reset);
    }

    /// Nothing runs as time passes, so this comes before each use of the silicon.
    fn finish_slow_reset(&mut self, now: u64) {
        match self.reset_due_ns {
            Some(due) if due <= now => self.reset(due),
            _ => {}
        }
    }

    /// Why a powered chip cannot hear a frame that began at `start_ns`.
    pub fn why_deaf(&self, start_ns: u64) -> Option<ProblemKind> {
        if self.is_held() {
            return Some(ProblemKind::HeldInReset);
        }
        let actual_ns = start_ns.saturating_sub(self.released_ns?);
        let minimum_ns = self.start_up_ns();
        (actual_ns < minimum_ns).then_some(ProblemKind::Timing {
            rule: Timing::StartUp,
            actual_ns,
            minimum_ns,
        })
    }

    pub fn latch(&mut self, now: u64, value: u8) -> Option<ProblemKind> {
        let register = self.register;
        if !self.has(Reading::NoAutoIncrement) {
            let wraps = register == self.id.model.wraps_after();
            self.register = if wraps { 0 } else { register.wrapping_add(1) };
        }
        self.apply(now, Stimulus::Write { register, value })
    }

    pub fn apply(&mut self, now: u64, stimulus: Stimulus) -> Option<ProblemKind> {
        self.finish_slow_reset(now);
        let problem = self.silicon.apply(now, &stimulus);
        if self.logging {
            self.log.push((now, stimulus));
        }
        problem
    }

    pub fn restart_log(&mut self, now: u64, logging: bool) {
        self.before_log = self.silicon(now).clone();
        self.logging = logging;
        self.log.clear();
    }

    pub fn writes(&self) -> Vec<Write> {
        let mut writes = Vec::new();
        for &(time_ns, ref stimulus) in &self.log {
            if let &Stimulus::Write { register, value } = stimulus {
                let write = |register, via_group| Write {
                    time_ns,
                    chip: self.id,
                    register,
                    value,
                    via_group,
                };
                writes.push(write(register, None));
                let members = group_members(self.id.model, register);
                writes.extend(members.map(|member| write(member, Some(register))));
            }
        }
        writes
    }

    /// Plays the log again, and notes each change of an output on the way.
    pub fn history(&mut self, now: u64) -> Vec<Change> {
        self.finish_slow_reset(now);
        let mut changes = Vec::new();
        if !self.logging {
            return changes;
        }
        let mut silicon = self.before_log.clone();
        let mut shown = silicon.outputs();
        let mut note = |time_ns, silicon: &Silicon| {
            for (index, (shown, to)) in shown.iter_mut().zip(silicon.outputs()).enumerate() {
                let from = std::mem::replace(shown, to);
                if from != to {
                    changes.push(Change {
                        time_ns,
                        index,
                        from,
                        to,
                    });
                }
            }
        };
        let stimuli = self.log.iter().map(|(time, what)| (*time, Some(what)));
        for (time, stimulus) in stimuli.chain([(now, None)]) {
            while let Some(step) = silicon.next_step().filter(|&step| step <= time) {
                silicon.advance_to(step);
                note(step, &silicon);
            }
            if let Some(stimulus) = stimulus {
                silicon.apply(time, stimulus);
                note(time, &silicon);
            }
        }
        changes
    }
}
