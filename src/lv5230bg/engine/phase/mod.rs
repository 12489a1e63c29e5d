//! The steps of a flush. Within one phase, the registers may arrive in any order.
//!
//! This file has the steps of every flush, `animations` those that end, arm and start an
//! animation, and `dark_first` those that keep several changes from flashing.

mod animations;
mod dark_first;

use super::chip::{Chip, byte};
use super::one_shot::{CLEARS, one_shot_bits};
use super::slots::{DOTS, Mask, PALETTE, SETTINGS_END, SlotSet, bit, registers_in, span};
use crate::cache::Slots;
use crate::lv5230bg::frame::memory::FIRST_FRAME_SLOT;
use crate::lv5230bg::registers::{
    COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF, CONTROL, MAX_DUTY, PALETTE_FADE_RATE, VIEW,
};

/// The phases of a flush, each as the function that begins it.
pub type Order = &'static [fn(&mut Phase<'_>)];

/// The phase that a flush has reached.
pub struct Phase<'a> {
    pub chip: &'a mut Chip,
    /// The phase sends whichever of these are unsent.
    selected: Mask,
    /// Bits to add to the staged value of `one_shot_slot`, which is sent for as long as any are set.
    pub one_shot_bits: u8,
    one_shot_slot: u8,
}

impl<'a> Phase<'a> {
    pub fn new(chip: &'a mut Chip) -> Self {
        Self {
            chip,
            selected: 0,
            one_shot_bits: 0,
            one_shot_slot: 0,
        }
    }

    /// Moves on to the phase that `step` stages.
    pub fn begin(&mut self, step: fn(&mut Phase<'_>)) {
        (self.selected, self.one_shot_bits) = (0, 0);
        step(self);
    }

    /// The slots that this phase has yet to send.
    pub fn unsent(&self) -> SlotSet {
        let mut unsent = self.chip.cache.unsent().within(self.selected);
        if self.one_shot_bits != 0 {
            unsent.insert(self.one_shot_slot);
        }
        unsent
    }

    /// Adds the wanted values of `registers` to this phase.
    pub fn stage(&mut self, registers: Mask) {
        for slot in registers_in(registers) {
            let value = self.chip.wanted(byte(slot)) & !one_shot_bits(slot);
            self.chip.cache.stage_slot(slot, value);
        }
        self.selected |= registers;
    }

    /// Standby and blanking go out before the picture changes.
    pub fn hide(&mut self) {
        let chip = &*self.chip;
        let (wanted, staged) = (chip.wanted(VIEW), chip.staged(VIEW));
        let in_doubt = chip.is_unsent(VIEW);
        if !chip.wanted(CONTROL).running() {
            self.stage(bit(CONTROL.address()));
        }
        if wanted.blanked() && (in_doubt || !staged.blanked()) {
            self.stage(bit(VIEW.address()));
        } else if wanted.page() != staged.page() && !self.staged_standby() {
            // If a turn of the page failed, either page may be on show. Repeat that turn before
            // writing to the page that it was to hide.
            self.selected |= bit(VIEW.address());
        }
    }

    pub fn palette_and_dots(&mut self) {
        self.stage(PALETTE);
        self.dots();
    }

    pub fn dots(&mut self) {
        let end = self.chip.memory.end();
        self.chip.cache.stage_range(FIRST_FRAME_SLOT..end);
        self.selected |= DOTS;
    }

    /// The settings whose addresses are above those of the enables that reveal them. In standby
    /// nothing shows, so there they share a burst with the enables.
    pub fn values(&mut self) {
        const VALUES: Mask = bit(COLUMNS_9_TO_16_OFF.address())
            | bit(COLUMNS_1_TO_8_OFF.address())
            | bit(PALETTE_FADE_RATE.address())
            | bit(MAX_DUTY.address());
        if !self.staged_standby() {
            self.stage(VALUES);
        }
    }

    /// All the other settings, but for the two registers that reveal the whole display.
    pub fn enables(&mut self) {
        let first = VIEW.address() + u8::from(!self.staged_standby());
        self.stage(span(first..SETTINGS_END));
    }

    /// A chip that may be in standby must not wake before its page is chosen.
    pub fn view(&mut self) {
        if self.chip.is_unsent(CONTROL) {
            self.stage(bit(VIEW.address()));
        }
    }

    /// The end of standby and of blanking, the page, and the interrupt clears.
    pub fn control(&mut self) {
        self.one_shot_slot = CONTROL.address();
        self.one_shot_bits |= self.chip.wanted(CONTROL).bits() & CLEARS;
        self.stage(bit(CONTROL.address()) | bit(VIEW.address()));
    }

    /// This is no proof of standby: a new driver's staged copy is zeros, whatever the chip holds.
    /// Where that could matter, `order::choose` picks an order that does not call this.
    fn staged_standby(&self) -> bool {
        !self.chip.staged(CONTROL).running()
    }
}
