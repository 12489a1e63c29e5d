//! Setting the currents of a whole list of chips.

use super::chip::Chip;
use super::list::{ChipList, chip_view, each, for_each};
use crate::rgb::color::Color;
use crate::rgb::model::{Electrical, Model};
use crate::{Microamps, Ohms, RangeError};

trait Currents {
    fn electrical(&self) -> &'static Electrical;

    fn set_current_code(&mut self, color: Color, code: u8);
}

chip_view!(Currents);

impl<M: Model> Currents for Chip<M> {
    fn electrical(&self) -> &'static Electrical {
        &M::ELECTRICAL
    }

    fn set_current_code(&mut self, color: Color, code: u8) {
        self.set_current_code(color, code);
    }
}

/// Changes every chip, or none.
pub fn set_currents(
    chips: &mut impl ChipList,
    currents: [Microamps; 3],
    resistor: Ohms,
) -> Result<(), RangeError> {
    for chip in each::<dyn Currents>(chips) {
        for current in currents {
            chip.electrical().code_for(current, resistor)?;
        }
    }
    for_each::<dyn Currents>(chips, |chip, _| {
        for &color in &Color::ALL {
            if let Ok(code) = chip.electrical().code_for(color.pick(&currents), resistor) {
                chip.set_current_code(color, code);
            }
        }
    });
    Ok(())
}
