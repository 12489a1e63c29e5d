//! What chips draw before a flush, and the share of their next picture that a budget allows.

use crate::light::{Dimming, Scale, Share};

/// All figures are draws, in 256ths of a µA.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    /// The most that the chips can be drawing now.
    pub present: u64,
    /// The most that their next picture can draw before any limit, with its duties rounded down.
    pub demand: u64,
    /// The most that a dimmer adds to that, as it rounds each duty to the nearest.
    pub rounding: u64,
}

impl Survey {
    /// Whether the picture fits `budget` as it is without a limit.
    ///
    /// `unlimited_draw` gives the exact draw of a dimmer's own picture. That takes as long as
    /// dimming the picture, so it is asked only where the demand is too near the budget to tell.
    pub fn fits(&self, budget: u64, unlimited_draw: Option<impl FnOnce() -> u64>) -> bool {
        // A demand allows for currents that are rounded up, which adds less than a 64th.
        let may_fit = self.demand <= budget + budget / 64;
        self.demand + self.rounding <= budget
            || may_fit && unlimited_draw.is_some_and(|draw| draw() <= budget)
    }

    /// The share of one bus that has `budget` to itself.
    pub fn share<D: Dimming>(
        &self,
        budget: u64,
        dimming: &D,
        unlimited_draw: impl FnOnce() -> u64,
    ) -> Share {
        if self.fits(budget, D::IS_DIMMER.then_some(unlimited_draw)) {
            return Share::Whole;
        }
        let share = Share::Part(Scale::ratio(budget, self.demand));
        if dimming.is_steady() {
            share.steadied(dimming.highest_gain())
        } else {
            share
        }
    }

    /// The most that the next picture can draw at `share`.
    pub fn next_draw(&self, share: Share) -> u64 {
        match share {
            Share::Whole => self.demand + self.rounding,
            Share::Part(Scale::ONE) => self.demand,
            Share::Part(scale) => self.demand.div_ceil(1 << Scale::BITS) * u64::from(scale.get()),
        }
    }
}
