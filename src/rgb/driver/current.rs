//! A driver's current settings, as codes and in µA.

use super::Driver;
use crate::rgb::color::Color;
use crate::rgb::current_code::Code;
use crate::rgb::model::{Model, current_code};
use crate::{Microamps, Ohms, RangeError};

/// # Currents
impl<M: Model, B> Driver<M, B> {
    /// Sets a colour's current to the highest step whose typical current does not exceed `current`,
    /// and returns that typical current. `resistor` is the board's, on the RT1 or Iref_R pin.
    ///
    /// `color` names the chip's LEDR, LEDG or LEDB pins, whatever the
    /// [colour order](Self::set_color_order). With `ColorOrder::Grb`, `Color::Green` sets the
    /// current of the red LEDs.
    ///
    /// A current that the datasheet prints for a step means that step, although it is rounded.
    /// Only the LV52511MN's datasheet gives a formula for other resistors than its example. For
    /// the other chips the current is assumed to go as 1/R.
    ///
    /// Open-drain outputs ignore the setting, and so does an LV52511MN with a resistor for each
    /// colour: neither is then limited to `current`. The LV52511MN is held to its rating of 60 mA.
    /// With SVCC under 5 V the rating is 30 mA, which this cannot check; 23.2 kΩ or more keeps
    /// every step within it.
    ///
    /// # Errors
    ///
    /// If `current` is below the lowest step, above the highest or above the chip's rating, or if
    /// the resistor is too small for the chip.
    #[inline(always)]
    pub fn set_current(
        &mut self,
        color: Color,
        current: Microamps,
        resistor: Ohms,
    ) -> Result<Microamps, RangeError> {
        let code = M::ELECTRICAL.code_for(current, resistor)?;
        self.chip.set_current_code(color, code);
        M::ELECTRICAL.current(code, resistor)
    }

    /// The typical current of a lit constant-current output on the pins that `color` names, on a
    /// board with this resistor.
    ///
    /// # Errors
    ///
    /// If the resistor is too small for the chip.
    pub fn current(&self, color: Color, resistor: Ohms) -> Result<Microamps, RangeError> {
        M::ELECTRICAL.current(self.current_code(color).into(), resistor)
    }

    /// Sets the current of the LEDR, LEDG or LEDB pins by the datasheet's code, whatever the colour
    /// order.
    ///
    /// This checks no rating: with a small resistor, a high step exceeds the chip's.
    /// [`set_current`](Self::set_current) checks it, and [`estimate`](Self::estimate) does for the
    /// outputs that are lit.
    #[inline]
    pub fn set_current_code(&mut self, color: Color, code: M::CurrentCode) {
        self.chip.set_current_code(color, code.into());
    }

    /// The current code that was set for the pins that `color` names.
    pub fn current_code(&self, color: Color) -> M::CurrentCode {
        let code = current_code::<M>(self.chip.wanted(), color);
        code.try_into().unwrap_or(M::CurrentCode::MAX)
    }
}
