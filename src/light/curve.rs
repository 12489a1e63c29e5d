//! From duties to light, and the three loops over a chip's duties that need it.
//!
//! *Light* is linear. It is counted as a level at the current that the user set, with
//! [`LIGHT_BITS`] bits after the point.

use super::scale::Scale;

pub const LIGHT_BITS: u32 = 7;
/// The bits after the point in light times a [`Scale`].
pub const PRODUCT_BITS: u32 = LIGHT_BITS + Scale::BITS;
/// The light of duty 255.
pub const HIGHEST_DUTY: u32 = 255 << LIGHT_BITS;
/// The light of an output that is full on.
pub const FULL_LIGHT: u32 = 256 << LIGHT_BITS;

/// Each curve gets its own copy of the loops. They are out of line, and most take one colour at a
/// time, so that they fit the registers of a Cortex-M0.
///
/// `duties` are in register order: R1, G1, B1, R2 and so on.
pub trait Curve: Sync {
    fn light(&self, duty: u8) -> u32;

    /// The sum of the light of every third duty, from `first` on.
    #[inline(never)]
    fn sum(&self, duties: &[u8], first: usize) -> u32 {
        let (mut sum, mut at) = (0, first);
        while let Some(&duty) = duties.get(at) {
            (sum, at) = (sum + self.light(duty), at + 3);
        }
        sum
    }

    /// The most light of every third duty, from `first` on.
    #[inline(never)]
    fn brightest(&self, duties: &[u8], first: usize) -> u32 {
        let (mut most, mut at) = (0, first);
        while let Some(&duty) = duties.get(at) {
            (most, at) = (self.light(duty).max(most), at + 3);
        }
        most
    }

    /// Replaces each duty by its light times its colour's factor.
    #[inline(never)]
    fn apply(&self, mut duties: &mut [u8], &[red, green, blue]: &[u32; 3], rounding: u32) {
        while let [r, g, b, later @ ..] = duties {
            *r = level(self.light(*r), red, rounding) as u8;
            *g = level(self.light(*g), green, rounding) as u8;
            *b = level(self.light(*b), blue, rounding) as u8;
            duties = later;
        }
    }
}

/// The level that shows `light` times `factor`.
#[inline(always)]
pub fn level(light: u32, factor: u32, rounding: u32) -> u32 {
    (light * factor + rounding) >> PRODUCT_BITS
}

pub struct Linear;

impl Curve for Linear {
    #[inline(always)]
    fn light(&self, duty: u8) -> u32 {
        u32::from(duty) << LIGHT_BITS
    }
}

/// A [`Gamma`](super::Gamma)'s table.
impl Curve for [u16; 256] {
    #[inline(always)]
    fn light(&self, duty: u8) -> u32 {
        match self.get(usize::from(duty)) {
            // From 257ths of a duty step to 256ths, and then to the bits that light has.
            Some(&entry) if duty != 0 => {
                (u32::from(entry) - u32::from(entry >> 8)) >> (8 - LIGHT_BITS)
            }
            // Dark stays dark, whatever the table says.
            _ => 0,
        }
    }
}
