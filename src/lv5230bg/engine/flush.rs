//! A flush: the bursts of each phase in turn, and then the starts.

use core::ops::Range;

use super::Animation;
use super::chip::{Chip, byte};
use super::order::{PHASES, Phase};
use super::slots::SlotSet;
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::cache::{Slots, next_burst};
use crate::lv5230bg::model::ADDRESS;
use crate::lv5230bg::registers::{CONTROL, VIEW};

pub(crate) struct Flush<'a> {
    phase: Phase<'a>,
    phases_begun: usize,
    taken: Taken,
    /// The data of a burst that has one-shot bits.
    scratch: [u8; 2],
}

/// The burst that the bus has.
enum Taken {
    Slots(Range<u8>),
    Start,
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
            taken: Taken::Slots(0..0),
            scratch: [0; 2],
        }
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
    ///
    /// That one gets its 1 again with no 0 before it, which does nothing if the first arrived.
    fn take_start(&mut self) -> Option<Burst<'_>> {
        let chip = &mut *self.phase.chip;
        let in_doubt = chip.start_in_doubt.filter(|&it| chip.is_playing(it));
        let mut queued = Animation::ALL
            .into_iter()
            .filter(|it| it.is_starting(chip.cache.wanted()));
        chip.start_in_doubt = in_doubt.or_else(|| queued.next());

        let animation = chip.start_in_doubt?;
        let slot = animation.start_slot();
        let armed = chip.staged(byte(slot));
        chip.set(byte(slot), armed);
        chip.playing |= animation.bit();
        self.scratch = [armed | animation.start_bit(), 0];
        self.taken = Taken::Start;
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
impl Outbox for Flush<'_> {
    type Mark = ();

    const SEVERAL_CHIPS: bool = false;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        loop {
            if let Some(first) = self.phase.todo.first() {
                return self.take_slots(first, cost);
            }
            let Some(begin) = PHASES.get(self.phases_begun) else {
                return self.take_start();
            };
            self.phases_begun += 1;
            begin(&mut self.phase);
        }
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        let chip = &mut *self.phase.chip;
        match self.taken {
            Taken::Slots(ref slots) => {
                chip.cache.mark_sent(slots.clone());
                let sent = core::mem::take(&mut self.phase.clears);
                chip.modify(byte(CONTROL.address()), |bits| bits & !sent);
            }
            Taken::Start => chip.start_in_doubt = None,
        }
    }

    fn skip_chip(&mut self, failure: Failure) {
        if failure != Failure::WriteLost {
            self.phase.chip.invalidate();
        }
    }
}
