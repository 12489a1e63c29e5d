//! What the board decides about a chip's outputs.

use core::num::NonZeroU32;

use crate::rgb::model::Spec;
use crate::{Microamps, Millivolts, Ohms, RangeError, lv52511mn};

/// The parts around one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Board {
    pub(super) resistors: [NonZeroU32; 3],
    pub(super) ignores_codes: bool,
    pub(super) output_voltages: [Millivolts; 3],
    pub(super) output_stage: OutputStage,
}

impl Board {
    /// A chip with constant-current outputs and `resistor` on its RT1 or Iref_R pin.
    ///
    /// `output_voltage` is what is left at a lit output: the LED supply less the LEDs' forward
    /// voltage. It matters only for the dissipation.
    ///
    /// # Errors
    ///
    /// If the resistor is 0 Ω.
    pub const fn new(resistor: Ohms, output_voltage: Millivolts) -> Result<Self, RangeError> {
        Self::checked([resistor; 3], Ohms(1), false, output_voltage)
    }

    /// An LV52511MN with a resistor on each of Iref_R, Iref_G and Iref_B. It then ignores its
    /// current codes and runs at the highest.
    ///
    /// # Errors
    ///
    /// If a resistor is 10 kΩ or less, which the datasheet forbids.
    pub const fn lv52511mn_with_resistors(
        resistors: [Ohms; 3],
        output_voltage: Millivolts,
    ) -> Result<Self, RangeError> {
        let least = lv52511mn::Model::CURRENT.least_resistor;
        Self::checked(resistors, least, true, output_voltage)
    }

    const fn checked(
        [Ohms(red), Ohms(green), Ohms(blue)]: [Ohms; 3],
        Ohms(least): Ohms,
        ignores_codes: bool,
        output_voltage: Millivolts,
    ) -> Result<Self, RangeError> {
        let smallest = min(red, min(green, blue));
        match (
            NonZeroU32::new(red),
            NonZeroU32::new(green),
            NonZeroU32::new(blue),
        ) {
            (Some(red), Some(green), Some(blue)) if smallest >= least => Ok(Self {
                resistors: [red, green, blue],
                ignores_codes,
                output_voltages: [output_voltage; 3],
                output_stage: OutputStage::ConstantCurrent,
            }),
            _ => Err(RangeError::new(
                "the resistor in Ω",
                smallest,
                least,
                u32::MAX,
            )),
        }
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
}

/// `Ord::min` is not `const`.
const fn min(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

/// The kind of outputs that the OUTSCT pin selects.
///
/// An open-drain output's current is set by its series resistor, so you give it, for the R, G and
/// B pins.
///
/// | OUTSCT | LV5235V | LV5237JA | LV5239TA, LV52511MN |
/// |---|---|---|---|
/// | low | `ConstantCurrent` | `ConstantCurrent` | `ConstantCurrent` |
/// | middle | `OpenDrain` | `Mixed`: LED 3 | `Mixed`: LEDs 7 and 8 |
/// | high | `Mixed`: LED 6 | `OpenDrain` | `OpenDrain` |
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

/// One [`Board`] for all chips alike, or an array with one for each chip. An array of the wrong
/// length is an error when the program is built. This trait is sealed.
pub trait Boards: ByChip {}

pub trait ByChip {
    /// `None` if it suits any number of chips.
    const LENGTH: Option<usize>;

    fn of_chip(&self, index: usize) -> Option<&Board>;
}

impl Boards for Board {}

impl ByChip for Board {
    const LENGTH: Option<usize> = None;

    fn of_chip(&self, _: usize) -> Option<&Board> {
        Some(self)
    }
}

impl<const N: usize> Boards for [Board; N] {}

impl<const N: usize> ByChip for [Board; N] {
    const LENGTH: Option<usize> = Some(N);

    fn of_chip(&self, index: usize) -> Option<&Board> {
        self.get(index)
    }
}
