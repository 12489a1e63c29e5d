//! A pass over a list of chips, which marks their registers as sent when the bus delivers them.

use super::chip::{Chip, Content};
use super::list::{ChipList, chip_view, for_each};
use crate::AddressError;
use crate::bus::{Bus, Failure};
use crate::cache::{Position, State};
use crate::rgb::address::BusKind;
use crate::rgb::model::{Model, SlotBits};

/// What is known of a chip, with its slots widened to a `u64`.
pub trait Status {
    fn address(&self) -> u8;

    fn check_address(&self, bus: BusKind) -> Result<(), AddressError>;

    fn state(&self) -> State;

    fn unsent(&self) -> u64;

    fn is_flushed(&self) -> bool;

    fn mark_sent_except(&mut self, unsent: u64);

    fn note_failure(&mut self, failure: Failure);

    fn has_seen_interruptions(&self) -> bool;

    fn note_interruptions(&mut self, count: u16);

    fn invalidate(&mut self);

    fn assume_flushed(&mut self);

    fn is_held_back(&self) -> bool;

    fn forget_dimming(&mut self);

    /// Has the next dimmed or limited flush stage the chip, even if no setter was called.
    fn dim_again(&mut self);
}

chip_view!(Status);

impl<M: Model> Status for Chip<M> {
    fn address(&self) -> u8 {
        self.address.to_7bit()
    }

    fn check_address(&self, bus: BusKind) -> Result<(), AddressError> {
        self.address.check(bus)
    }

    fn state(&self) -> State {
        self.cache.state()
    }

    fn unsent(&self) -> u64 {
        self.cache.unsent().into()
    }

    fn is_flushed(&self) -> bool {
        self.cache.is_flushed()
    }

    fn mark_sent_except(&mut self, unsent: u64) {
        self.mark_sent_except(M::Slots::from_wide(unsent));
    }

    fn note_failure(&mut self, failure: Failure) {
        self.cache.note_failure(failure, M::EVERY_REGISTER);
    }

    fn has_seen_interruptions(&self) -> bool {
        self.cache.has_seen_interruptions()
    }

    fn note_interruptions(&mut self, count: u16) {
        if self.cache.was_interrupted(count) {
            self.note_failure(Failure::MaybeReset);
        }
    }

    fn invalidate(&mut self) {
        self.invalidate();
    }

    fn assume_flushed(&mut self) {
        self.assume_flushed();
    }

    fn is_held_back(&self) -> bool {
        self.content == Content::Pending
    }

    fn forget_dimming(&mut self) {
        self.forget_dimming();
    }

    fn dim_again(&mut self) {
        if self.content == Content::Dimmed {
            self.content = Content::Pending;
        }
    }
}

/// What has to come before a flush or a refresh.
pub fn prepare<B: Bus>(bus: &B, chips: &mut impl ChipList) -> Result<(), AddressError> {
    chips.check_lone_address::<B::Protocol>()?;
    let count = bus.interruptions();
    // A bus that was made anew counts from 0 again, so the chips must forget the old one's count.
    let first = chips.view::<dyn Status>(0);
    if cfg!(feature = "async") && (count != 0 || first.is_some_and(Status::has_seen_interruptions))
    {
        for_each::<dyn Status>(chips, |chip, _| chip.note_interruptions(count));
    }
    Ok(())
}

/// The bursts that the bus has taken may run ahead of those that it has delivered.
pub struct Pass {
    pub taken: Position,
    /// The first chip that may have bursts which are taken but not delivered.
    first_in_flight: usize,
}

impl Pass {
    pub const fn from(position: Position) -> Self {
        Self {
            taken: position,
            // The chip that the pass stopped in the middle of, if any.
            first_in_flight: position
                .started
                .saturating_sub((position.unsent != 0) as usize),
        }
    }

    /// Goes on to the next chip, which has `unsent` to send.
    pub fn start_next_chip(&mut self, unsent: u64) {
        if unsent == 0 && self.first_in_flight == self.taken.started {
            self.first_in_flight += 1;
        }
        self.taken = Position {
            started: self.taken.started + 1,
            unsent,
        };
    }

    pub fn delivered(&mut self, chips: &mut impl ChipList, mark: Position) {
        while self.first_in_flight < mark.started {
            let index = self.first_in_flight;
            let unsent = if index == mark.chip() { mark.unsent } else { 0 };
            if let Some(chip) = chips.view_mut::<dyn Status>(index) {
                chip.mark_sent_except(unsent);
            }
            if unsent != 0 {
                break;
            }
            self.first_in_flight += 1;
        }
    }

    pub fn skip_chip(&mut self, chips: &mut impl ChipList, failure: Failure) {
        if let Some(chip) = chips.view_mut::<dyn Status>(self.taken.chip()) {
            chip.note_failure(failure);
        }
        self.taken.unsent = 0;
        self.first_in_flight = self.taken.started;
    }
}
