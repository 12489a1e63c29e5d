//! The output stage, which turns the wanted registers into those that are staged.
//!
//! Every [`Leds`](super::Leds) has one [`Dimming`] and one [`Limit`]. Both are empty types unless a
//! wrapper supplies its own, so a program pays for neither unless it uses it.

use super::levels::{Levels, Pins, multiply, sums};
use super::scale::Scale;
use crate::rgb::engine::{AsWanted, Chip, ChipList, Content, Staged, Staging, chip_view};
use crate::rgb::model::{Electrical, Model};
use crate::rgb::{Color, ColorOrder};

/// A demand counts levels with this many bits after the point.
pub const DEMAND_BITS: u32 = 5;

/// What a power limit allows one chip.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// The share of its light that the chip may show.
    pub scale: Scale,
    /// Whether every output of the chip follows its current code.
    pub steps_work: bool,
}

/// How a chip's wanted levels become the currents and duties that it shows.
pub trait Dimming: Sized + Sync + 'static {
    const IS_DIMMER: bool;

    /// Whether this, by itself, shows the levels as they were set.
    fn changes_nothing(&self) -> bool;

    /// For each colour, the sum of the levels that `leds` ask for at the current that was set.
    fn demand(&self, leds: &[Pins], order: ColorOrder) -> [u32; 3];

    fn dim(
        &self,
        levels: &mut Levels,
        order: ColorOrder,
        chip: &Electrical,
        allowance: Option<Allowance>,
    );

    /// The staging of a flush that has no limit.
    fn staging<C: ChipList>(&self) -> impl Staging<C>;
}

/// Shows the levels as they were set, or under a limit with lower duties.
pub struct NoDimmer;

impl Dimming for NoDimmer {
    const IS_DIMMER: bool = false;

    fn changes_nothing(&self) -> bool {
        true
    }

    fn demand(&self, leds: &[Pins], _: ColorOrder) -> [u32; 3] {
        let [red, green, blue] = sums(leds);
        [
            red << DEMAND_BITS,
            green << DEMAND_BITS,
            blue << DEMAND_BITS,
        ]
    }

    fn dim(
        &self,
        levels: &mut Levels,
        _: ColorOrder,
        _: &Electrical,
        allowance: Option<Allowance>,
    ) {
        if let Some(Allowance { scale, .. }) = allowance {
            // Rounded down, so that the sum stays within the budget.
            multiply::<{ Scale::BITS }>(levels.leds_mut(), [scale.get(); 3], 0);
        }
    }

    fn staging<C: ChipList>(&self) -> impl Staging<C> {
        AsWanted
    }
}

/// A limit on what all the chips together may show.
pub trait Limit {
    const IS_SET: bool;

    /// The share of the picture that fits.
    fn scale(&self, chips: &impl ChipList, dimming: &impl Dimming) -> Scale;

    /// What the chip at `index` is allowed at that share.
    fn allowance(&self, scale: Scale, index: usize) -> Option<Allowance>;

    fn staging<'a, C: ChipList>(&'a self, dimming: &'a impl Dimming) -> impl Staging<C>;
}

pub struct NoLimit;

impl Limit for NoLimit {
    const IS_SET: bool = false;

    fn scale(&self, _: &impl ChipList, _: &impl Dimming) -> Scale {
        Scale::ONE
    }

    fn allowance(&self, _: Scale, _: usize) -> Option<Allowance> {
        None
    }

    fn staging<'a, C: ChipList>(&'a self, dimming: &'a impl Dimming) -> impl Staging<C> {
        dimming.staging()
    }
}

impl<M: Model> Chip<M> {
    /// The levels that the chip is to show next.
    #[inline(always)]
    pub(crate) fn next_levels(
        &self,
        dimming: &impl Dimming,
        allowance: Option<Allowance>,
    ) -> Levels {
        let mut levels = Levels::of::<M>(self.cache.wanted());
        if !is_undimmed(dimming, allowance) {
            // A full-on output that is dimmed goes back to the mode that it had, which may fade.
            for &color in &Color::ALL {
                let full_on = M::switches(self.wanted(), color).full_on;
                if full_on != 0 && M::switches(self.staged(), color).fades & full_on != 0 {
                    *color.pick_mut(&mut levels.fades) = true;
                }
            }
            dimming.dim(&mut levels, self.color_order, &M::ELECTRICAL, allowance);
        }
        levels
    }

    /// Whether the wanted registers can be staged as they are. A limit clears the duties of dark
    /// outputs, so that it need not count them.
    fn shows_as_wanted(&self, dimming: &impl Dimming, allowance: Option<Allowance>) -> bool {
        let has_dark_output = |color| M::switches(self.wanted(), color).off() != 0;
        is_undimmed(dimming, allowance)
            && !(allowance.is_some() && Color::ALL.into_iter().any(has_dark_output))
    }

    /// Puts the registers that the chip is to hold next into `image`, a copy of the wanted ones.
    fn render(&self, image: &mut M::Image, dimming: &impl Dimming, allowance: Option<Allowance>) {
        if !self.shows_as_wanted(dimming, allowance) {
            self.next_levels(dimming, allowance)
                .write_to::<M>(image, self.staged());
        }
    }

    pub(crate) fn stage_dimmed(&mut self, dimming: &impl Dimming, allowance: Option<Allowance>) {
        if allowance.is_none() && dimming.changes_nothing() {
            return self.stage_wanted();
        }
        let mut image = *self.cache.wanted();
        self.render(&mut image, dimming, allowance);
        self.stage_image(&mut image, Content::Dimmed);
    }
}

fn is_undimmed(dimming: &impl Dimming, allowance: Option<Allowance>) -> bool {
    dimming.changes_nothing() && allowance.is_none_or(|it| it.scale == Scale::ONE)
}

/// A chip behind the output stage.
pub trait Rendered<D> {
    fn stage(&mut self, dimming: &D, allowance: Option<Allowance>) -> Staged;

    fn is_flushed(&self, dimming: &D, allowance: Option<Allowance>) -> bool;

    fn assume_sent(&mut self);
}

chip_view!(Rendered<D: Dimming>);

impl<M: Model, D: Dimming> Rendered<D> for Chip<M> {
    fn stage(&mut self, dimming: &D, allowance: Option<Allowance>) -> Staged {
        self.stage_dimmed(dimming, allowance);
        Staged::of(self)
    }

    fn is_flushed(&self, dimming: &D, allowance: Option<Allowance>) -> bool {
        let mut image = *self.cache.wanted();
        self.render(&mut image, dimming, allowance);
        self.cache.is_sent() && image.as_ref() == self.staged()
    }

    fn assume_sent(&mut self) {
        self.assume_sent();
    }
}
