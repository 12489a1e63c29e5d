//! An I²C presence check of each chip.

use super::list::ChipList;
use super::sender::Sender;
use crate::Error;
use crate::bus::{BlockingBus, Burst, Cost, Failure, Outbox};

pub fn probe<B: BlockingBus>(
    bus: &mut B,
    chips: &mut impl ChipList,
) -> Result<(), Error<B::Error>> {
    bus.send(Probe { chips, asked: 0 })
}

#[cfg(feature = "async")]
pub async fn probe_async<B: crate::bus::AsyncBus>(
    bus: &mut B,
    chips: &mut impl ChipList,
) -> Result<(), Error<B::Error>> {
    bus.send_async(Probe { chips, asked: 0 }).await
}

struct Probe<'a, C> {
    chips: &'a mut C,
    asked: usize,
}

impl<C: ChipList> Outbox for Probe<'_, C> {
    type Mark = ();

    fn next(&mut self, _: Cost) -> Option<Burst<'_>> {
        let address = self.chips.view::<dyn Sender>(self.asked)?.address();
        self.asked += 1;
        Some(Burst::probe(address))
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {}

    fn skip_chip(&mut self, failure: Failure) {
        if let Some(chip) = self
            .chips
            .view_mut::<dyn Sender>(self.asked.wrapping_sub(1))
        {
            chip.note_failure(failure);
        }
    }
}
