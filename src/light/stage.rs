//! What the output stage is told: how to dim, and how much of the picture a power limit allows.

use core::ops::Range;

use super::curve::{Curve, Linear};
use super::levels::Levels;
use super::scale::Scale;
use super::steps::Steps;
use crate::rgb::ColorOrder;

/// A demand counts levels with this many bits after the point.
pub const DEMAND_BITS: u32 = 5;

/// How much of the picture fits a power limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Share {
    /// This much of the light, with every duty rounded down.
    Part(Scale),
    /// The picture as it is without a limit.
    Whole,
}

impl Share {
    pub const fn scale(self) -> Scale {
        match self {
            Self::Part(scale) => scale,
            Self::Whole => Scale::ONE,
        }
    }

    /// For a steady dimmer, a share that stays put while the picture changes a little. It makes the
    /// dimmer's `gain` a round number, so that a change of brightness does not move the light either.
    pub fn steadied(self, gain: Scale) -> Self {
        match self {
            Self::Part(scale) => Self::Part(scale.rounded_down_for(gain)),
            Self::Whole => self,
        }
    }
}

/// What a power limit allows one chip.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub share: Share,
    /// Whether every output of the chip follows its current code.
    pub follows_current_codes: bool,
}

impl Allowance {
    pub const UNLIMITED: Self = Self {
        share: Share::Whole,
        follows_current_codes: true,
    };
}

/// How a chip's wanted levels become the currents and duties that it shows.
pub trait Dimming: Sized + Sync + 'static {
    const IS_DIMMER: bool;

    /// Whether this, by itself, shows the levels as they were set.
    fn changes_nothing(&self) -> bool;

    /// Whether the current steps ignore the picture.
    fn is_steady(&self) -> bool {
        false
    }

    /// The highest of the colours' brightness times white balance.
    fn highest_gain(&self) -> Scale {
        Scale::ONE
    }

    fn curve(&self) -> &(impl Curve + ?Sized);

    /// For each colour, the levels that `leds` ask for at the current that was set.
    fn demand(&self, levels: &Levels<'_>, leds: Range<usize>, order: ColorOrder) -> [u32; 3];

    /// Lowers the codes of `levels` where that pays. Returns each colour's factor from light to the
    /// level that it is shown with, in 65,536ths. In `lit_duties`, dark outputs have duty 0.
    fn choose_steps(
        &self,
        levels: &mut Levels<'_>,
        lit_duties: &[u8],
        order: ColorOrder,
        steps: &Steps,
        allowance: Allowance,
    ) -> [u32; 3];
}

/// Shows the levels as they were set, or under a limit with lower duties.
pub struct NoDimmer;

impl Dimming for NoDimmer {
    const IS_DIMMER: bool = false;

    fn changes_nothing(&self) -> bool {
        true
    }

    fn curve(&self) -> &(impl Curve + ?Sized) {
        &Linear
    }

    fn demand(&self, levels: &Levels<'_>, leds: Range<usize>, _: ColorOrder) -> [u32; 3] {
        let [red, green, blue] = levels.sums(leds);
        [
            red << DEMAND_BITS,
            green << DEMAND_BITS,
            blue << DEMAND_BITS,
        ]
    }

    fn choose_steps(
        &self,
        _: &mut Levels<'_>,
        _: &[u8],
        _: ColorOrder,
        _: &Steps,
        allowance: Allowance,
    ) -> [u32; 3] {
        [allowance.share.scale().get(); 3]
    }
}
