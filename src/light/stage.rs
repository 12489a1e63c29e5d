//! The output stage, which turns the wanted registers into those that are staged.
//!
//! Every [`Leds`](super::Leds) has one [`Dimming`] and one [`Limit`]. Both are empty types unless a
//! wrapper supplies its own, so a program pays for neither unless it uses it.

use core::ops::Range;

use super::levels::{Levels, Scale, write_levels};
use crate::cache::Content;
use crate::rgb::Color;
use crate::rgb::engine::{AsWanted, Chip, ChipList, Staged, Staging, chip_view};
use crate::rgb::model::Model;

/// A demand counts levels with this many bits after the point.
pub const DEMAND_BITS: u32 = 7;

/// What a power limit allows one chip.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// The share of its light that the chip may show.
    pub scale: Scale,
    /// Whether every output of the chip follows its current code.
    pub steps_work: bool,
}

/// How a chip's wanted levels become currents and duties.
pub trait Dimming: Sized + Sync + 'static {
    const IS_DIMMER: bool;

    /// The sum of the levels that `leds` of one colour ask for, at the current that the user set.
    fn demand<M: Model>(&self, chip: &Chip<M>, color: Color, leds: Range<usize>) -> u32;

    /// The registers to stage, or `None` if they are the wanted ones.
    fn render<M: Model>(&self, chip: &Chip<M>, allowance: Option<Allowance>) -> Option<M::Image>;

    /// The staging of a flush that has no limit.
    fn staging<C: ChipList>(&self) -> impl Staging<C>;
}

/// Shows the levels as they were set, or under a limit with lower duties.
pub struct NoDimmer;

impl Dimming for NoDimmer {
    const IS_DIMMER: bool = false;

    fn demand<M: Model>(&self, chip: &Chip<M>, color: Color, leds: Range<usize>) -> u32 {
        Levels::<M>::new(chip.cache.wanted(), color).sum(leds) << DEMAND_BITS
    }

    fn render<M: Model>(&self, chip: &Chip<M>, allowance: Option<Allowance>) -> Option<M::Image> {
        let scale = allowance?.scale;
        let mut image = *chip.cache.wanted();
        for color in Color::ALL {
            let levels = Levels::<M>::new(chip.cache.wanted(), color);
            if scale != Scale::ONE || levels.off() != 0 {
                let level = |led| scale.of(levels.get(led));
                write_levels::<M>(&mut image, chip.staged(), color, level);
            }
        }
        Some(image)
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

/// A chip behind the output stage.
pub trait Rendered<D> {
    fn stage(&mut self, dimming: &D, allowance: Option<Allowance>) -> Staged;

    fn is_flushed(&self, dimming: &D, allowance: Option<Allowance>) -> bool;

    fn assume_sent(&mut self);
}

chip_view!(Rendered<D: Dimming>);

impl<M: Model, D: Dimming> Rendered<D> for Chip<M> {
    fn stage(&mut self, dimming: &D, allowance: Option<Allowance>) -> Staged {
        match dimming.render(self, allowance) {
            Some(image) => self.stage_image(image, Content::Other),
            None => self.stage_wanted(),
        }
        Staged::of(self)
    }

    fn is_flushed(&self, dimming: &D, allowance: Option<Allowance>) -> bool {
        match dimming.render(self, allowance) {
            Some(image) => self.cache.is_sent() && image.as_ref() == self.staged(),
            None => self.cache.is_flushed(),
        }
    }

    fn assume_sent(&mut self) {
        self.assume_sent();
    }
}
