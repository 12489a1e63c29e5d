//! Fractions, in integers that suit a small processor.

/// A factor from 0 to 1, in 65,536ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scale(u32);

impl Scale {
    pub const BITS: u32 = 16;
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1 << Self::BITS);

    /// `part` over `whole`, rounded down, and at most 1.
    ///
    /// A long division of 16 digits, since the compiler's 64-bit one takes more code than the
    /// whole power limit.
    #[inline(never)]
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

    /// The product of a factor in 65,535ths and one in 255ths, rounded down.
    pub const fn of_fractions(fine: u16, coarse: u8) -> Self {
        let product = fine as u32 * coarse as u32;
        // The sum is the product times 65,536 over 65,535, without the overflow.
        Self((product + product / 65_535) / 255)
    }

    /// The least factor that gives the same product with `gain` as this one does, once that product
    /// is rounded down to six significant bits. That loses 3 % at most. It is always below 1.
    pub fn rounded_down_for(self, gain: Self) -> Self {
        let (product, mut dropped) = (gain.times(self.min(Self(Self::ONE.0 - 1))).0, 0);
        while product >> dropped >= 1 << 6 {
            dropped += 1;
        }
        let rounded = u64::from(product >> dropped << dropped) << Self::BITS;
        let whole = u64::from(gain.0) << Self::BITS;
        // A ratio rounds down, and this one has to round up.
        Self(
            rounded
                .checked_sub(1)
                .map_or(0, |less| Self::ratio(less, whole).0 + 1),
        )
    }

    pub const fn get(self) -> u32 {
        self.0
    }

    /// Rounds down.
    pub fn times(self, other: Self) -> Self {
        Self(self.of(other.0, 0))
    }

    pub fn of_rounded_up(self, number: u32) -> u32 {
        self.of(number, Self::ONE.0 - 1)
    }

    /// Multiplies each half of `number` apart, so that no product overflows.
    #[inline(always)]
    fn of(self, number: u32, rounding: u32) -> u32 {
        (number >> Self::BITS) * self.0 + (((number & 0xFFFF) * self.0 + rounding) >> Self::BITS)
    }
}

/// `a` times `b`, where `b` is at most 2¹⁶. A Cortex-M0 takes four times as long over a full
/// 64-bit product.
#[inline]
pub fn wide_product(a: u32, b: u32) -> u64 {
    (u64::from((a >> 16) * b) << 16) + u64::from((a & 0xFFFF) * b)
}

/// A number with its reciprocal. The output stage divides a dozen times for each chip, and a
/// Cortex-M0 has no instruction for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Divisor {
    value: u32,
    /// In units of 2⁻³², rounded down.
    reciprocal: u32,
}

impl Divisor {
    pub const ONE: Self = Self::new(1);

    /// 0 counts as 1.
    pub const fn new(value: u32) -> Self {
        let value = if value == 0 { 1 } else { value };
        Self {
            value,
            reciprocal: u32::MAX / value,
        }
    }

    pub const fn get(self) -> u32 {
        self.value
    }

    /// Rounds down.
    #[inline(always)]
    pub fn divide(self, number: u32) -> u32 {
        let halves = |word: u32| (word >> 16, word & 0xFFFF);
        let ((high, low), (by_high, by_low)) = (halves(number), halves(self.reciprocal));
        // This is too low by less than five.
        let mut quotient = high * by_high + ((high * by_low) >> 16) + ((low * by_high) >> 16);
        while number - quotient * self.value >= self.value {
            quotient += 1;
        }
        quotient
    }

    #[inline(always)]
    pub fn divide_up(self, number: u32) -> u32 {
        number
            .checked_sub(1)
            .map_or(0, |less| self.divide(less) + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::{Divisor, Scale, wide_product};

    #[test]
    fn a_divisor_divides_exactly() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut any = || match rng.u8(..8) {
            0 => 0,
            1 => u32::MAX,
            _ => rng.u32(..) >> rng.u32(..32),
        };
        for _ in 0..50_000 {
            let (number, by) = (any(), any().max(1));
            let divisor = Divisor::new(by);
            assert_eq!(divisor.divide(number), number / by, "{number} / {by}");
            assert_eq!(
                divisor.divide_up(number),
                number.div_ceil(by),
                "{number} / {by}"
            );
        }
    }

    #[test]
    fn a_wide_product_is_exact_at_its_limits() {
        for (a, b) in [
            (u32::MAX, 1 << 16),
            (0x1234_5678, 0x9ABC),
            (0xFFFF, 0xFFFF),
            (7, 0),
        ] {
            assert_eq!(wide_product(a, b), u64::from(a) * u64::from(b));
        }
    }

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
    fn a_product_of_fractions_is_exact() {
        for fine in (0..=u16::MAX).step_by(257).chain([1, 1966, 65_534]) {
            for coarse in 0..=u8::MAX {
                let exact = (u64::from(fine) * u64::from(coarse) * 65_536) / (65_535 * 255);
                assert_eq!(u64::from(Scale::of_fractions(fine, coarse).get()), exact);
            }
        }
    }

    #[test]
    fn a_rounded_factor_is_no_higher_and_keeps_six_bits_of_the_product() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut any = || Scale(rng.u32(..70_000).min(65_536) >> rng.u32(..3));
            let (scale, gain) = (any(), any());
            let rounded = scale.rounded_down_for(gain);
            let (before, after) = (gain.times(scale).get(), gain.times(rounded).get());
            assert!(rounded <= scale && rounded < Scale::ONE);
            assert!(after >> after.trailing_zeros().min(16) < 64, "{after}");
            assert!(33 * (after + 1) >= 32 * before, "{before} to {after}");
        }
    }

    #[test]
    fn one_times_a_factor_is_that_factor() {
        let third = Scale::ratio(1, 3);
        assert_eq!(Scale::of_fractions(65_535, 255), Scale::ONE);
        assert_eq!(Scale::ONE.times(Scale::ONE), Scale::ONE);
        assert_eq!(
            [Scale::ONE.times(third), third.times(Scale::ONE)],
            [third; 2]
        );
    }
}
