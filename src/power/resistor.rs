//! A resistor that can be divided by quickly.

use crate::light::wide_product;

/// A limit divides by a resistor a dozen times for each chip, and a Cortex-M0 has no instruction
/// for that. So the reciprocal is worked out once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Resistor {
    pub ohms: u32,
    /// In units of 2⁻³², rounded down.
    reciprocal: u32,
}

impl Resistor {
    pub const fn new(ohms: u32) -> Option<Self> {
        match u32::MAX.checked_div(ohms) {
            Some(reciprocal) => Some(Self { ohms, reciprocal }),
            None => None,
        }
    }

    /// `a` times `b` over the resistance, rounded up. Both must be below 2¹⁵.
    #[inline]
    pub fn divide(self, a: u32, b: u32) -> u32 {
        let ratio = (wide_product(self.reciprocal, b) >> 16) as u32;
        // This is too low by less than two.
        let mut quotient = (wide_product(ratio, a) >> 16) as u32;
        while quotient * self.ohms < a * b {
            quotient += 1;
        }
        quotient
    }
}

#[cfg(test)]
mod tests {
    use super::Resistor;

    #[test]
    fn it_divides_exactly() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let ohms = (rng.u32(..) >> rng.u32(..32)).max(1);
            let (a, b) = (rng.u32(..1 << 15), rng.u32(..1 << 15));
            let quotient = Resistor::new(ohms).map(|it| it.divide(a, b));
            assert_eq!(quotient, Some((a * b).div_ceil(ohms)), "{a} × {b} / {ohms}");
        }
        assert_eq!(
            Resistor::new(27_000).map(|it| it.divide(750, 27_000)),
            Some(750)
        );
        assert_eq!(Resistor::new(0), None);
    }
}
