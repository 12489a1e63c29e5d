//! The calls of a chain that do no I/O.

use super::Chain;
use crate::RangeError;
use crate::bus::Bus;
use crate::rgb::color::ColorOrder;
use crate::rgb::engine::picture::{self, Picture};
use crate::rgb::engine::{ChipList, Sender, each, for_each};

/// # Setters and getters
///
/// [`Leds`](crate::Leds) adds `set_led`, `set_output`, `fill` and `set_currents`.
impl<B, C: ChipList> Chain<B, C> {
    /// How many RGB LEDs the chain drives.
    pub const fn led_count(&self) -> usize {
        self.led_count
    }

    /// The chips, as they were given.
    pub const fn chips(&self) -> &C {
        &self.chips
    }

    /// The chips, for their own settings. Addresses are checked only when the chain is made, so
    /// make a new chain rather than replace a chip.
    pub const fn chips_mut(&mut self) -> &mut C {
        &mut self.chips
    }

    /// Sets the duties of LED number `led`, counted from 0 over all the chips. An output that is
    /// full on or disabled stays so; [`set_led`](crate::Leds::set_led) ends that too.
    ///
    /// # Errors
    ///
    /// If the chain has no such LED.
    pub fn set_color(&mut self, led: usize, rgb: impl Into<[u8; 3]>) -> Result<(), RangeError> {
        let place = picture::find(&self.chips, led)?;
        picture::set_color(&mut self.chips, place, rgb.into());
        Ok(())
    }

    /// The red, green and blue duties that were set for LED number `led`, if there is one.
    pub fn color(&self, led: usize) -> Option<[u8; 3]> {
        picture::color(&self.chips, led)
    }

    /// Sets the LEDs in order, until they or the colours run out.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        picture::set_colors(&mut self.chips, colors.into_iter().map(Into::into));
    }

    /// Says how the board wires the LEDs of every chip, for the colours that are set from now on.
    ///
    /// It does not move the currents, which [go by pin](ColorOrder).
    pub fn set_color_order(&mut self, order: ColorOrder) {
        for_each::<dyn Picture>(&mut self.chips, |chip, _| chip.set_color_order(order));
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay, so an LV5235V
    /// output in fade mode fades out.
    pub fn all_off(&mut self) {
        picture::all_off(&mut self.chips);
    }

    /// Says that the chips may hold anything, so that the next flush sends every register.
    pub fn invalidate(&mut self) {
        for_each::<dyn Sender>(&mut self.chips, |chip, _| chip.invalidate());
    }

    /// Says that the chips hold all that was set, so that the next flush sends only later changes.
    ///
    /// Under a dimmer or a power limit, call the outermost wrapper's instead. For buses under a
    /// supply, that is [`Supply::assume_flushed`](crate::power::Supply::assume_flushed).
    pub fn assume_flushed(&mut self) {
        for_each::<dyn Sender>(&mut self.chips, |chip, _| chip.assume_flushed());
    }

    /// Whether every chip has been sent all that was set. After an error, each chip's own
    /// `is_flushed` tells which are behind.
    pub fn is_flushed(&self) -> bool {
        each::<dyn Sender>(&self.chips).all(Sender::is_flushed)
    }

    /// Gives back the bus and the chips, which keep their state.
    pub fn release(self) -> (B, C) {
        (self.bus, self.chips)
    }
}

impl<B: Bus, C> Chain<B, C> {
    /// The bus, for another driver's `flush_on`: an LV5230BG on the same I²C, say.
    pub const fn bus_mut(&mut self) -> &mut B {
        &mut self.bus
    }
}
