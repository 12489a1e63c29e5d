//! What the board decides about a chip's outputs.

use core::num::NonZeroU32;

use crate::{Microamps, Millivolts, Ohms, RangeError};

/// The parts around one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Board {
    pub(super) resistors: [NonZeroU32; 3],
    pub(super) ignores_codes: bool,
    pub(super) output_voltages: [Millivolts; 3],
    pub(super) outputs: Outputs,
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
        match Self::lv52511mn_with_resistors([resistor; 3], output_voltage) {
            Ok(board) => Ok(Self {
                ignores_codes: false,
                ..board
            }),
            error => error,
        }
    }

    /// An LV52511MN with a resistor on each of Iref_R, Iref_G and Iref_B. It then ignores its
    /// current codes and runs at the highest.
    ///
    /// # Errors
    ///
    /// If a resistor is 0 Ω.
    pub const fn lv52511mn_with_resistors(
        [red, green, blue]: [Ohms; 3],
        output_voltage: Millivolts,
    ) -> Result<Self, RangeError> {
        match (
            NonZeroU32::new(red.0),
            NonZeroU32::new(green.0),
            NonZeroU32::new(blue.0),
        ) {
            (Some(red), Some(green), Some(blue)) => Ok(Self {
                resistors: [red, green, blue],
                ignores_codes: true,
                output_voltages: [output_voltage; 3],
                outputs: Outputs::ConstantCurrent,
            }),
            _ => Err(RangeError::new("the resistor in Ω", 0, 1, u32::MAX)),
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
    pub const fn with_outputs(self, outputs: Outputs) -> Self {
        Self { outputs, ..self }
    }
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
pub enum Outputs {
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
