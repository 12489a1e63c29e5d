//! Current settings, as codes and in µA.

use super::{Color, Driver, Model};
use crate::{Microamps, Microwatts, Ohms, RangeError};

/// A step of a chip's current setting, from 0 to `HIGHEST`.
///
/// Each chip's module has an alias with its range. Step 0 is the lowest current, not zero. Chips
/// with as many steps share the type, although a step is another current on each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct CurrentCode<const HIGHEST: u8>(u8);

impl<const HIGHEST: u8> CurrentCode<HIGHEST> {
    /// The lowest current, which a chip has after a reset.
    pub const MIN: Self = Self(0);
    /// The highest current.
    pub const MAX: Self = Self(HIGHEST);

    /// The step with this number.
    ///
    /// # Errors
    ///
    /// If the chip has no such step.
    pub const fn new(code: u8) -> Result<Self, RangeError> {
        if code <= HIGHEST {
            Ok(Self(code))
        } else {
            Err(RangeError::new(
                "the current code",
                code as u32,
                0,
                HIGHEST as u32,
            ))
        }
    }

    /// Like [`new`](Self::new), but checked when the program is built.
    pub const fn new_const<const CODE: u8>() -> Self {
        const { assert!(CODE <= HIGHEST, "the chip has no such current code") };
        Self(CODE)
    }

    /// The step's number.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The mask changes nothing, but lets the compiler drop the bitfield's overflow check.
    pub(crate) const fn into_bits(self) -> u8 {
        self.0 & HIGHEST
    }

    pub(crate) const fn from_bits(bits: u8) -> Self {
        Self(bits & HIGHEST)
    }
}

impl<const HIGHEST: u8> TryFrom<u8> for CurrentCode<HIGHEST> {
    type Error = RangeError;

    fn try_from(code: u8) -> Result<Self, RangeError> {
        Self::new(code)
    }
}

impl<const HIGHEST: u8> From<CurrentCode<HIGHEST>> for u8 {
    fn from(code: CurrentCode<HIGHEST>) -> u8 {
        code.get()
    }
}

pub trait Code: Copy + core::fmt::Debug + Eq + Into<u8> + TryFrom<u8, Error = RangeError> {
    const HIGHEST: u8;
    const MAX: Self;
}

impl<const HIGHEST: u8> Code for CurrentCode<HIGHEST> {
    const HIGHEST: u8 = HIGHEST;
    const MAX: Self = Self::MAX;
}

/// A chip's electrical figures.
pub struct CurrentFacts {
    /// The most that a constant-current output may carry.
    pub rating: Microamps,
    /// Where the datasheet gives a limit of its own.
    pub least_resistor: Ohms,
    /// How many LEDs, counted from the last, are open drain in the mixed OUTSCT mode.
    pub mixed_open_drain_leds: u8,
    /// The typical on-resistance of the other LEDs' outputs, and of those.
    pub on_resistance: (Ohms, Ohms),
    /// At 25 °C.
    pub dissipation_limit: Microwatts,
}

impl<M: Model, B> Driver<M, B> {
    /// Sets the current of the outputs in one colour's bank, by the datasheet's code.
    ///
    /// Open-drain outputs ignore it, and so does an LV52511MN with a resistor for each colour.
    pub fn set_current_code(&mut self, color: Color, code: M::CurrentCode) {
        M::set_current_code(self.chip.wanted_mut(), color, code);
    }

    /// The current code that was set for a colour.
    pub fn current_code(&self, color: Color) -> M::CurrentCode {
        M::current_code(self.chip.wanted(), color)
    }

    /// Sets a colour's current to the highest step that does not exceed `current`, and returns
    /// that step's typical current. `resistor` is the board's, on the RT1 or Iref_R pin.
    ///
    /// Only the LV52511MN's datasheet gives a formula for other resistors than its example. For
    /// the other chips the current is assumed to go as 1/R.
    ///
    /// The LV52511MN is held to its rating of 60 mA. With SVCC under 5 V the rating is 30 mA, which
    /// the driver cannot check.
    ///
    /// # Errors
    ///
    /// If `current` is below the lowest step, above the highest or above the chip's rating, or if
    /// the resistor is too small for the chip.
    pub fn set_current(
        &mut self,
        color: Color,
        current: Microamps,
        resistor: Ohms,
    ) -> Result<Microamps, RangeError> {
        let lowest = current_at::<M>(0, resistor)?;
        let highest = current_at::<M>(M::CurrentCode::HIGHEST, resistor)?.min(M::CURRENT.rating);
        if current < lowest || current > highest {
            return Err(RangeError::new(
                "the current in µA",
                current.0,
                lowest.0,
                highest.0,
            ));
        }
        let mut code = M::CurrentCode::HIGHEST;
        while code > 0 && current_at::<M>(code, resistor)? > current {
            code -= 1;
        }
        self.set_current_code(color, code.try_into()?);
        current_at::<M>(code, resistor)
    }

    /// The typical current of a lit output of this colour, on a board with this resistor.
    ///
    /// # Errors
    ///
    /// If the resistor is too small for the chip.
    pub fn current(&self, color: Color, resistor: Ohms) -> Result<Microamps, RangeError> {
        current_at::<M>(self.current_code(color).into(), resistor)
    }
}

fn current_at<M: Model>(code: u8, resistor: Ohms) -> Result<Microamps, RangeError> {
    // Any smaller, and even the lowest step would exceed the rating.
    let by_rating = M::current_times_resistor(0).div_ceil(M::CURRENT.rating.0);
    let least = M::CURRENT.least_resistor.0.max(by_rating);
    match M::current_times_resistor(code).checked_div(resistor.0) {
        Some(current) if resistor.0 >= least => Ok(Microamps(current)),
        _ => Err(RangeError::new(
            "the resistor in Ω",
            resistor.0,
            least,
            u32::MAX,
        )),
    }
}
