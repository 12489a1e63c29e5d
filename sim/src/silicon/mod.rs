//! What a chip does with its registers over time. Nothing here knows of wires.
//!
//! The state follows from the stimuli and their times alone, so a chip's history is found by
//! playing its log again, and costs nothing until it is asked for.

mod animation;
mod dots;
mod fade;
mod map;
mod output_settings;
mod rgb;
mod timer;

pub(crate) use animation::Animator;
pub(crate) use map::group_members;

use crate::{Model, Output, Part, ProblemKind, Reading};
use fade::Fader;
use rgb::HeldDuties;

pub(crate) type Registers = [u8; 256];

#[derive(Clone, Debug)]
pub(crate) enum Stimulus {
    Write { register: u8, value: u8 },
    Reset,
    Preload(Box<Registers>),
    Gpi(bool),
}

#[derive(Clone, Debug)]
pub(crate) struct Silicon {
    pub part: Part,
    pub registers: Registers,
    pub animator: Animator,
    fader: Fader,
    held_duties: Option<HeldDuties>,
    /// A bit for each duty register that a group's duty outranks.
    outranked: u64,
    /// An undocumented write has darkened the chip.
    is_upset: bool,
    gpi: bool,
    now: u64,
}

impl Silicon {
    pub fn new(part: Part, now: u64) -> Self {
        Self {
            part,
            registers: [0; 256],
            animator: Animator::default(),
            fader: Fader::settled(&[0; 256], part.readings),
            held_duties: None,
            outranked: 0,
            is_upset: false,
            gpi: false,
            now,
        }
    }

    /// When time alone next changes an output.
    pub fn next_step(&self) -> Option<u64> {
        if let Some(held) = &self.held_duties {
            return Some(held.until_ns);
        }
        match self.part.model {
            Model::Lv5235v => self.fader.next_step(),
            Model::Lv5230bg => self.time_after(self.animator.until_next_step()),
            _ => None,
        }
    }

    /// When an animation next ends, if nothing more is written.
    pub fn next_interrupt(&self) -> Option<u64> {
        self.time_after(self.animator.until_interrupt())
    }

    fn time_after(&self, running_ns: Option<u64>) -> Option<u64> {
        running_ns
            .filter(|_| dots::is_running(&self.registers))
            .map(|ns| self.now + ns)
    }

    pub fn advance_to(&mut self, time: u64) {
        match self.part.model {
            Model::Lv5235v => self.fader.advance_to(time, &self.registers),
            Model::Lv5230bg if dots::is_running(&self.registers) => {
                self.animator.run_for(time - self.now);
            }
            _ => {}
        }
        if matches!(&self.held_duties, Some(held) if held.until_ns <= time) {
            self.held_duties = None;
        }
        self.now = time;
    }

    /// Applies a stimulus, and returns what was wrong with it.
    pub fn apply(&mut self, time: u64, stimulus: &Stimulus) -> Option<ProblemKind> {
        self.advance_to(time);
        match stimulus {
            &Stimulus::Write { register, value } => return self.write(register, value),
            Stimulus::Reset => self.load(&[0; 256]),
            Stimulus::Preload(values) => self.load(values),
            &Stimulus::Gpi(high) => self.gpi = high,
        }
        None
    }

    fn load(&mut self, values: &Registers) {
        (self.held_duties, self.outranked, self.is_upset) = (None, 0, false);
        for register in 0..=u8::MAX {
            let at = usize::from(register);
            self.registers[at] = values[at] & map::used_bits(&self.part, register).unwrap_or(0);
        }
        match self.part.model {
            Model::Lv5235v => self.fader = Fader::settled(&self.registers, self.part.readings),
            Model::Lv5230bg => self.animator.load(&self.part, &mut self.registers),
            _ => {}
        }
    }

    fn write(&mut self, register: u8, value: u8) -> Option<ProblemKind> {
        let Some(used) = map::used_bits(&self.part, register) else {
            let upsets = self
                .part
                .readings
                .has(Reading::UndocumentedWriteBlanksDisplay);
            self.is_upset |= upsets && value != 0 && !self.ignores(register);
            return Some(ProblemKind::UndocumentedWrite { register, value });
        };
        let mut forbidden = map::is_forbidden(self.part.model, register, value & used);
        if !self.ignores(register) {
            forbidden |= !self.store(register, value & used);
        }
        if forbidden {
            Some(ProblemKind::ForbiddenCode { register, value })
        } else if value & !used != 0 {
            Some(ProblemKind::ReservedBits { register, value })
        } else {
            None
        }
    }

    fn ignores(&self, register: u8) -> bool {
        match self.part.model {
            Model::Lv52511mn => (self.outranked >> register) & 1 != 0,
            Model::Lv5230bg if self.part.readings.has(Reading::StandbyIgnoresWrites) => {
                register >= dots::FIRST_PALETTE_ENTRY && !dots::is_running(&self.registers)
            }
            _ => false,
        }
    }

    /// Returns false if the value asks for an animation that the chip does not have.
    fn store(&mut self, register: u8, value: u8) -> bool {
        let (model, readings) = (self.part.model, self.part.readings);
        if readings.has(Reading::DutyWaitsForPeriodEnd) {
            self.hold_duties();
        }
        let old = self.registers[usize::from(register)];
        self.registers[usize::from(register)] = value;
        match model {
            Model::Lv5235v => self.fader.follow(self.now, &self.registers, register, old),
            Model::Lv52511mn if register >= map::FIRST_GROUP => {
                let outranks = readings.has(Reading::GroupDutyOutranksSingleDuties);
                for member in group_members(model, register) {
                    self.registers[usize::from(member)] = value;
                    self.outranked |= u64::from(outranks) << member;
                }
            }
            Model::Lv5230bg => {
                let enters_standby = register == 0x00 && old & !value & dots::RUNNING != 0;
                if enters_standby && readings.has(Reading::StandbyClearsMemory) {
                    self.registers[usize::from(dots::FIRST_PALETTE_ENTRY)..].fill(0);
                }
                let animator = &mut self.animator;
                return animator.follow(&self.part, &mut self.registers, register, old);
            }
            _ => {}
        }
        true
    }

    pub fn register_count(&self) -> usize {
        match self.part.model {
            Model::Lv5235v | Model::Lv52511mn => 0x27,
            Model::Lv5237ja => 0x0D,
            Model::Lv5239ta => 0x1E,
            Model::Lv5230bg => 0x100,
        }
    }

    pub fn outputs(&self) -> Vec<Output> {
        match self.part.model {
            Model::Lv5230bg => self.matrix_outputs(),
            _ => self.rgb_outputs(),
        }
    }

    pub fn dissipation_mw(&self) -> f64 {
        let power = |(index, output): (usize, &Output)| {
            let volts = match self.open_drain_ohms(index) {
                Some(ohms) => output.current_ua * ohms / 1e6,
                None => f64::from(self.part.output_mv) / 1e3,
            };
            output.average_ua * volts / 1e3
        };
        self.outputs().iter().enumerate().map(power).sum()
    }
}
