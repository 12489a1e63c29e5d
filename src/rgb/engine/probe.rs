use super::Chips;
use super::pass::{self, Ledger};
use crate::bus::{Burst, Cost, Failure, Outbox};

/// An I²C presence check of each chip.
pub struct Probe<'a, C> {
    chips: &'a mut C,
    asked: usize,
}

impl<'a, C> Probe<'a, C> {
    pub fn new(chips: &'a mut C) -> Self {
        Self { chips, asked: 0 }
    }
}

impl<C: Chips> Outbox for Probe<'_, C> {
    type Mark = ();

    fn next(&mut self, _: Cost) -> Option<Burst<'_>> {
        let address = self.chips.get::<dyn Ledger>(self.asked)?.address();
        self.asked += 1;
        Some(Burst::probe(address))
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {}

    fn skip_chip(&mut self, failure: Failure) {
        if failure != Failure::WriteLost {
            pass::invalidate(self.chips, self.asked.wrapping_sub(1));
        }
    }
}
