//! The result of an estimate, for any of the five chips.

use crate::{Microamps, Microwatts};

/// What a picture draws once it is flushed and any fade is over.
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
    /// give any. `false` says nothing of what a board does not describe, such as the temperature.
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
    pub output_voltage: bool,
    /// The resistor that sets the current is smaller than the datasheet allows.
    pub resistor: bool,
}
