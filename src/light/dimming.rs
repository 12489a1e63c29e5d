//! The dimmer's arithmetic: from levels to light, and from light to a current step and duties.
//!
//! *Light* is linear. It is counted as a level at the current that the user set, with
//! [`LIGHT_BITS`] bits after the point, so full on is 2¹⁵.

use super::gamma::{Gamma, LIGHT_BITS};
use super::levels::{Levels, Pins, multiply};
use super::scale::{Scale, wide_product};
use super::stage::{Allowance, DEMAND_BITS, Dimming, Rendered};
use crate::rgb::color::put_on_pins;
use crate::rgb::engine::{ChipList, Staged, Staging};
use crate::rgb::model::Electrical;
use crate::rgb::{Color, ColorOrder};

/// The light of duty 255.
const HIGHEST_DUTY: u32 = 255 << LIGHT_BITS;
/// The bits after the point in light times a gain.
const PRODUCT_BITS: u32 = LIGHT_BITS + Scale::BITS;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    /// Brightness times white balance, for red, green and blue light.
    pub gains: [Scale; 3],
    pub gamma: Gamma,
    pub duty_only: bool,
}

impl Settings {
    pub const NEUTRAL: Self = Self {
        gains: [Scale::ONE; 3],
        gamma: Gamma::LINEAR,
        duty_only: false,
    };

    fn gains_of_pins(&self, order: ColorOrder) -> [Scale; 3] {
        let mut gains = self.gains;
        put_on_pins(&mut gains, order.pins(), self.gains);
        gains
    }
}

impl Dimming for Settings {
    const IS_DIMMER: bool = true;

    fn changes_nothing(&self) -> bool {
        self.gamma.is_linear() && self.gains.iter().all(|&gain| gain == Scale::ONE)
    }

    fn demand(&self, leds: &[Pins], order: ColorOrder) -> [u32; 3] {
        let mut demand = self.gamma.sums(leds);
        for (light, gain) in demand.iter_mut().zip(&self.gains_of_pins(order)) {
            let dimmed = wide_product(*light, gain.get());
            *light = dimmed.div_ceil(1 << (PRODUCT_BITS - DEMAND_BITS)) as u32;
        }
        demand
    }

    fn dim(
        &self,
        levels: &mut Levels,
        order: ColorOrder,
        chip: &Electrical,
        allowance: Option<Allowance>,
    ) {
        let brightest = self.gamma.apply(levels.leds_mut());
        let gains = self.gains_of_pins(order);
        let steps_work = !self.duty_only && allowance.is_none_or(|it| it.steps_work);
        let mut factors = [0; 3];
        for &color in &Color::ALL {
            let gain = color.pick(&gains);
            let mut factor = allowance.map_or(gain, |it| gain.times(it.scale)).get();
            // A hardware fade follows a new duty slowly, and a new current at once.
            if steps_work && !color.pick(&levels.fades) {
                let light = (u32::from(color.pick(&brightest)) * factor).div_ceil(Scale::ONE.get());
                let code = color.pick_mut(&mut levels.codes);
                let ceiling = chip.step(*code);
                *code = lowest_step(chip, *code, light);
                // The duties make up for the lower current.
                factor = (factor * ceiling)
                    .checked_div(chip.step(*code))
                    .unwrap_or(0);
            }
            *color.pick_mut(&mut factors) = factor;
        }
        // A limit rounds down, to stay within its budget.
        let rounding = if allowance.is_some() {
            0
        } else {
            1 << (PRODUCT_BITS - 1)
        };
        // No product exceeds 2³¹, since each step carries the brightest output of its colour.
        multiply::<PRODUCT_BITS>(levels.leds_mut(), factors, rounding);
    }

    fn staging<C: ChipList>(&self) -> impl Staging<C> {
        self
    }
}

/// The lowest code, up to `ceiling`, at which a duty can give `light`.
fn lowest_step(chip: &Electrical, ceiling: u8, light: u32) -> u8 {
    let needed = chip.step(ceiling) * light;
    let lower = chip.steps.get(..ceiling.into()).unwrap_or(&[]);
    lower.partition_point(|&step| u32::from(step) * HIGHEST_DUTY < needed) as u8
}

impl<C: ChipList> Staging<C> for &Settings {
    fn stage(&mut self, chips: &mut C, index: usize) -> Option<Staged> {
        Some(
            chips
                .view_mut::<dyn Rendered<Settings>>(index)?
                .stage(self, None),
        )
    }
}
