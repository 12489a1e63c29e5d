//! A refresh: the staged copies again, as far as one call's budget reaches.

use super::chip::Chip;
use super::list::{ChipList, chip_view};
use super::pass::{self, Pass};
use crate::bus::{BlockingBus, Burst, Cost, Failure, Outbox};
use crate::cache::{Position, Slots, next_burst};
use crate::refresh::HEADER_BYTES;
use crate::rgb::model::{Model, Order, SlotBits};
use crate::{Error, Refresh};

pub fn refresh<B: BlockingBus>(
    bus: &mut B,
    chips: &mut impl ChipList,
    refresh: &mut Refresh,
) -> Result<(), Error<B::Error>> {
    pass::prepare(bus, chips)?;
    bus.send(Call::new(chips, refresh))
}

#[cfg(feature = "async")]
pub async fn refresh_async<B: crate::bus::AsyncBus>(
    bus: &mut B,
    chips: &mut impl ChipList,
    refresh: &mut Refresh,
) -> Result<(), Error<B::Error>> {
    pass::prepare(bus, chips)?;
    bus.send_async(Call::new(chips, refresh)).await
}

/// How many calls make a round.
pub fn refresh_calls(chips: &impl ChipList, refresh: &Refresh, cost: Cost) -> usize {
    let (mut calls, mut pass) = (0, Pass::from(Position::START));
    while !is_finished(chips, pass.taken) {
        let mut budget = refresh.budget;
        while step(chips, &mut pass, &mut budget, cost).is_some() {}
        calls += 1;
    }
    calls
}

fn is_finished(chips: &impl ChipList, at: Position) -> bool {
    at.started >= chips.count_chips() && at.unsent == 0
}

/// The next burst that fits in `budget`.
fn step<'a>(
    chips: &'a impl ChipList,
    pass: &mut Pass,
    budget: &mut u16,
    cost: Cost,
) -> Option<Burst<'a>> {
    let room = budget.checked_sub(HEADER_BYTES).filter(|&room| room > 0)?;
    if pass.taken.unsent == 0 {
        let chip = chips.view::<dyn Resender>(pass.taken.started)?;
        pass.start_next_chip(chip.slots_to_resend(u64::MAX));
    }
    let chip = chips.view::<dyn Resender>(pass.taken.chip())?;
    let most = room.try_into().unwrap_or(u8::MAX);
    let burst = chip.next_burst(&mut pass.taken.unsent, most, cost)?;
    *budget = room - burst.data.len() as u16;
    Some(burst)
}

/// A chip's side of a refresh.
trait Resender {
    /// Those of `slots` that are registers, and all that a failed flush left unsent. The unsent
    /// slots join the round so that they go out in the order that the flush chose.
    fn slots_to_resend(&self, slots: u64) -> u64;

    /// Takes a burst of up to `most` registers from `unsent`.
    fn next_burst(&self, unsent: &mut u64, most: u8, cost: Cost) -> Option<Burst<'_>>;
}

chip_view!(Resender);

impl<M: Model> Resender for Chip<M> {
    fn slots_to_resend(&self, slots: u64) -> u64 {
        slots & M::EVERY_REGISTER.into() | self.cache.unsent().into()
    }

    fn next_burst(&self, unsent: &mut u64, most: u8, cost: Cost) -> Option<Burst<'_>> {
        let mut slots = M::Slots::from_wide(*unsent);
        let mut run = next_burst(&self.order.due(slots), 0..u8::MAX, cost)?;
        run.end = run.end.min(run.start.saturating_add(most));
        slots.remove(run.clone());
        *unsent = slots.into();
        self.burst(run)
    }
}

/// One call's bursts.
struct Call<'a, C> {
    chips: &'a mut C,
    pass: Pass,
    budget: u16,
    saved: &'a mut Position,
}

impl<'a, C: ChipList> Call<'a, C> {
    fn new(chips: &'a mut C, refresh: &'a mut Refresh) -> Self {
        let mut at = refresh.at;
        if at.unsent != 0 {
            // This `Refresh` may last have been used on other chips.
            let chip = chips.view::<dyn Resender>(at.chip());
            at.unsent = chip.map_or(0, |chip| chip.slots_to_resend(at.unsent));
        }
        // A call never runs on into the next round, so that every round is made of the same calls.
        if is_finished(chips, at) {
            at = Position::START;
        }
        Self {
            chips,
            pass: Pass::from(at),
            budget: refresh.budget,
            saved: &mut refresh.at,
        }
    }
}

impl<C: ChipList> Outbox for Call<'_, C> {
    type Mark = Position;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        step(&*self.chips, &mut self.pass, &mut self.budget, cost)
    }

    fn mark(&self) -> Position {
        self.pass.taken
    }

    fn delivered(&mut self, mark: Position) {
        self.pass.delivered(self.chips, mark);
        *self.saved = mark;
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.pass.skip_chip(self.chips, failure);
        *self.saved = self.pass.taken;
    }
}
