//! The bursts of a whole set of chips, as one sequence.

use super::pass::{self, Pass, Position, narrow};
use super::{Chips, facet};
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::cache::Slots;
use crate::rgb::Model;
use crate::rgb::engine::chip::Chip;

/// A chip's side of a flush.
trait Sender {
    fn stage(&mut self);

    fn next(&mut self, todo: &mut u64, cost: Cost) -> Option<Burst<'_>>;
}

facet!(Sender);

impl<M: Model> Sender for Chip<M> {
    fn stage(&mut self) {
        self.stage();
        // The pass will skip this chip, and its requests must not wait for a later flush.
        if self.cache.unsent == M::Slots::NONE {
            M::forget_shortcuts(&mut self.extra);
        }
    }

    fn next(&mut self, todo: &mut u64, cost: Cost) -> Option<Burst<'_>> {
        let mut slots = narrow::<M>(*todo);
        let burst = self.next(&mut slots, cost);
        *todo = slots.into();
        burst
    }
}

pub fn flush<C: Chips>(chips: &mut C) -> impl Outbox {
    flush_with(chips, |chips, index| {
        if let Some(chip) = chips.get_mut::<dyn Sender>(index) {
            chip.stage();
        }
    })
}

/// A flush that calls `stage` on each chip as its turn comes, so that this work too overlaps a
/// DMA transfer.
pub fn flush_with<C: Chips>(chips: &mut C, stage: impl FnMut(&mut C, usize)) -> impl Outbox {
    Flush {
        chips,
        stage,
        pass: Pass::from(Position::START),
    }
}

struct Flush<'a, C, S> {
    chips: &'a mut C,
    stage: S,
    pass: Pass,
}

impl<C: Chips, S: FnMut(&mut C, usize)> Outbox for Flush<'_, C, S> {
    type Mark = Position;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let at = &mut self.pass.taken;
        while at.todo == 0 {
            if at.started >= C::CHIP_COUNT {
                return None;
            }
            (self.stage)(self.chips, at.started);
            at.start_next_chip(pass::owed(self.chips, at.started));
        }
        self.chips
            .get_mut::<dyn Sender>(at.chip())?
            .next(&mut at.todo, cost)
    }

    fn mark(&self) -> Position {
        self.pass.taken
    }

    fn delivered(&mut self, mark: Position) {
        self.pass.delivered(self.chips, mark);
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.pass.skip_chip(self.chips, failure);
    }
}
