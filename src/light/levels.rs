//! The levels of one colour's outputs: duties in 256ths, or 256 for full on.

use core::marker::PhantomData;
use core::ops::Range;

use crate::rgb::Color;
use crate::rgb::engine::FULL_ON;
use crate::rgb::model::{Model, Switches, duty_slot};

/// The highest level that each output of one colour can show with these registers.
pub struct Levels<'a, M: Model> {
    image: &'a M::Image,
    color: Color,
    pub switches: Switches,
    chip: PhantomData<M>,
}

impl<'a, M: Model> Levels<'a, M> {
    #[inline]
    pub fn new(image: &'a M::Image, color: Color) -> Self {
        Self {
            image,
            color,
            switches: M::switches(image.as_ref(), color),
            chip: PhantomData,
        }
    }

    /// A bit for each LED that is surely dark. One that is fading out starts at its duty.
    pub fn off(&self) -> u8 {
        self.switches.dark & !self.switches.fades
    }

    #[inline(always)]
    pub fn get(&self, led: usize) -> u16 {
        if self.off() >> led & 1 != 0 {
            0
        } else if self.switches.full_on >> led & 1 != 0 {
            FULL_ON
        } else {
            let duty = self.image.as_ref().get(duty_slot::<M>(led, self.color));
            duty.map_or(0, |&duty| duty.into())
        }
    }

    pub fn sum(&self, leds: Range<usize>) -> u32 {
        leds.map(|led| u32::from(self.get(led))).sum()
    }
}

/// Lowers each output of `color` to `level(led)`, which ends full-on unless that level is 256.
///
/// A dark output gets duty 0 too, so that no order of switches can show more than its level.
#[inline]
pub fn write_levels<M: Model>(
    image: &mut M::Image,
    staged: &[u8],
    color: Color,
    level: impl Fn(usize) -> u16,
) {
    let image = image.as_mut();
    let full_on = M::switches(image, color).full_on;
    for (index, &led) in M::LEDS.iter().enumerate() {
        let Ok(duty) = u8::try_from(level(index)) else {
            continue;
        };
        if full_on >> index & 1 != 0 {
            M::set_full_on(image, staged, M::channel(led, color), false);
        }
        if let Some(register) = image.get_mut(duty_slot::<M>(index, color)) {
            *register = duty;
        }
    }
}

/// A factor from 0 to 1, in 65,536ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scale(u32);

impl Scale {
    pub const BITS: u32 = 16;
    pub const ONE: Self = Self(1 << Self::BITS);

    /// `part` over `whole`, rounded down, and at most 1.
    ///
    /// A long division of 16 digits, since the compiler's 64-bit one takes more flash than the
    /// whole power limit.
    pub fn ratio(mut part: u64, whole: u64) -> Self {
        if part >= whole {
            return Self::ONE;
        }
        let mut digits = 0;
        for _ in 0..Self::BITS {
            (part, digits) = (part << 1, digits << 1);
            if part >= whole {
                (part, digits) = (part - whole, digits | 1);
            }
        }
        Self(digits)
    }

    /// The product of two factors that are given in 255ths.
    pub const fn of_255ths(a: u8, b: u8) -> Self {
        Self(((a as u32 * b as u32) << Self::BITS) / (255 * 255))
    }

    pub const fn get(self) -> u32 {
        self.0
    }

    /// Rounds down, as `of` does.
    pub fn times(self, other: Self) -> Self {
        Self(
            self.0
                .checked_mul(other.0)
                .map_or(self.0, |it| it >> Self::BITS),
        )
    }

    /// Rounds down, so that a sum of levels stays within its budget.
    pub fn of(self, level: u16) -> u16 {
        ((u32::from(level) * self.0) >> Self::BITS) as u16
    }
}

#[cfg(test)]
mod tests {
    use super::Scale;

    #[test]
    fn a_ratio_rounds_down_and_stops_at_one() {
        let ratios = [
            (0, 5),
            (1, 3),
            (1, 4),
            (65_535, 65_536),
            (7, 7),
            (9, 7),
            (0, 0),
        ];
        assert_eq!(
            ratios.map(|(part, whole)| Scale::ratio(part, whole).get()),
            [0, 21_845, 16_384, 65_535, 65_536, 65_536, 65_536]
        );
    }

    #[test]
    fn one_times_a_factor_is_that_factor() {
        let third = Scale::ratio(1, 3);
        assert_eq!(Scale::of_255ths(255, 255), Scale::ONE);
        assert_eq!(Scale::ONE.times(Scale::ONE), Scale::ONE);
        assert_eq!(
            [Scale::ONE.times(third), third.times(Scale::ONE)],
            [third; 2]
        );
    }
}
