//! The matrix's side of a [`Refresh`].

use core::ops::Range;

use super::burst::{longest_run, staged_burst};
use super::chip::Chip;
use super::slots::{PALETTE_START, SETTINGS_END, bit};
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::lv5230bg::frame::memory::Run;
use crate::refresh::{HEADER_BYTES, Refresh};

/// What is left of a round, and of one call's budget.
#[derive(Clone, Copy)]
struct Progress {
    /// How many slots of the round were sent or left out.
    done: u8,
    budget: u16,
}

impl Progress {
    /// The next burst of the round, if one fits in the budget.
    fn step(&mut self, chip: &Chip, cost: Cost) -> Option<Run> {
        let mut ahead = Self::ahead(chip, self.done)?;
        while ahead.start < SETTINGS_END && chip.playing & bit(ahead.start) != 0 {
            self.done += 1;
            ahead = Self::ahead(chip, self.done)?;
        }
        let room = self
            .budget
            .checked_sub(HEADER_BYTES)
            .filter(|&room| room > 0)?;
        let mut run = longest_run(chip, ahead.start, chip.playing);
        let length = (run.slots.end.min(ahead.end) - ahead.start)
            .min(room.try_into().unwrap_or(u8::MAX))
            .min(cost.longest_burst.map_or(u8::MAX, u8::from));
        self.done += length;
        self.budget = room - u16::from(length);
        run.slots.end = ahead.start + length;
        Some(run)
    }

    /// The slots that come next, or `None` at the end of a round. The picture goes first, and the
    /// register that ends standby last.
    fn ahead(chip: &Chip, mut done: u8) -> Option<Range<u8>> {
        for part in [PALETTE_START..chip.memory.end(), 1..SETTINGS_END, 0..1] {
            match done.checked_sub(part.end - part.start) {
                Some(later) => done = later,
                None => return Some(part.start + done..part.end),
            }
        }
        None
    }
}

/// How many calls make a round.
pub(crate) fn calls(chip: &Chip, refresh: &Refresh, cost: Cost) -> usize {
    let (mut calls, mut progress) = (0, Progress { done: 0, budget: 0 });
    while Progress::ahead(chip, progress.done).is_some() {
        progress.budget = refresh.budget;
        while progress.step(chip, cost).is_some() {}
        calls += 1;
    }
    calls
}

/// One call's bursts.
pub(crate) struct RefreshCall<'a> {
    chip: &'a mut Chip,
    refresh: &'a mut Refresh,
    progress: Progress,
    taken: Range<u8>,
}

impl<'a> RefreshCall<'a> {
    pub fn new(chip: &'a mut Chip, refresh: &'a mut Refresh, interruptions: u16) -> Self {
        chip.note_interruptions(interruptions);
        chip.in_bring_up = false;
        // A call never runs on into the next round, so that every round is made of the same calls.
        let done = u8::try_from(refresh.at.started).ok();
        let done = done.filter(|&done| Progress::ahead(chip, done).is_some());
        let progress = Progress {
            done: done.unwrap_or(0),
            budget: refresh.budget,
        };
        Self {
            chip,
            refresh,
            progress,
            taken: 0..0,
        }
    }
}

impl Outbox for RefreshCall<'_> {
    type Mark = ();

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let run = self.progress.step(self.chip, cost)?;
        self.taken = run.slots.clone();
        staged_burst(self.chip, run.address, run.slots)
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        self.chip.cache.mark_sent(self.taken.clone());
        self.refresh.at.started = self.progress.done.into();
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.progress.budget = 0;
        self.chip.note_failure(failure);
    }
}
