//! The dimmer's arithmetic: from levels to light, and from light to a current step.

use core::ops::Range;

use super::curve::{Curve, FULL_LIGHT, HIGHEST_DUTY, LIGHT_BITS};
use super::gamma::Gamma;
use super::levels::Levels;
use super::scale::Scale;
use super::stage::{Allowance, DEMAND_BITS, Dimming};
use super::steps::Steps;
use crate::rgb::ColorOrder;
use crate::rgb::model::{Outputs, bank};

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    /// Brightness times white balance, for red, green and blue light.
    pub gains: [Scale; 3],
    pub gamma: Gamma,
    pub duty_only: bool,
    pub steady: bool,
}

impl Settings {
    pub const NEUTRAL: Self = Self {
        gains: [Scale::ONE; 3],
        gamma: Gamma::LINEAR,
        duty_only: false,
        steady: false,
    };
}

impl Dimming for Settings {
    const IS_DIMMER: bool = true;

    fn changes_nothing(&self) -> bool {
        self.gamma.is_linear() && self.gains.iter().all(|&gain| gain == Scale::ONE)
    }

    fn is_steady(&self) -> bool {
        self.steady
    }

    fn highest_gain(&self) -> Scale {
        let [red, green, blue] = self.gains;
        red.max(green).max(blue)
    }

    fn curve(&self) -> &(impl Curve + ?Sized) {
        self.gamma.curve()
    }

    #[inline(never)]
    fn demand(&self, levels: &Levels<'_>, leds: Range<usize>, order: ColorOrder) -> [u32; 3] {
        let mut light = levels.light(leds, self.curve());
        for (pin, gain) in order.pins().iter().zip(&self.gains) {
            let light = pin.pick_mut(&mut light);
            *light = gain
                .of_rounded_up(*light)
                .div_ceil(1 << (LIGHT_BITS - DEMAND_BITS));
        }
        light
    }

    fn choose_steps(
        &self,
        levels: &mut Levels<'_>,
        lit_duties: &[u8],
        order: ColorOrder,
        steps: &Steps,
        allowance: Allowance,
    ) -> [u32; 3] {
        let fixed = if self.duty_only || !allowance.follows_current_codes {
            Outputs::MAX
        } else if self.steady {
            0
        } else {
            // A hardware fade follows a new duty slowly, and a new current at once.
            levels.fades
        };
        let (full_on, scale) = (levels.full_on & !levels.off, allowance.share.scale());
        let mut factors = [0; 3];
        for (&pin, gain) in order.pins().iter().zip(&self.gains) {
            let gain = gain.times(scale);
            *pin.pick_mut(&mut factors) = if fixed & bank(pin) != 0 {
                gain.get()
            } else {
                let light = if self.steady {
                    HIGHEST_DUTY
                } else if full_on & bank(pin) != 0 {
                    FULL_LIGHT
                } else {
                    self.curve().brightest(lit_duties, pin as usize)
                };
                steps.lower(pin.pick_mut(&mut levels.codes), light, gain)
            };
        }
        factors
    }
}
