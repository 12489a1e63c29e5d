//! A flush: the bursts of each phase in turn.

use core::ops::Range;

use super::burst::{longest_run, staged_burst};
use super::chip::{Chip, byte};
use super::order::ChooseOrder;
use super::phase::{Order, Phase};
use crate::bus::protocol::{Facts, I2c};
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::cache::next_burst;
use crate::lv5230bg::model::ADDRESS;
use crate::lv5230bg::registers::{CONTROL, VIEW};

pub struct Flush<'a> {
    phase: Phase<'a>,
    later_phases: Order,
    /// The slots of the burst that the bus has.
    taken: Range<u8>,
    /// The data of a burst that has one-shot bits, which are never staged.
    scratch: [u8; 2],
}

impl<'a> Flush<'a> {
    pub fn new(chip: &'a mut Chip, choose_order: ChooseOrder, interruptions: u16) -> Self {
        chip.note_interruptions(interruptions);
        Self::begin(chip, choose_order)
    }

    fn begin(chip: &'a mut Chip, choose_order: ChooseOrder) -> Self {
        chip.in_bring_up = false;
        Self {
            later_phases: choose_order(chip),
            phase: Phase::new(chip),
            taken: 0..0,
            scratch: [0; 2],
        }
    }

    /// Runs a flush with no bus, and so leaves the count of dropped transfers as it is.
    pub fn assume_delivered(chip: &'a mut Chip, choose_order: ChooseOrder) {
        let mut flush = Self::begin(chip, choose_order);
        while flush.next(I2c::COST).is_some() {
            flush.delivered(());
        }
    }
}

/// I²C reports on each burst before it takes the next, so no mark is needed.
impl Outbox for Flush<'_> {
    type Mark = ();

    const SEVERAL_CHIPS: bool = false;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let (unsent, first) = loop {
            let unsent = self.phase.unsent();
            if let Some(first) = unsent.first() {
                break (unsent, first);
            }
            let Some((begin, later)) = self.later_phases.split_first() else {
                self.phase.chip.unfinished = 0;
                return None;
            };
            self.later_phases = later;
            self.phase.begin(*begin);
        };
        let chip = &*self.phase.chip;
        let run = longest_run(chip, first, chip.playing & !unsent.registers());
        self.taken = next_burst(&unsent, run.slots, cost)?;
        if self.phase.one_shot_bits == 0 {
            return staged_burst(chip, run.address, self.taken.clone());
        }
        // A start is alone in its phase, and the clears share theirs only with the next register.
        let value = chip.staged(byte(first)) | self.phase.one_shot_bits;
        self.scratch = [value, chip.staged(VIEW).bits()];
        Some(Burst {
            address: ADDRESS,
            register: first,
            data: self.scratch.get(..self.taken.len())?,
        })
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        let chip = &mut *self.phase.chip;
        chip.cache.mark_sent(self.taken.clone());
        let sent = core::mem::take(&mut self.phase.one_shot_bits);
        if self.taken.start == CONTROL.address() {
            byte(CONTROL.address()).modify(chip.cache.wanted_mut(), |bits| bits & !sent);
        } else if sent != 0 {
            chip.start_in_doubt = None;
        }
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.phase.chip.note_failure(failure);
    }
}

const _: () = assert!(CONTROL.address() + 1 == VIEW.address());
