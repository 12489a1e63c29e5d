//! A set of chips as one run of LEDs.

use super::{Chips, facet};
use crate::RangeError;
use crate::rgb::engine::chip::Chip;
use crate::rgb::{Color, ColorOrder, Model};

/// A chip's LEDs, by index.
pub trait Picture {
    fn address(&self) -> u8;

    fn led_count(&self) -> usize;

    fn color(&self, led: usize) -> Option<[u8; 3]>;

    fn set_color(&mut self, led: usize, rgb: [u8; 3]);

    fn set_color_order(&mut self, order: ColorOrder);

    /// Sets a duty or full-on, and sees to it that the output shows it.
    fn show_level(&mut self, led: usize, pin: Color, level: u16);

    fn all_off(&mut self);
}

facet!(Picture);

impl<M: Model> Picture for Chip<M> {
    fn address(&self) -> u8 {
        self.address.to_7bit()
    }

    fn led_count(&self) -> usize {
        Self::LED_COUNT
    }

    fn color(&self, led: usize) -> Option<[u8; 3]> {
        M::LEDS.get(led).map(|&led| self.color(led))
    }

    fn set_color(&mut self, led: usize, rgb: [u8; 3]) {
        if let Some(&led) = M::LEDS.get(led) {
            self.set_color(led, rgb);
        }
    }

    fn set_color_order(&mut self, order: ColorOrder) {
        self.color_order = order;
    }

    fn show_level(&mut self, led: usize, pin: Color, level: u16) {
        if let Some(&led) = M::LEDS.get(led) {
            let channel = M::channel(led, pin);
            self.set_level(channel, level);
            M::unveil(self.wanted_mut(), channel);
        }
    }

    fn all_off(&mut self) {
        self.all_off();
    }
}

/// The chip that an LED of the whole run is on, and the LED's index there.
pub fn find<C: Chips>(chips: &mut C, led: usize) -> Result<(&mut dyn Picture, usize), RangeError> {
    let (chip, on_chip) = C::locate(led);
    match chips.get_mut::<dyn Picture>(chip) {
        Some(chip) if led < C::LED_COUNT => Ok((chip, on_chip)),
        _ => {
            let given = u32::try_from(led).unwrap_or(u32::MAX);
            Err(RangeError::new(
                "the LED index",
                given,
                0,
                C::LED_COUNT.saturating_sub(1) as u32,
            ))
        }
    }
}

pub fn for_each<C: Chips>(chips: &mut C, mut action: impl FnMut(&mut dyn Picture)) {
    for index in 0..C::CHIP_COUNT {
        if let Some(chip) = chips.get_mut::<dyn Picture>(index) {
            action(chip);
        }
    }
}

/// Takes one colour for each LED, and none after the iterator's first `None`.
pub fn fill<C: Chips>(chips: &mut C, colors: impl Iterator<Item = [u8; 3]>) {
    let mut colors = colors.fuse();
    for_each(chips, |chip| {
        for (led, rgb) in (0..chip.led_count()).zip(&mut colors) {
            chip.set_color(led, rgb);
        }
    });
}
