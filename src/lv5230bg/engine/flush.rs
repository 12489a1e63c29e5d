//! A flush: the bursts of each phase in turn.

use core::ops::Range;

use super::animation::{CLEARS, one_shot_bits};
use super::burst::{longest_run, staged_burst};
use super::chip::{Chip, byte};
use super::phase::{PLAIN, Phase};
use super::slots::{DOTS, RegisterSet, SlotSet, bit, registers_in};
use crate::bus::protocol::{Facts, I2c};
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::cache::{Slots, next_burst};
use crate::lv5230bg::frame::memory::FIRST_FRAME_SLOT;
use crate::lv5230bg::model::ADDRESS;
use crate::lv5230bg::registers::{CONTROL, VIEW};

pub struct Flush<'a> {
    pub chip: &'a mut Chip,
    pub later_phases: &'static [Phase],
    /// This phase sends whichever of these registers are unsent.
    pub due: RegisterSet,
    /// A start bit or interrupt clears. If any is set, this phase sends `one_shot_slot` with these
    /// bits added to its staged value.
    pub one_shot_bits: u8,
    pub one_shot_slot: u8,
    /// The slots of the burst that the bus has.
    taken: Range<u8>,
    /// The data of a burst that has one-shot bits, which are never staged.
    scratch: [u8; 2],
}

impl<'a> Flush<'a> {
    pub fn new(chip: &'a mut Chip, interruptions: u16) -> Self {
        chip.note_interruptions(interruptions);
        Self::begin(chip)
    }

    /// Runs a flush with no bus, and so leaves the count of dropped transfers as it is.
    pub fn assume_delivered(chip: &'a mut Chip) {
        let mut flush = Self::begin(chip);
        while flush.next(I2c::COST).is_some() {
            flush.delivered(());
        }
    }

    fn begin(chip: &'a mut Chip) -> Self {
        chip.in_bring_up = false;
        if chip.glitch_rules.is_none() {
            // All that drawing and `present` can change.
            chip.unfinished = DOTS | bit(VIEW.address());
        }
        Self {
            chip,
            later_phases: PLAIN,
            due: 0,
            one_shot_bits: 0,
            one_shot_slot: 0,
            taken: 0..0,
            scratch: [0; 2],
        }
    }

    fn enter(&mut self, phase: Phase) {
        let chip = &*self.chip;
        let registers = phase.registers(chip);
        self.due = 0;
        match phase {
            // If a turn of the page failed, either page may be on show. Repeat that turn before
            // writing to the page that it was to hide.
            Phase::Hide if chip.is_turning_page() => self.due = bit(VIEW.address()),
            Phase::Control => {
                self.one_shot_slot = CONTROL.address();
                self.one_shot_bits = chip.wanted(CONTROL).bits() & CLEARS;
            }
            _ => {}
        }
        if let Some(playback) = self.chip.playback {
            (playback.enter)(self, phase, registers);
        }
        if let Some(enter) = self.chip.glitch_rules {
            enter(self, phase);
        }
        self.stage(registers);
    }

    /// Has this phase send the wanted values of `registers`.
    pub fn stage(&mut self, registers: RegisterSet) {
        let chip = &mut *self.chip;
        for slot in registers_in(registers) {
            let wanted = chip.wanted(byte(slot));
            if wanted != chip.staged(byte(slot)) {
                chip.cache.stage_slot(slot, wanted & !one_shot_bits(slot));
            }
        }
        if registers & DOTS != 0 {
            chip.cache.stage_range(FIRST_FRAME_SLOT..chip.memory.end());
        }
        self.due |= registers;
    }

    /// Has this phase send `value` in place of what is wanted in the register in `slot`.
    pub fn stage_value(&mut self, slot: u8, value: u8) {
        self.chip.cache.stage_slot(slot, value);
        self.due |= bit(slot);
    }

    /// The slots that this phase has yet to send.
    fn unsent(&self) -> SlotSet {
        let mut unsent = self.chip.cache.unsent().within(self.due);
        if self.one_shot_bits != 0 {
            unsent.insert(self.one_shot_slot);
        }
        unsent
    }
}

/// I²C reports on each burst before it takes the next, so no mark is needed.
impl Outbox for Flush<'_> {
    type Mark = ();

    const SEVERAL_CHIPS: bool = false;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let (unsent, first) = loop {
            if self.due & (self.chip.cache.unsent().registers() | DOTS) != 0
                || self.one_shot_bits != 0
            {
                let unsent = self.unsent();
                if let Some(first) = unsent.first() {
                    break (unsent, first);
                }
            }
            let Some((&phase, later)) = self.later_phases.split_first() else {
                self.chip.unfinished = 0;
                return None;
            };
            self.later_phases = later;
            self.enter(phase);
        };
        let chip = &*self.chip;
        let run = longest_run(chip, first, chip.playing & !unsent.registers());
        self.taken = next_burst(&unsent, run.slots, cost)?;
        if self.one_shot_bits == 0 {
            return staged_burst(chip, run.address, self.taken.clone());
        }
        // A start is alone in its phase, and the clears share theirs only with the next register.
        let value = chip.staged(byte(first)) | self.one_shot_bits;
        self.scratch = [value, chip.staged(VIEW).bits()];
        Some(Burst {
            address: ADDRESS,
            register: first,
            data: self.scratch.get(..self.taken.len())?,
        })
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        let chip = &mut *self.chip;
        chip.cache.mark_sent(self.taken.clone());
        let sent = core::mem::take(&mut self.one_shot_bits);
        if self.taken.start == CONTROL.address() {
            byte(CONTROL.address()).modify(chip.cache.wanted_mut(), |bits| bits & !sent);
        } else if sent != 0 {
            chip.start_in_doubt = None;
        }
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.chip.note_failure(failure);
    }
}

const _: () = assert!(CONTROL.address() + 1 == VIEW.address());
