//! A pass over a list of chips, which marks their registers as sent when the bus delivers them.

use super::list::{ChipList, for_each};
use super::sender::Sender;
use crate::AddressError;
use crate::bus::{Bus, Failure};
use crate::cache::Position;

/// What has to come before a flush or a refresh.
pub fn prepare<B: Bus>(bus: &B, chips: &mut impl ChipList) -> Result<(), AddressError> {
    chips.check_lone_address::<B::Protocol>()?;
    let count = bus.interruptions();
    // A bus that was made anew counts from 0 again, so the chips must forget the old one's count.
    let first = chips.view::<dyn Sender>(0);
    if cfg!(feature = "async") && (count != 0 || first.is_some_and(Sender::has_seen_interruptions))
    {
        for_each::<dyn Sender>(chips, |chip, _| chip.note_interruptions(count));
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
            if let Some(chip) = chips.view_mut::<dyn Sender>(index) {
                chip.mark_sent_except(unsent);
            }
            if unsent != 0 {
                break;
            }
            self.first_in_flight += 1;
        }
    }

    pub fn skip_chip(&mut self, chips: &mut impl ChipList, failure: Failure) {
        if let Some(chip) = chips.view_mut::<dyn Sender>(self.taken.chip()) {
            chip.note_failure(failure);
        }
        self.taken.unsent = 0;
        self.first_in_flight = self.taken.started;
    }
}
