//! What the board decides about a chip's outputs.

use crate::light::Divisor;
use crate::rgb::model::Spec;
use crate::{Microamps, Millivolts, Ohms, RangeError, lv52511mn};

/// The parts around one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Board {
    pub(crate) resistors: [Divisor; 3],
    pub(super) ignores_codes: bool,
    pub(crate) output_voltages: [Millivolts; 3],
    pub(super) output_stage: OutputStage,
    pub(super) chip_supply_is_under_5_volts: bool,
}

impl Board {
    /// Stands in until a chip's own board is known.
    pub(super) const PLACEHOLDER: Self = Self {
        resistors: [Divisor::ONE; 3],
        ignores_codes: false,
        output_voltages: [Millivolts(0); 3],
        output_stage: OutputStage::ConstantCurrent,
        chip_supply_is_under_5_volts: false,
    };

    /// A chip with constant-current outputs and `resistor` on its RT1 or Iref_R pin.
    ///
    /// `output_voltage` is what is left at a lit output: the LED supply less the LEDs' forward
    /// voltage. It sets the dissipation, and an RGB chip's output needs 0.7 V to regulate. The
    /// LV5230BG needs [up to 1.35 V](crate::lv5230bg::Lv5230bg::estimate).
    ///
    /// # Errors
    ///
    /// If the resistor is 0 Ω.
    pub const fn new(resistor: Ohms, output_voltage: Millivolts) -> Result<Self, RangeError> {
        // With `[resistor; 3]`, the compiler would leave the reciprocals to run time.
        Self::checked(
            [resistor, resistor, resistor],
            Ohms(1),
            false,
            output_voltage,
        )
    }

    /// Like [`new`](Self::new), but checked when the program is built.
    ///
    /// ```
    /// use lv52xx::{Millivolts, power::Board};
    ///
    /// const BOARD: Board = Board::new_const::<27_000>(Millivolts(1000));
    /// ```
    ///
    /// ```compile_fail,E0080
    /// lv52xx::power::Board::new_const::<0>(lv52xx::Millivolts(1000));
    /// ```
    pub const fn new_const<const OHMS: u32>(output_voltage: Millivolts) -> Self {
        const { assert!(OHMS > 0, "the resistor cannot be 0 Ω") };
        Self {
            resistors: [Divisor::new(OHMS); 3],
            output_voltages: [output_voltage; 3],
            ..Self::PLACEHOLDER
        }
    }

    /// An LV52511MN with a resistor on each of Iref_R, Iref_G and Iref_B. It then ignores its
    /// current codes and runs at the highest. To stay within its rating, each resistor needs
    /// 11.6 kΩ or more, or 23.2 kΩ with SVCC under 5 V.
    ///
    /// # Errors
    ///
    /// If a resistor is 10 kΩ or less, which the datasheet forbids.
    pub const fn lv52511mn_with_resistors(
        resistors: [Ohms; 3],
        output_voltage: Millivolts,
    ) -> Result<Self, RangeError> {
        let least = lv52511mn::Model::ELECTRICAL.least_resistor;
        Self::checked(resistors, least, true, output_voltage)
    }

    const fn checked(
        [Ohms(red), Ohms(green), Ohms(blue)]: [Ohms; 3],
        Ohms(least): Ohms,
        ignores_codes: bool,
        output_voltage: Millivolts,
    ) -> Result<Self, RangeError> {
        let smallest = min(red, min(green, blue));
        if smallest < least {
            return Err(RangeError::new(
                "the resistor in Ω",
                smallest,
                least,
                u32::MAX,
            ));
        }
        Ok(Self {
            resistors: [Divisor::new(red), Divisor::new(green), Divisor::new(blue)],
            ignores_codes,
            output_voltages: [output_voltage; 3],
            ..Self::PLACEHOLDER
        })
    }

    /// Gives the R, G and B pins an output voltage each, as their LEDs drop different voltages.
    #[must_use]
    pub const fn with_output_voltages(self, output_voltages: [Millivolts; 3]) -> Self {
        Self {
            output_voltages,
            ..self
        }
    }

    /// Says what the OUTSCT pin selects.
    #[must_use]
    pub const fn with_output_stage(self, output_stage: OutputStage) -> Self {
        Self {
            output_stage,
            ..self
        }
    }

    /// Gives the voltage on SVCC, which is otherwise taken to be 5 V or more. Under 5 V, an
    /// LV52511MN's outputs are rated 30 mA rather than 60 mA.
    #[must_use]
    #[doc(alias = "SVCC")]
    pub const fn with_chip_supply(self, svcc: Millivolts) -> Self {
        Self {
            chip_supply_is_under_5_volts: svcc.0 < 5000,
            ..self
        }
    }

    /// Whether every output follows its current code.
    pub(super) fn follows_current_codes(&self) -> bool {
        !self.ignores_codes && matches!(self.output_stage, OutputStage::ConstantCurrent)
    }
}

/// `Ord::min` is not `const`.
const fn min(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

/// The kind of outputs that the OUTSCT pin selects.
///
/// An open-drain output has no current limit, so each LED needs a series resistor. Give the current
/// that it sets, for the R, G and B pins: at most 100 mA, or 80 mA on the LV52511MN.
///
/// | OUTSCT | LV5235V | LV5237JA | LV5239TA, LV52511MN |
/// |---|---|---|---|
/// | low | `ConstantCurrent` | `ConstantCurrent` | `ConstantCurrent` |
/// | middle, or open | `OpenDrain` | `Mixed`: LED 3 | `Mixed`: LEDs 7 and 8 |
/// | high | `Mixed`: LED 6 | `OpenDrain` | `OpenDrain` |
///
/// An open pin is at the middle level on the LV5235V, and is assumed to be on the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "OUTSCT")]
pub enum OutputStage {
    /// All are constant current.
    ConstantCurrent,
    /// The last one or two LEDs are open drain, with these currents.
    Mixed([Microamps; 3]),
    /// All are open drain, with these currents.
    OpenDrain([Microamps; 3]),
}
