//! Writes of values that the cache does not hold: a probe, and the steps of a bring-up.

use super::chip::Chip;
use crate::bus::{Burst, Cost, Failure, LONGEST_BURST, Outbox};
use crate::lv5230bg::model::ADDRESS;

/// Runs of registers, each as its first address and its values. A run of none is a presence check.
pub(crate) struct UncachedWrites<'a> {
    chip: &'a mut Chip,
    runs: &'a [(u8, &'a [u8])],
    /// How much of the first run was taken.
    taken: u8,
}

impl<'a> UncachedWrites<'a> {
    pub fn new(chip: &'a mut Chip, runs: &'a [(u8, &'a [u8])]) -> Self {
        Self {
            chip,
            runs,
            taken: 0,
        }
    }

    pub fn probe(chip: &'a mut Chip, interruptions: u16) -> Self {
        // A bus that was made anew counts from 0. If this probe is dropped, its count must not be
        // mistaken for that of the last bus.
        chip.note_interruptions(interruptions);
        Self::new(chip, &[(0, &[])])
    }
}

impl Outbox for UncachedWrites<'_> {
    type Mark = ();

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let (&(first, values), later) = self.runs.split_first()?;
        let (register, rest) = (first + self.taken, values.get(self.taken.into()..)?);
        let longest = cost
            .longest_burst
            .map_or(u8::MAX, u8::from)
            .min(LONGEST_BURST as u8);
        let data = rest.get(..longest.into()).unwrap_or(rest);
        if data.len() < rest.len() {
            self.taken += longest;
        } else {
            (self.runs, self.taken) = (later, 0);
        }
        Some(Burst {
            address: ADDRESS,
            register,
            data,
        })
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {}

    fn skip_chip(&mut self, failure: Failure) {
        self.runs = &[];
        self.chip.note_failure(failure);
    }
}
