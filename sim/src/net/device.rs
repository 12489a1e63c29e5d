//! One chip on the wires: its supply, its reset, its place in a frame and its log.

use crate::silicon::{Silicon, Stimulus, group_members};
use crate::{Change, ChipId, Model, Part, ProblemKind, Timing, Write};

pub(crate) const START_UP_NS: u64 = 100_000;

/// The reasons for which a chip holds its reset values and hears nothing.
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
        Self {
            id,
            silicon: Silicon::new(part, now),
            holds: [false; 3],
            released_ns: None,
            addressed: false,
            register: 0,
            logging,
            log: Vec::new(),
            before_log: Silicon::new(part, now),
        }
    }

    pub fn silicon(&mut self, now: u64) -> &Silicon {
        self.silicon.advance_to(now);
        &self.silicon
    }

    pub fn is_powered(&self) -> bool {
        !self.holds[Hold::NoPower as usize]
    }

    pub fn is_held(&self) -> bool {
        self.holds.contains(&true)
    }

    pub fn set_hold(&mut self, now: u64, hold: Hold, active: bool) {
        if self.id.model == Model::Lv5237ja && !matches!(hold, Hold::NoPower) {
            return;
        }
        let was_held = self.is_held();
        self.holds[hold as usize] = active;
        match (was_held, self.is_held()) {
            (false, true) => {
                self.addressed = false;
                self.apply(now, Stimulus::Reset);
            }
            (true, false) => self.released_ns = Some(now),
            _ => {}
        }
    }

    /// Why a powered chip cannot hear a frame that began at `start_ns`.
    pub fn why_deaf(&self, start_ns: u64) -> Option<ProblemKind> {
        if self.is_held() {
            return Some(ProblemKind::HeldInReset);
        }
        let actual_ns = start_ns.saturating_sub(self.released_ns?);
        (actual_ns < START_UP_NS).then_some(ProblemKind::Timing {
            rule: Timing::StartUp,
            actual_ns,
            minimum_ns: START_UP_NS,
        })
    }

    pub fn latch(&mut self, now: u64, value: u8) -> Option<ProblemKind> {
        let register = self.register;
        if self.silicon.part.auto_increment {
            let wraps = register == self.id.model.wraps_after();
            self.register = if wraps { 0 } else { register.wrapping_add(1) };
        }
        self.apply(now, Stimulus::Write { register, value })
    }

    pub fn apply(&mut self, now: u64, stimulus: Stimulus) -> Option<ProblemKind> {
        let problem = self.silicon.apply(now, &stimulus);
        if self.logging {
            self.log.push((now, stimulus));
        }
        problem
    }

    pub fn restart_log(&mut self, now: u64, logging: bool) {
        self.logging = logging;
        self.log.clear();
        self.before_log = self.silicon(now).clone();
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
    pub fn history(&self, now: u64) -> Vec<Change> {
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
