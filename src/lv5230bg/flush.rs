//! A flush: what differs, in an order that never shows what is not ready.

use core::ops::Range;

use super::chip::{Chip, PALETTE_START, SETTINGS_END, byte};
use super::one_shot::{CLEARS, one_shot_bits};
use super::registers::{
    COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF, CONTROL, MAX_DUTY, PALETTE_FADE_RATE, VIEW,
};
use super::slots::SlotSet;
use super::{ADDRESS, Animation};
use crate::Error;
use crate::bus::{BlockingBus, Burst, Cost, Outbox};
use crate::cache::{Slots, next_burst};

/// Each phase stages its registers and has them delivered before the next begins. Within one,
/// bursts are the cheapest that there are.
const PHASES: [fn(&mut Flush<'_>); 7] = [
    |flush| flush.hide(),
    |flush| flush.stage(PALETTE_START..flush.chip.memory.end()),
    |flush| flush.rewind(),
    |flush| flush.values(),
    |flush| flush.enables(),
    |flush| flush.view(),
    |flush| flush.control(),
];

pub(super) struct Flush<'a> {
    chip: &'a mut Chip,
    phases_begun: usize,
    failed: bool,
    /// What is left of this phase.
    todo: SlotSet,
    /// The interrupt clears that go out with the next write of 00h.
    clears: u8,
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
            chip,
            phases_begun: 0,
            failed: false,
            todo: SlotSet::NONE,
            clears: 0,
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
            self.chip.restore(animation, armed);
            self.chip.modify(byte(animation.start_slot()), |bits| {
                bits | animation.start_bit()
            });
        }
        outcome
    }

    /// Whatever darkens the display goes before the picture changes.
    fn hide(&mut self) {
        if !self.chip.wanted(CONTROL).running() {
            self.stage([CONTROL.address()]);
        }
        let (wanted, staged) = (self.chip.wanted(VIEW), self.chip.staged(VIEW));
        let in_doubt = self.chip.cache.owed.contains(VIEW.address());
        if wanted.blanked() && (in_doubt || !staged.blanked()) {
            self.stage([VIEW.address()]);
        } else if in_doubt && wanted.page() != staged.page() && !self.chip.is_asleep() {
            // A flip failed, so either page may be on show. Finish it before writing to one.
            self.todo.insert(VIEW.address());
        }
        for animation in Animation::ALL {
            if animation.darkens(&self.chip.cache.wanted) {
                self.arm(animation);
            }
        }
    }

    /// Switches the scroll off before it is switched on, if that was asked for or the chip may
    /// have a scroll of its own.
    fn rewind(&mut self) {
        let (chip, slots) = (&mut *self.chip, Animation::Scroll.slots());
        let in_doubt = !chip.is_playing(Animation::Scroll)
            && slots.iter().any(|&slot| chip.cache.owed.contains(slot));
        if (chip.rewind || in_doubt) && Animation::Scroll.is_enabled(&chip.cache.wanted) {
            Animation::Scroll.settle(&mut chip.cache.staged);
            (chip.playing, chip.rewind) = (chip.playing & !Animation::Scroll.bit(), false);
            self.owe(slots);
        }
    }

    /// The settings that lie above the enables which reveal them.
    fn values(&mut self) {
        // In standby nothing shows, so they can share a burst with the enables.
        if !self.chip.is_asleep() {
            self.stage([
                COLUMNS_9_TO_16_OFF.address(),
                COLUMNS_1_TO_8_OFF.address(),
                PALETTE_FADE_RATE.address(),
                MAX_DUTY.address(),
            ]);
        }
    }

    fn enables(&mut self) {
        for animation in Animation::ALL {
            if !animation.darkens(&self.chip.cache.wanted) {
                self.arm(animation);
            }
        }
        let first = VIEW.address() + u8::from(!self.chip.is_asleep());
        self.stage(first..SETTINGS_END);
    }

    /// A chip that may be in standby must not wake before its page is chosen.
    fn view(&mut self) {
        if self.chip.cache.owed.contains(CONTROL.address()) {
            self.stage([VIEW.address()]);
        }
    }

    /// A start clears the interrupt of the last run, so that INTO tells of this one.
    fn control(&mut self) {
        self.clears = self.chip.wanted(CONTROL).bits() & CLEARS;
        for animation in Animation::ALL {
            if animation.is_starting(&self.chip.cache.wanted) {
                self.clears |= animation.bit();
            }
        }
        if self.clears != 0 {
            self.todo.insert(CONTROL.address());
        }
        self.stage([CONTROL.address(), VIEW.address()]);
    }

    /// Stages `animation`'s registers. Its start bit goes to 0 before a start and after a stop.
    fn arm(&mut self, animation: Animation) {
        let slots = animation.slots();
        if animation.is_starting(&self.chip.cache.wanted) {
            self.owe(slots);
        } else if !animation.is_enabled(&self.chip.cache.wanted) {
            self.chip.modify(byte(animation.start_slot()), |bits| {
                bits & !animation.start_bit()
            });
            if self.chip.is_playing(animation) {
                self.owe(slots);
            }
            self.chip.playing &= !animation.bit();
            self.chip.rewind &= animation != Animation::Scroll;
        }
        self.stage(slots);
    }

    fn owe(&mut self, slots: [u8; 2]) {
        for slot in slots {
            self.chip.cache.owed.insert(slot);
            self.todo.insert(slot);
        }
    }

    /// Adds to this phase those of `slots` in which the chip may differ from what is wanted.
    fn stage(&mut self, slots: impl IntoIterator<Item = u8>) {
        for slot in slots {
            let mut wanted = self.chip.wanted(byte(slot));
            if slot < SETTINGS_END {
                wanted &= !one_shot_bits(slot);
            }
            if wanted != self.chip.staged(byte(slot)) || self.chip.cache.owed.contains(slot) {
                byte(slot).write(&mut self.chip.cache.staged, wanted);
                self.chip.cache.owed.insert(slot);
                self.todo.insert(slot);
            }
        }
    }

    /// Takes a burst of this phase that begins with the slot `first`.
    fn take_slots(&mut self, first: u8, cost: Cost) -> Option<Burst<'_>> {
        let avoid = |slot| self.chip.is_busy(slot) && !self.todo.contains(slot);
        let slots = next_burst(&self.todo, self.chip.reach(first, avoid), cost)?;
        self.todo.remove(slots.clone());
        self.taken = Taken::Slots(slots.clone());
        if first != CONTROL.address() {
            return self.chip.burst(slots);
        }
        self.scratch = [
            self.chip.staged(CONTROL).bits() | self.clears,
            self.chip.staged(VIEW).bits(),
        ];
        self.scratch_burst(slots)
    }

    /// Takes the next start. Each has a write of its own, so that a failure puts only one in doubt.
    fn take_start(&mut self) -> Option<Burst<'_>> {
        let chip = &mut *self.chip;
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
            if let Some(first) = self.todo.first() {
                return self.take_slots(first, cost);
            }
            let Some(phase) = PHASES.get(self.phases_begun) else {
                return self.take_start();
            };
            self.phases_begun += 1;
            phase(self);
        }
        None
    }

    fn mark(&self) {}

    fn delivered(&mut self, (): ()) {
        let chip = &mut *self.chip;
        match self.taken {
            Taken::Slots(ref slots) => {
                chip.cache.owed.remove(slots.clone());
                let sent = core::mem::take(&mut self.clears);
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
            self.chip.invalidate();
        }
    }
}
