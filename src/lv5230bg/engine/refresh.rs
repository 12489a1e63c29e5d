//! The matrix's side of a [`Refresh`].

use core::ops::Range;

use super::chip::{Chip, PALETTE_START, SETTINGS_END};
use crate::Refresh;
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::refresh::HEADER_BYTES;

/// What is left of a round, and of one call's budget.
#[derive(Clone, Copy)]
struct Walk {
    /// How many slots of the round are behind it.
    done: u8,
    budget: u16,
}

impl Walk {
    /// The next burst of the round, if one fits in the budget.
    fn step(&mut self, chip: &Chip, cost: Cost) -> Option<Range<u8>> {
        let mut ahead = Self::ahead(chip, self.done)?;
        while chip.is_busy(ahead.start) {
            self.done += 1;
            ahead = Self::ahead(chip, self.done)?;
        }
        let room = self
            .budget
            .checked_sub(HEADER_BYTES)
            .filter(|&room| room > 0)?;
        let reach = chip.reach(ahead.start, |slot| chip.is_busy(slot));
        let length = (reach.end.min(ahead.end) - ahead.start)
            .min(room.try_into().unwrap_or(u8::MAX))
            .min(cost.longest_burst.map_or(u8::MAX, u8::from));
        self.done += length;
        self.budget = room - u16::from(length);
        Some(ahead.start..ahead.start + length)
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
    let (mut calls, mut walk) = (0, Walk { done: 0, budget: 0 });
    while Walk::ahead(chip, walk.done).is_some() {
        walk.budget = refresh.budget;
        while walk.step(chip, cost).is_some() {}
        calls += 1;
    }
    calls
}

/// One call's bursts.
pub(crate) struct Call<'a> {
    chip: &'a mut Chip,
    refresh: &'a mut Refresh,
    walk: Walk,
    taken: Range<u8>,
}

impl<'a> Call<'a> {
    pub fn new(chip: &'a mut Chip, refresh: &'a mut Refresh) -> Self {
        // A call never runs on into the next round, so that every round is made of the same calls.
        let done = u8::try_from(refresh.at.started).ok();
        let done = done.filter(|&done| Walk::ahead(chip, done).is_some());
        let walk = Walk {
            done: done.unwrap_or(0),
            budget: refresh.budget,
        };
        Self {
            chip,
            refresh,
            walk,
            taken: 0..0,
        }
    }
}

impl Outbox for Call<'_> {
    type Mark = ();

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        self.taken = self.walk.step(self.chip, cost)?;
        self.chip.burst(self.taken.clone())
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        self.chip.cache.mark_sent(self.taken.clone());
        self.refresh.at.started = self.walk.done.into();
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.walk.budget = 0;
        if failure != Failure::WriteLost {
            self.chip.invalidate();
        }
    }
}
