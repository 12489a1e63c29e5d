//! A flush: the bursts of each phase in turn, and then the starts.

use core::ops::Range;

use super::chip::{Chip, byte};
use super::order::{PHASES, Phase};
use super::registers::{CONTROL, VIEW};
use super::slots::SlotSet;
use super::{ADDRESS, Animation};
use crate::Error;
use crate::bus::{BlockingBus, Burst, Cost, Outbox};
use crate::cache::{Slots, next_burst};

pub(super) struct Flush<'a> {
    phase: Phase<'a>,
    phases_begun: usize,
    failed: bool,
    taken: Taken,
    /// The data of a burst that has one-shot bits.
    scratch: [u8; 2],
}

/// The burst that the bus has.
enum Taken {
    Slots(Range<u8>),
    /// With the values that armed it.
    Start(Animation, [u8; 2]),
}

impl<'a> Flush<'a> {
    pub fn new(chip: &'a mut Chip) -> Self {
        Self {
            phase: Phase {
                chip,
                todo: SlotSet::NONE,
                clears: 0,
            },
            phases_begun: 0,
            failed: false,
            taken: Taken::Slots(0..0),
            scratch: [0; 2],
        }
    }

    pub fn send<B: BlockingBus>(mut self, bus: &mut B) -> Result<(), Error<B::Error>> {
        let outcome = bus.send(&mut self);
        self.finish(outcome)
    }

    #[cfg(feature = "async")]
    pub async fn send_async<B: crate::bus::AsyncBus>(
        mut self,
        bus: &mut B,
    ) -> Result<(), Error<B::Error>> {
        let outcome = bus.send_async(&mut self).await;
        self.finish(outcome)
    }

    /// Queues a start again if the chip refused it, the one failure after which it cannot have
    /// fired.
    fn finish<E>(self, outcome: Result<(), Error<E>>) -> Result<(), Error<E>> {
        if let (Err(Error::NoAcknowledge { .. }), Taken::Start(animation, armed)) =
            (&outcome, self.taken)
        {
            self.phase.chip.restore(animation, armed);
            self.phase
                .chip
                .modify(byte(animation.start_slot()), |bits| {
                    bits | animation.start_bit()
                });
        }
        outcome
    }

    /// Takes a burst of this phase that begins with the slot `first`.
    fn take_slots(&mut self, first: u8, cost: Cost) -> Option<Burst<'_>> {
        let avoid = |slot| self.phase.chip.is_busy(slot) && !self.phase.todo.contains(slot);
        let slots = next_burst(&self.phase.todo, self.phase.chip.reach(first, avoid), cost)?;
        self.phase.todo.remove(slots.clone());
        self.taken = Taken::Slots(slots.clone());
        if first != CONTROL.address() {
            return self.phase.chip.burst(slots);
        }
        self.scratch = [
            self.phase.chip.staged(CONTROL).bits() | self.phase.clears,
            self.phase.chip.staged(VIEW).bits(),
        ];
        self.scratch_burst(slots)
    }

    /// Takes the next start. Each has a write of its own, so that a failure puts only one in doubt.
    fn take_start(&mut self) -> Option<Burst<'_>> {
        let chip = &mut *self.phase.chip;
        let animation = Animation::ALL
            .into_iter()
            .find(|it| it.is_starting(&chip.cache.wanted))?;
        let slot = animation.start_slot();
        self.scratch = [chip.wanted(byte(slot)), 0];
        self.taken = Taken::Start(
            animation,
            animation.slots().map(|slot| chip.staged(byte(slot))),
        );
        // Unless it is delivered, the start is spent: the future may be dropped without a word.
        chip.set(byte(slot), chip.staged(byte(slot)));
        chip.give_up(animation);
        self.scratch_burst(slot..slot + 1)
    }

    fn scratch_burst(&self, slots: Range<u8>) -> Option<Burst<'_>> {
        Some(Burst {
            address: ADDRESS,
            register: slots.start,
            data: self.scratch.get(..slots.len())?,
        })
    }
}

/// I²C reports on each burst before it takes the next, so no mark is needed.
impl Outbox for &mut Flush<'_> {
    type Mark = ();

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        while !self.failed {
            if let Some(first) = self.phase.todo.first() {
                return self.take_slots(first, cost);
            }
            let Some(begin) = PHASES.get(self.phases_begun) else {
                return self.take_start();
            };
            self.phases_begun += 1;
            begin(&mut self.phase);
        }
        None
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        let chip = &mut *self.phase.chip;
        match self.taken {
            Taken::Slots(ref slots) => {
                chip.cache.owed.remove(slots.clone());
                let sent = core::mem::take(&mut self.phase.clears);
                chip.modify(byte(CONTROL.address()), |bits| bits & !sent);
            }
            Taken::Start(animation, armed) => {
                chip.restore(animation, armed);
                let [first, last] = animation.slots();
                chip.cache.owed.remove(first..last + 1);
                chip.playing |= animation.bit();
            }
        }
    }

    fn skip_chip(&mut self, lost_state: bool) {
        self.failed = true;
        if lost_state {
            self.phase.chip.invalidate();
        }
    }
}
