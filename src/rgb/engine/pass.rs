//! What each chip of a set is owed, and a pass that pays it off.

use super::{Chips, facet};
use crate::bus::Failure;
use crate::rgb::Model;
use crate::rgb::engine::chip::Chip;

/// A chip's accounts, with its slots widened to a `u64`.
pub trait Ledger {
    fn address(&self) -> u8;

    fn highest_three_wire_address(&self) -> u8;

    fn owed(&self) -> u64;

    /// Strikes off all but `todo`.
    fn delivered(&mut self, todo: u64);

    fn invalidate(&mut self);

    fn is_flushed(&self) -> bool;

    fn note_interruptions(&mut self, count: u16);
}

facet!(Ledger);

impl<M: Model> Ledger for Chip<M> {
    fn address(&self) -> u8 {
        self.address.to_7bit()
    }

    fn highest_three_wire_address(&self) -> u8 {
        M::HIGHEST_THREE_WIRE_ADDRESS
    }

    fn owed(&self) -> u64 {
        self.cache.unsent.into()
    }

    fn delivered(&mut self, todo: u64) {
        self.cache.unsent &= narrow::<M>(todo);
    }

    fn invalidate(&mut self) {
        self.invalidate();
    }

    fn is_flushed(&self) -> bool {
        self.is_flushed()
    }

    fn note_interruptions(&mut self, count: u16) {
        if self.cache.was_interrupted(count) {
            self.invalidate();
        }
    }
}

pub fn note_interruptions<C: Chips>(chips: &mut C, count: u16) {
    for index in (0..C::CHIP_COUNT).filter(|_| count != 0) {
        if let Some(chip) = chips.get_mut::<dyn Ledger>(index) {
            chip.note_interruptions(count);
        }
    }
}

pub fn narrow<M: Model>(slots: u64) -> M::Slots {
    slots.try_into().unwrap_or(M::EVERY_REGISTER)
}

pub fn owed(chips: &impl Chips, index: usize) -> u64 {
    chips.get::<dyn Ledger>(index).map_or(0, Ledger::owed)
}

pub fn invalidate(chips: &mut impl Chips, index: usize) {
    if let Some(chip) = chips.get_mut::<dyn Ledger>(index) {
        chip.invalidate();
    }
}

/// A point in a pass over the chips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position {
    /// How many chips it has started on.
    pub started: usize,
    /// What is left of the last of them.
    pub todo: u64,
}

impl Position {
    pub const START: Self = Self {
        started: 0,
        todo: 0,
    };

    /// The index of the last chip that was started on; before the first, one that no chip has.
    pub fn chip(self) -> usize {
        self.started.wrapping_sub(1)
    }

    pub fn start_next_chip(&mut self, todo: u64) {
        *self = Self {
            started: self.started + 1,
            todo,
        };
    }
}

/// A pass in which the bursts taken may run ahead of those delivered.
pub struct Pass {
    pub taken: Position,
    /// How many chips need no more striking off.
    settled: usize,
}

impl Pass {
    pub fn from(position: Position) -> Self {
        let settled = if position.todo == 0 {
            position.started
        } else {
            position.chip()
        };
        Self {
            taken: position,
            settled,
        }
    }

    pub fn delivered(&mut self, chips: &mut impl Chips, mark: Position) {
        for index in self.settled..mark.started {
            if let Some(chip) = chips.get_mut::<dyn Ledger>(index) {
                chip.delivered(if index == mark.chip() { mark.todo } else { 0 });
            }
            self.settled = index;
        }
    }

    pub fn skip_chip(&mut self, chips: &mut impl Chips, failure: Failure) {
        if failure != Failure::WriteLost {
            invalidate(chips, self.taken.chip());
        }
        self.taken.todo = 0;
        self.settled = self.taken.started;
    }
}
