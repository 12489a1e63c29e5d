//! The order of a flush, which never shows what is not ready.

use super::Animation;
use super::chip::{Chip, PALETTE_START, SETTINGS_END, byte};
use super::one_shot::{CLEARS, one_shot_bits};
use super::slots::SlotSet;
use crate::cache::Slots;
use crate::lv5230bg::registers::{
    COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF, CONTROL, MAX_DUTY, PALETTE_FADE_RATE, VIEW,
};

/// Each stages its registers, and has them delivered before the next begins. Within one, any
/// order is safe.
pub(crate) const PHASES: [fn(&mut Phase<'_>); 8] = [
    |phase| phase.end_lit_fades(),
    |phase| phase.hide(),
    |phase| phase.stage(PALETTE_START..phase.chip.memory.end()),
    |phase| phase.rewind(),
    |phase| phase.values(),
    |phase| phase.enables(),
    |phase| phase.view(),
    |phase| phase.control(),
];

pub(crate) struct Phase<'a> {
    pub chip: &'a mut Chip,
    /// The slots that it has yet to send.
    pub todo: SlotSet,
    /// The interrupt clears that go out with the next write of 00h.
    pub clears: u8,
}

impl Phase<'_> {
    /// A fade in darkens the display when its enable is set, which may mean when it rises. So if
    /// that may be high with the display lit, it is lowered first.
    fn end_lit_fades(&mut self) {
        for animation in Animation::ALL {
            let (cache, slot) = (&self.chip.cache, animation.start_slot());
            let may_be_lit = if self.chip.is_playing(animation) {
                !animation.ends_dark(cache.staged())
            } else {
                cache.unsent().contains(slot) && !animation.is_enabled(cache.staged())
            };
            if may_be_lit
                && animation.darkens(cache.wanted())
                && animation.is_starting(cache.wanted())
            {
                self.stage([slot]);
                self.chip.give_up(animation);
                self.owe(animation.slots());
            }
        }
    }

    /// Whatever darkens the display goes before the picture changes.
    fn hide(&mut self) {
        if !self.chip.wanted(CONTROL).running() {
            self.stage([CONTROL.address()]);
        }
        let (wanted, staged) = (self.chip.wanted(VIEW), self.chip.staged(VIEW));
        let in_doubt = self.chip.cache.unsent().contains(VIEW.address());
        if wanted.blanked() && (in_doubt || !staged.blanked()) {
            self.stage([VIEW.address()]);
        } else if in_doubt && wanted.page() != staged.page() && !self.chip.is_asleep() {
            // A flip failed, so either page may be on show. Finish it before writing to one.
            self.todo.insert(VIEW.address());
        }
        for animation in Animation::ALL {
            if animation.darkens(self.chip.cache.wanted()) {
                self.arm(animation);
            }
        }
    }

    /// Switches the scroll off before it is switched on, if that was asked for or the chip may
    /// have a scroll of its own.
    fn rewind(&mut self) {
        let (chip, slots) = (&mut *self.chip, Animation::Scroll.slots());
        let in_doubt = !chip.is_playing(Animation::Scroll)
            && slots.iter().any(|&slot| chip.cache.unsent().contains(slot));
        if (chip.rewind || in_doubt) && Animation::Scroll.is_enabled(chip.cache.wanted()) {
            chip.stage_settled(Animation::Scroll);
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
            if !animation.darkens(self.chip.cache.wanted()) {
                self.arm(animation);
            }
        }
        let first = VIEW.address() + u8::from(!self.chip.is_asleep());
        self.stage(first..SETTINGS_END);
    }

    /// A chip that may be in standby must not wake before its page is chosen.
    fn view(&mut self) {
        if self.chip.cache.unsent().contains(CONTROL.address()) {
            self.stage([VIEW.address()]);
        }
    }

    /// A start clears the interrupt of the last run, so that INTO tells of this one.
    fn control(&mut self) {
        self.clears = self.chip.wanted(CONTROL).bits() & CLEARS;
        for animation in Animation::ALL {
            if animation.is_starting(self.chip.cache.wanted()) {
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
        if animation.is_starting(self.chip.cache.wanted()) {
            self.owe(slots);
        } else if !animation.is_enabled(self.chip.cache.wanted()) {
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
            self.chip.cache.mark_unsent(slot);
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
            if wanted != self.chip.staged(byte(slot)) || self.chip.cache.unsent().contains(slot) {
                self.chip.cache.stage_slot(slot, wanted);
                self.todo.insert(slot);
            }
        }
    }
}
