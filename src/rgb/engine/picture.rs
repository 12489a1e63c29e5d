//! A list of chips as one run of LEDs.

use super::chip::Chip;
use super::list::{ChipList, chip_view, for_each};
use crate::RangeError;
use crate::rgb::color::{ColorOrder, put_on_pins};
use crate::rgb::model::Model;

/// A chip's duties. An *output* is an index into them: R1, G1, B1, R2 and so on.
pub trait Picture {
    fn duties(&self) -> (&[u8], ColorOrder);

    fn duties_mut(&mut self) -> (&mut [u8], ColorOrder);

    fn set_color_order(&mut self, order: ColorOrder);
}

chip_view!(Picture);

impl<M: Model> Picture for Chip<M> {
    fn duties(&self) -> (&[u8], ColorOrder) {
        (self.duties(), self.color_order)
    }

    fn duties_mut(&mut self) -> (&mut [u8], ColorOrder) {
        let order = self.color_order;
        (self.duties_mut(), order)
    }

    fn set_color_order(&mut self, order: ColorOrder) {
        self.set_color_order(order);
    }
}

/// What can keep a chip's outputs from showing their duties.
pub trait Overrides {
    /// Ends full-on and whatever else overrides the duty of `output`.
    fn show_duty(&mut self, output: usize);

    fn all_off(&mut self);
}

chip_view!(Overrides);

impl<M: Model> Overrides for Chip<M> {
    fn show_duty(&mut self, output: usize) {
        if let Some(&channel) = M::CHANNELS.get(output) {
            self.end_full_on(channel);
            M::force_visible(self.wanted_mut(), channel);
        }
    }

    fn all_off(&mut self) {
        self.all_off();
    }
}

/// The chip that an LED of the whole run is on, and the LED's index there.
pub fn find(chips: &impl ChipList, led: usize) -> Result<(usize, usize), RangeError> {
    let beyond = || RangeError::index("the LED index", led, chips.count_leds());
    chips.locate_led(led).ok_or_else(beyond)
}

/// The chip that an output of the whole run is on, and the output's index there.
pub fn find_output(chips: &impl ChipList, output: usize) -> Result<(usize, usize), RangeError> {
    let beyond = || RangeError::index("the output index", output, 3 * chips.count_leds());
    let (chip, led) = chips.locate_led(output / 3).ok_or_else(beyond)?;
    Ok((chip, 3 * led + output % 3))
}

pub fn duty(chips: &impl ChipList, output: usize) -> Option<u8> {
    let (chip, output) = find_output(chips, output).ok()?;
    chips
        .view::<dyn Picture>(chip)?
        .duties()
        .0
        .get(output)
        .copied()
}

pub fn color(chips: &impl ChipList, led: usize) -> Option<[u8; 3]> {
    let (chip, led) = chips.locate_led(led)?;
    let (duties, order) = chips.view::<dyn Picture>(chip)?.duties();
    Some(order.by_light(*duties.get(3 * led..)?.first_chunk()?))
}

/// Sets the duties of the LED that [`find`] found.
pub fn set_color(chips: &mut impl ChipList, (chip, led): (usize, usize), rgb: [u8; 3]) {
    if let Some((duties, order)) = chips.view_mut::<dyn Picture>(chip).map(Picture::duties_mut) {
        if let Some(pins) = duties.get_mut(3 * led..).and_then(<[u8]>::first_chunk_mut) {
            put_on_pins(pins, order.pins(), rgb);
        }
    }
}

/// Takes one colour for each LED, and none after the iterator's first `None`.
pub fn set_colors(chips: &mut impl ChipList, mut colors: impl Iterator<Item = [u8; 3]>) {
    let mut index = 0;
    while let Some(chip) = chips.view_mut::<dyn Picture>(index) {
        let (mut duties, order) = chip.duties_mut();
        let places = order.pins();
        while let Some((pins, rest)) = duties.split_first_chunk_mut() {
            let Some(rgb) = colors.next() else { return };
            put_on_pins(pins, places, rgb);
            duties = rest;
        }
        index += 1;
    }
}

/// Like [`set_color`], and ends whatever overrides those duties.
pub fn show_color(chips: &mut impl ChipList, (chip, led): (usize, usize), rgb: [u8; 3]) {
    set_color(chips, (chip, led), rgb);
    if let Some(chip) = chips.view_mut::<dyn Overrides>(chip) {
        (3 * led..3 * led + 3).for_each(|output| chip.show_duty(output));
    }
}

/// Sets the duty of the output that [`find_output`] found, and ends whatever overrides it.
pub fn show_duty(chips: &mut impl ChipList, (chip, output): (usize, usize), duty: u8) {
    let picture = chips.view_mut::<dyn Picture>(chip);
    if let Some(register) = picture.and_then(|it| it.duties_mut().0.get_mut(output)) {
        *register = duty;
    }
    if let Some(chip) = chips.view_mut::<dyn Overrides>(chip) {
        chip.show_duty(output);
    }
}

/// Has every LED show `rgb`.
pub fn fill(chips: &mut impl ChipList, rgb: [u8; 3]) {
    set_colors(chips, core::iter::repeat(rgb));
    for index in 0..chips.count_chips() {
        let outputs = chips
            .view::<dyn Picture>(index)
            .map_or(0, |it| it.duties().0.len());
        if let Some(chip) = chips.view_mut::<dyn Overrides>(index) {
            (0..outputs).for_each(|output| chip.show_duty(output));
        }
    }
}

pub fn all_off(chips: &mut impl ChipList) {
    for_each::<dyn Overrides>(chips, |chip, _| chip.all_off());
}
