//! From a chip's wanted registers to those that it is to hold.

use super::curve::{Curve, FULL_LIGHT, PRODUCT_BITS, level};
use super::levels::{Levels, duties_mut, write_codes};
use super::scale::Scale;
use super::stage::{Allowance, Dimming, Share};
use super::steps::Steps;
use crate::rgb::Color;
use crate::rgb::engine::{Chip, Content, Sender, Staged, chip_view};
use crate::rgb::model::{Model, Order};

impl<M: Model> Chip<M> {
    /// Puts the registers that the chip is to hold next into `image`, a copy of the wanted ones.
    #[inline(never)]
    pub(crate) fn render<D: Dimming>(
        &self,
        image: &mut M::Image,
        dimming: &D,
        limit: Option<Allowance>,
    ) {
        let mut levels = Levels::of::<M>(self.cache.wanted());
        let allowance = limit.unwrap_or(Allowance::UNLIMITED);
        let is_undimmed = allowance.share.scale() == Scale::ONE && dimming.changes_nothing();
        // A limit clears the duties of dark outputs, so that it need not count them.
        if levels.off != 0 && (limit.is_some() || !is_undimmed) {
            levels.write_overridden::<M>(image, self.staged(), levels.off, &|_| 0);
        }
        if is_undimmed {
            return;
        }

        let (duties, steps) = (duties_mut::<M>(image), Steps::of::<M>());
        let factors = dimming.choose_steps(&mut levels, duties, self.color_order, steps, allowance);
        let rounding = match allowance.share {
            Share::Whole if D::IS_DIMMER => 1 << (PRODUCT_BITS - 1),
            _ => 0,
        };
        dimming.curve().apply(duties, &factors, rounding);
        write_codes::<M>(image, levels.codes);

        let full_on = levels.full_on & !levels.off;
        if full_on != 0 {
            levels.write_overridden::<M>(image, self.staged(), full_on, &|output| {
                level(
                    FULL_LIGHT,
                    Color::of_output(output).pick(&factors),
                    rounding,
                ) as u16
            });
        }
    }
}

/// A chip behind the output stage.
pub trait Rendered<D> {
    fn stage_rendered(&mut self, dimming: &D, limit: Option<Allowance>) -> Staged;

    fn is_flushed(&self, dimming: &D, limit: Option<Allowance>) -> bool;

    fn forget_dimming(&mut self);

    fn assume_flushed(&mut self, dimming: &D, limit: Option<Allowance>);
}

chip_view!(Rendered<D: Dimming>);

impl<M: Model, D: Dimming> Rendered<D> for Chip<M> {
    fn stage_rendered(&mut self, dimming: &D, limit: Option<Allowance>) -> Staged {
        if dimming.is_steady() {
            self.order.note_steady();
        }
        if self.holds_rendered_picture() {
            // The chip holds its picture already.
        } else if limit.is_none() && dimming.changes_nothing() {
            self.stage_wanted();
        } else {
            let mut image = *self.cache.wanted();
            self.render(&mut image, dimming, limit);
            self.stage_image(&mut image, Content::Dimmed);
        }
        Staged::of(self)
    }

    fn is_flushed(&self, dimming: &D, limit: Option<Allowance>) -> bool {
        let mut image = *self.cache.wanted();
        self.render(&mut image, dimming, limit);
        self.cache.is_sent() && image.as_ref() == self.staged()
    }

    fn forget_dimming(&mut self) {
        self.forget_dimming();
    }

    fn assume_flushed(&mut self, dimming: &D, limit: Option<Allowance>) {
        self.forget_dimming();
        // With nothing in doubt, staging holds nothing back.
        self.assume_sent();
        self.stage_rendered(dimming, limit);
        self.assume_sent();
    }
}
