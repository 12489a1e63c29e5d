//! A flush: the bursts of each phase in turn.

use core::ops::Range;

use super::animation::CLEARS;
use super::burst::{longest_run, staged_burst};
use super::chip::{Chip, Flush};
use super::phase::{PLAIN, Phase};
use super::slots::{DOTS, bit, byte};
use crate::bus::protocol::{Facts, I2c};
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::cache::{Slots, next_burst};
use crate::lv5230bg::model::ADDRESS;
use crate::lv5230bg::registers::{CONTROL, VIEW};

pub struct FlushCall<'a> {
    flush: Flush<'a>,
    /// The slots of the burst that the bus has.
    taken: Range<u8>,
    /// The data of a burst that has one-shot bits, which are never staged.
    scratch: [u8; 2],
}

impl<'a> FlushCall<'a> {
    pub fn new(chip: &'a mut Chip, interruptions: u16) -> Self {
        chip.note_interruptions(interruptions);
        Self::begin(chip)
    }

    /// Runs a flush with no bus, and so leaves the count of dropped transfers as it is.
    pub fn assume_delivered(chip: &'a mut Chip) {
        let mut call = Self::begin(chip);
        while call.next(I2c::COST).is_some() {
            call.delivered(());
        }
    }

    fn begin(chip: &'a mut Chip) -> Self {
        chip.in_bring_up = false;
        if chip.glitch_rules.is_none() {
            // All that drawing and `present` can change.
            chip.unfinished = DOTS | bit(VIEW.address());
        }
        let flush = Flush {
            chip,
            later_phases: PLAIN,
            due: 0,
            one_shot_bits: 0,
            one_shot_slot: 0,
        };
        Self {
            flush,
            taken: 0..0,
            scratch: [0; 2],
        }
    }
}

fn enter(flush: &mut Flush<'_>, phase: Phase) {
    let chip = &*flush.chip;
    let registers = phase.registers(&chip.cache);
    flush.due = 0;
    match phase {
        // If a turn of the page failed, either page may be on show. Repeat that turn before
        // writing to the page that it was to hide.
        Phase::Hide if chip.is_turning_page() => flush.due = bit(VIEW.address()),
        Phase::Control => {
            flush.one_shot_slot = CONTROL.address();
            flush.one_shot_bits = chip.wanted(CONTROL).bits() & CLEARS;
        }
        _ => {}
    }
    if let Some(playback) = flush.chip.playback {
        (playback.enter)(flush, phase, registers);
    }
    if let Some(rules) = flush.chip.glitch_rules {
        rules(flush, phase);
    }
    flush.stage(registers);
}

/// I²C reports on each burst before it takes the next, so no mark is needed.
impl Outbox for FlushCall<'_> {
    type Mark = ();

    const SEVERAL_CHIPS: bool = false;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let flush = &mut self.flush;
        let (unsent, first) = loop {
            if flush.due & (flush.chip.cache.unsent().registers() | DOTS) != 0
                || flush.one_shot_bits != 0
            {
                let mut unsent = flush.chip.cache.unsent().within(flush.due);
                if flush.one_shot_bits != 0 {
                    unsent.insert(flush.one_shot_slot);
                }
                if let Some(first) = unsent.first() {
                    break (unsent, first);
                }
            }
            let Some((&phase, later)) = flush.later_phases.split_first() else {
                flush.chip.unfinished = 0;
                return None;
            };
            flush.later_phases = later;
            enter(flush, phase);
        };
        let chip = &*flush.chip;
        let run = longest_run(chip, first, chip.playing & !unsent.registers());
        self.taken = next_burst(&unsent, run.slots, cost)?;
        if flush.one_shot_bits == 0 {
            return staged_burst(chip, run.address, self.taken.clone());
        }
        // A start is alone in its phase, and the clears share theirs only with the next register.
        let value = chip.staged(byte(first)) | flush.one_shot_bits;
        self.scratch = [value, chip.staged(VIEW).bits()];
        Some(Burst {
            address: ADDRESS,
            register: first,
            data: self.scratch.get(..self.taken.len())?,
        })
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        let chip = &mut *self.flush.chip;
        chip.cache.mark_sent(self.taken.clone());
        let sent = core::mem::take(&mut self.flush.one_shot_bits);
        if self.taken.start == CONTROL.address() {
            byte(CONTROL.address()).modify(chip.cache.wanted_mut(), |bits| bits & !sent);
        } else if sent != 0 {
            chip.start_in_doubt = None;
        }
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.flush.chip.note_failure(failure);
    }
}

const _: () = assert!(CONTROL.address() + 1 == VIEW.address());
