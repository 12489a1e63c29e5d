//! The steps that keep several changes from flashing.
//!
//! A dot's light is a product of settings. So once each setting is the darker of its old and new
//! values, no dot is brighter than it was or will be, whether it has its old or its new level.
//! The *turn* is what then moves dots about: a change of page, mirror or size.

use super::Phase;
use crate::cache::State;
use crate::lv5230bg::engine::chip::byte;
use crate::lv5230bg::engine::light::Light;
use crate::lv5230bg::engine::slots::{DOTS, Mask, PALETTE, bit, registers_in, span};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{
    COLUMNS_1_TO_8_OFF, CONTROL, FADE_CONTROL, MAX_DUTY, ROW_SWITCHES, VIEW, View,
};
use crate::register::{Register, RegisterValue};

/// In these registers a 1 switches lines off, or enables the switches that do.
const SWITCHES: Mask = span(ROW_SWITCHES.address()..COLUMNS_1_TO_8_OFF.address() + 1);

const DUTIES: Mask = bit(MAX_DUTY.address()) | PALETTE;

impl Phase<'_> {
    /// Ring-tone sync shares its register with the size. To judge whether both can go out first,
    /// [`sync_on`](Self::sync_on) needs the chip to hold the staged copy.
    pub fn before_sync(&mut self) {
        if self.sync_comes_on() && self.is_resizing() {
            self.selected |= Mask::MAX << FADE_CONTROL.address();
            self.repeat_if_failed(VIEW.address());
        }
    }

    /// Ring-tone sync darkens the plain outputs too, so it goes before they may be switched on.
    pub fn sync_on(&mut self) {
        let (wanted, staged) = (self.chip.wanted(CONTROL), self.chip.staged(CONTROL));
        if !wanted.running() {
            // Standby is darker still, and goes out next.
        } else if !self.sync_comes_on() {
            self.repeat_if_failed(CONTROL.address());
        } else if self.is_safe_now(CONTROL, wanted) {
            self.stage(bit(CONTROL.address()));
        } else {
            self.stage_value(
                CONTROL.address(),
                staged.with_ring_tone_sync_off(false).bits(),
            );
        }
    }

    /// Gives the switches and the duties the darker of their old and new values. On a blanked
    /// display they can have their new values at once.
    pub fn dim(&mut self) {
        let blanked = self.chip.staged(VIEW).blanked();
        for slot in registers_in(SWITCHES | DUTIES) {
            let (wanted, staged) = (self.chip.wanted(byte(slot)), self.chip.staged(byte(slot)));
            let value = if blanked {
                wanted
            } else if SWITCHES & bit(slot) != 0 {
                wanted | staged
            } else {
                wanted.min(staged)
            };
            self.stage_value(slot, value);
        }
        self.repeat_if_failed(VIEW.address());
    }

    /// Writes the dots that are right on both sides of the turn.
    ///
    /// A page that the turn hides keeps its old dots for now. On a page that it mirrors or resizes,
    /// each dot gets the darker of its old and new levels.
    pub fn dots_before_turn(&mut self) {
        let (old, new) = (self.chip.staged(VIEW), self.chip.wanted(VIEW));
        if placement(old) == placement(new) && !self.is_resizing() {
            return self.dots();
        }
        let chip = &mut *self.chip;
        let (memory, before) = (chip.memory, Light::staged(chip));
        for slot in memory.slots(old.page().other()) {
            chip.cache.stage_slot(slot, chip.wanted(byte(slot)));
        }
        if old.page() == new.page() {
            let duty = |nibble| before.duty_of(memory.decode(nibble).level());
            for slot in memory.slots(old.page()) {
                let (wanted, staged) = (chip.wanted(byte(slot)), chip.staged(byte(slot)));
                let darker = |shift: u8| {
                    let brightens = duty(wanted >> shift) > duty(staged >> shift);
                    (if brightens { staged } else { wanted }) & 0x0F << shift
                };
                chip.cache.stage_slot(slot, darker(0) | darker(4));
            }
        }
        self.selected |= DOTS;
    }

    /// The page and the mirrors are in one register and the size in another. If both change, this
    /// sends one that does not flash without the other, or else blanks the display between the two.
    pub fn before_resize(&mut self) {
        let (view, control) = (self.chip.wanted(VIEW), self.chip.wanted(CONTROL));
        let only_size = self
            .chip
            .staged(CONTROL)
            .with_matrix_size(control.matrix_size());
        if !self.is_resizing() || self.is_safe_now(VIEW, view) {
            self.stage(bit(VIEW.address()));
        } else if self.is_safe_now(CONTROL, control) {
            self.resize();
        } else if self.is_safe_now(CONTROL, only_size) {
            self.stage_value(CONTROL.address(), only_size.bits());
        } else {
            self.stage_value(VIEW.address(), view.with_blanked(true).bits());
        }
    }

    pub fn resize(&mut self) {
        if self.is_resizing() {
            self.stage(bit(CONTROL.address()));
        }
    }

    fn sync_comes_on(&self) -> bool {
        let (wanted, staged) = (self.chip.wanted(CONTROL), self.chip.staged(CONTROL));
        staged.running() && staged.ring_tone_sync_off() && !wanted.ring_tone_sync_off()
    }

    fn is_resizing(&self) -> bool {
        self.chip.staged(CONTROL).matrix_size() != self.chip.wanted(CONTROL).matrix_size()
    }

    /// Whether `register` can take `value` now with no flash, if the chip holds the staged copy.
    fn is_safe_now<V: RegisterValue>(&self, register: Register<Model, V>, value: V) -> bool {
        let (now, after) = (Light::staged(self.chip), Light::wanted(self.chip));
        let mut trial = now.clone();
        register.write(&mut trial.image, value);
        !trial.outshines(&now, &after)
    }

    /// Sends the staged value of `slot` if it is unsent, so that the later phases can rely on it.
    /// Does nothing if the chip may hold anything, since the write could reveal a stale picture.
    fn repeat_if_failed(&mut self, slot: u8) {
        if matches!(self.chip.cache.state(), State::Known | State::MaybeReset) {
            self.selected |= bit(slot);
        }
    }

    fn stage_value(&mut self, slot: u8, value: u8) {
        self.chip.cache.stage_slot(slot, value);
        self.selected |= bit(slot);
    }
}

/// The bits of `view` that say which dot is shown where.
fn placement(view: View) -> View {
    view.with_blanked(false).with_led1(false).with_led2(false)
}
