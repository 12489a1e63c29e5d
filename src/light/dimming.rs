//! The dimmer's arithmetic: from levels to light, and from light to a current step and duties.
//!
//! *Light* is linear. It is counted as a level at the current that the user set, with
//! [`DEMAND_BITS`] bits after the point, so full on is 2¹⁵.

use core::ops::Range;

use super::gamma::Gamma;
use super::levels::{Levels, Scale, write_levels};
use super::stage::{Allowance, DEMAND_BITS, Dimming, NoDimmer, Rendered};
use crate::rgb::Color;
use crate::rgb::engine::{Chip, ChipList, Staged, Staging};
use crate::rgb::model::{Model, current_code, set_current_code};

/// The light of duty 255.
const HIGHEST_DUTY: u32 = 255 << DEMAND_BITS;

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

    fn changes_nothing(&self) -> bool {
        self.gains == Self::NEUTRAL.gains && self.gamma.is_linear()
    }

    /// The gain of whichever colour of light the chip has on `pin`.
    fn gain<M: Model>(&self, chip: &Chip<M>, pin: Color) -> Scale {
        pin.pick(chip.color_order.onto_pins(self.gains))
    }

    fn render_bank<M: Model>(
        &self,
        chip: &Chip<M>,
        image: &mut M::Image,
        color: Color,
        allowance: Option<Allowance>,
    ) {
        let levels = Levels::<M>::new(chip.cache.wanted(), color);
        let gain = self.gain(chip, color);
        let gain = allowance.map_or(gain, |it| gain.times(it.scale)).get();
        let (mut lights, mut brightest) = ([0; 8], 0);
        for (led, light) in lights.iter_mut().enumerate().take(M::LEDS.len()) {
            *light = self.gamma.light(levels.get(led));
            brightest = brightest.max(*light);
        }

        let ceiling = current_code::<M>(chip.wanted(), color);
        // A hardware fade follows a new duty slowly, and a new current at once.
        let may_step = !self.duty_only
            && allowance.is_none_or(|it| it.steps_work)
            && levels.switches.fades == 0;
        let code = if may_step {
            lowest_step::<M>(ceiling, (brightest * gain).div_ceil(Scale::ONE.get()))
        } else {
            ceiling
        };
        set_current_code::<M>(image.as_mut(), color, code);

        // The duties make up for the lower current. No product exceeds 2³¹, as the step carries
        // the brightest output.
        let factor = (gain * M::ELECTRICAL.step(ceiling)).checked_div(M::ELECTRICAL.step(code));
        let (factor, bits) = (factor.unwrap_or(0), Scale::BITS + DEMAND_BITS);
        // A limit rounds down, to stay within its budget.
        let rounding = if allowance.is_some() {
            0
        } else {
            1 << (bits - 1)
        };
        write_levels::<M>(image, chip.staged(), color, |led| {
            let light = lights.get(led).copied().unwrap_or(0);
            ((light * factor + rounding) >> bits) as u16
        });
    }
}

/// The lowest code, up to `ceiling`, at which a duty can give `light`.
fn lowest_step<M: Model>(ceiling: u8, light: u32) -> u8 {
    let needed = M::ELECTRICAL.step(ceiling) * light;
    let lower = M::ELECTRICAL.steps.get(..ceiling.into()).unwrap_or(&[]);
    lower.partition_point(|&step| u32::from(step) * HIGHEST_DUTY < needed) as u8
}

impl Dimming for Settings {
    const IS_DIMMER: bool = true;

    fn demand<M: Model>(&self, chip: &Chip<M>, color: Color, leds: Range<usize>) -> u32 {
        let levels = Levels::<M>::new(chip.cache.wanted(), color);
        let light: u32 = leds.map(|led| self.gamma.light(levels.get(led))).sum();
        let dimmed = u64::from(light) * u64::from(self.gain(chip, color).get());
        dimmed.div_ceil(Scale::ONE.get().into()) as u32
    }

    fn render<M: Model>(&self, chip: &Chip<M>, allowance: Option<Allowance>) -> Option<M::Image> {
        if self.changes_nothing() && allowance.is_none_or(|it| it.scale == Scale::ONE) {
            return NoDimmer.render(chip, allowance);
        }
        let mut image = *chip.cache.wanted();
        for color in Color::ALL {
            self.render_bank(chip, &mut image, color, allowance);
        }
        Some(image)
    }

    fn staging<C: ChipList>(&self) -> impl Staging<C> {
        self
    }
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
