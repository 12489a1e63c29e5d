//! The result of an estimate, for any of the five chips.

use crate::{Microamps, Microwatts};

/// What a picture typically draws once it is flushed and any fade is over.
///
/// It needs no bus, so a unit test can check a board's brightest picture:
///
/// ```
/// use lv52xx::lv52511mn::{Address, Color, CurrentCode, Lv52511mn};
/// use lv52xx::{Millivolts, Ohms, power::Board};
///
/// let mut chip = Lv52511mn::detached(Address::new_const::<0>());
/// for color in Color::ALL {
///     chip.set_current_code(color, CurrentCode::MAX);
/// }
/// chip.set_colors([[255; 3]; 8]);
///
/// // A 12 V supply and one 3 V LED leave 9 V at each output.
/// let board = Board::new(Ohms(27_000), Millivolts(9000)).unwrap();
/// let estimate = chip.estimate(&board);
/// assert!(estimate.exceeds_rating && estimate.exceeded.dissipation);
/// ```
///
/// # What it cannot see
///
/// - **The LED supply.** A board gives only the voltage at a lit output, but a dark output sees
///   nearly the whole supply. 48 V with fifteen 3 V LEDs passes, although an RGB chip's outputs
///   stand only 42 V.
/// - The range of the chip's own supply, SVCC, and the heat of the current drawn from it.
/// - Outputs that are dark in this picture, and the voltage at open-drain outputs.
/// - The temperature, and how far a real chip's current is above the typical one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Estimate {
    /// The current from the LED supply.
    pub supply_current: Microamps,
    /// The heat in the chip, or in all chips of a chain together: the sum of each output's current
    /// × voltage × duty.
    ///
    /// An open-drain output's voltage is that across its typical on-resistance. Its real heat can
    /// be twice as much, or 2.5 times on the LV5235V's LED 6.
    pub dissipation: Microwatts,
    /// Whether a chip's heat, an output's current or a resistor is beyond its rating.
    ///
    /// The output voltage does not count here, because a board that only serves a power limit may
    /// give any. `false` says nothing of [what an estimate cannot see](Self#what-it-cannot-see).
    pub exceeds_rating: bool,
    /// Which ratings are exceeded.
    pub exceeded: Ratings,
}

impl Estimate {
    pub(crate) const fn new(
        supply_current: Microamps,
        dissipation: Microwatts,
        exceeded: Ratings,
    ) -> Self {
        Self {
            supply_current,
            dissipation,
            exceeds_rating: exceeded.dissipation || exceeded.output_current || exceeded.resistor,
            exceeded,
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let (a, b) = (self.exceeded, other.exceeded);
        Self::new(
            Microamps(self.supply_current.0.saturating_add(other.supply_current.0)),
            Microwatts(self.dissipation.0.saturating_add(other.dissipation.0)),
            Ratings {
                dissipation: a.dissipation || b.dissipation,
                output_current: a.output_current || b.output_current,
                output_voltage: a.output_voltage || b.output_voltage,
                resistor: a.resistor || b.resistor,
            },
        )
    }
}

/// The datasheet's limits that an [`Estimate`] can see. Each is `true` if any chip breaks it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Ratings {
    /// A chip dissipates more than it may at 25 °C. A warmer or smaller board than the datasheet's
    /// allows less.
    pub dissipation: bool,
    /// A lit output carries too much current while it is on, however low its duty.
    pub output_current: bool,
    /// A lit constant-current output has too little voltage to regulate, so its LED is dimmer than
    /// estimated, or more voltage than it can stand. The RGB chips' range is 0.7 V to 42 V.
    ///
    /// **This does not check the LED supply,** which a dark output must stand too.
    pub output_voltage: bool,
    /// The resistor that sets the current is 10 kΩ or less on an LV52511MN. No other datasheet
    /// limits it.
    pub resistor: bool,
}
