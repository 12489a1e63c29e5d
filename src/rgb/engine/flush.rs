//! A flush: stage each chip as its turn comes, and offer its bursts to the bus.
//!
//! Staging late lets that work overlap a DMA transfer. Where staging has to hold back something
//! that brightens, a second pass sends it.

use super::list::ChipList;
use super::pass::{self, Pass};
use super::sender::{Sender, Staged};
use crate::bus::protocol::Facts;
use crate::bus::{BlockingBus, Burst, Bus, Cost, Failure, Outbox};
use crate::cache::Position;
use crate::{Error, RangeError};

pub fn flush<B: BlockingBus, C: ChipList>(
    bus: &mut B,
    chips: &mut C,
    staging: impl Staging<C>,
) -> Result<(), Error<B::Error>> {
    let mut flush = Flush::new(chips, staging);
    flush.prepare(bus)?;
    let mut failure = None;
    loop {
        if let Err(error) = bus.send(&mut flush) {
            failure.get_or_insert(error);
        }
        if !flush.begin_second_pass::<B>(failure.is_none()) {
            return failure.map_or(Ok(()), Err);
        }
    }
}

#[cfg(feature = "async")]
pub async fn flush_async<B: crate::bus::AsyncBus, C: ChipList>(
    bus: &mut B,
    chips: &mut C,
    staging: impl Staging<C>,
) -> Result<(), Error<B::Error>> {
    let mut flush = Flush::new(chips, staging);
    flush.prepare(bus)?;
    let mut failure = None;
    loop {
        if let Err(error) = bus.send_async(&mut flush).await {
            failure.get_or_insert(error);
        }
        if !flush.begin_second_pass::<B>(failure.is_none()) {
            return failure.map_or(Ok(()), Err);
        }
    }
}

/// Decides what goes into each chip's staged copy. Only a power limit needs the provided methods.
pub trait Staging<C> {
    /// Looks at all the chips, before any is staged.
    fn plan(&mut self, _chips: &mut C) -> Result<(), RangeError> {
        Ok(())
    }

    /// `None` if `index` is past the last chip.
    fn stage_chip(&mut self, chips: &mut C, index: usize) -> Option<Staged>;

    /// The supply current that the chips before the one staged last will have given up, once
    /// their bursts are delivered.
    fn savings(&self) -> u64 {
        0
    }

    /// This much supply current is now free, counted from the start of the flush.
    fn savings_delivered(&mut self, _savings: u64) {}

    /// The chip that was staged last did not get its bursts.
    fn chip_failed(&mut self) {}

    /// Says whether it is safe to send what the first pass held back, and gets ready to.
    fn begin_second_pass(&mut self, _chips: &C) -> bool {
        true
    }
}

/// Stages what the setters asked for.
pub struct AsWanted;

impl<C: ChipList> Staging<C> for AsWanted {
    fn stage_chip(&mut self, chips: &mut C, index: usize) -> Option<Staged> {
        Some(chips.view_mut::<dyn Sender>(index)?.stage_wanted())
    }
}

struct Flush<'a, C, S> {
    chips: &'a mut C,
    staging: S,
    pass: Pass,
    is_second_pass: bool,
    held_back: bool,
}

impl<'a, C: ChipList, S: Staging<C>> Flush<'a, C, S> {
    fn new(chips: &'a mut C, staging: S) -> Self {
        Self {
            chips,
            staging,
            pass: Pass::from(Position::START),
            is_second_pass: false,
            held_back: false,
        }
    }

    fn prepare<B: Bus>(&mut self, bus: &B) -> Result<(), Error<B::Error>> {
        pass::prepare(bus, self.chips)?;
        Ok(self.staging.plan(self.chips)?)
    }

    /// On I²C a failure concerns one chip, so it need not stop the others.
    fn begin_second_pass<B: Bus>(&mut self, succeeded: bool) -> bool {
        let is_due = self.held_back && !self.is_second_pass;
        self.is_second_pass = true;
        self.pass = Pass::from(Position::START);
        is_due
            && (succeeded || B::Protocol::ACKNOWLEDGED)
            && self.staging.begin_second_pass(self.chips)
    }
}

impl<C: ChipList, S: Staging<C>> Outbox for &mut Flush<'_, C, S> {
    type Mark = (Position, u64);

    const SEVERAL_CHIPS: bool = !matches!(C::FIXED_CHIPS, Some(1));

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        while self.pass.taken.unsent == 0 {
            let staged = self
                .staging
                .stage_chip(self.chips, self.pass.taken.started)?;
            self.held_back |= staged.held_back;
            self.pass.start_next_chip(staged.unsent);
        }
        let at = &mut self.pass.taken;
        self.chips
            .view_mut::<dyn Sender>(at.chip())?
            .next_burst(&mut at.unsent, cost)
    }

    fn mark(&self) -> Self::Mark {
        (self.pass.taken, self.staging.savings())
    }

    fn delivered(&mut self, (position, savings): Self::Mark) {
        self.pass.delivered(self.chips, position);
        self.staging.savings_delivered(savings);
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.pass.skip_chip(self.chips, failure);
        self.staging.chip_failed();
    }
}
