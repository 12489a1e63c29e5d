//! Curves from the values that are set to linear light.

use core::fmt;

use super::levels::Pins;

/// Light is counted in levels, with this many bits after the point.
pub const LIGHT_BITS: u32 = 7;

/// How a [`Dimmer`](crate::Dimmer) turns a value from 0 to 255 into light.
///
/// ```
/// use lv52xx::Gamma;
///
/// static SQUARE: [u16; 256] = {
///     let (mut table, mut value) = ([0; 256], 0);
///     while value < 256 {
///         table[value] = (value * value * 65_535 / (255 * 255)) as u16;
///         value += 1;
///     }
///     table
/// };
/// let gamma = Gamma::from_table(&SQUARE);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Gamma {
    table: Option<&'static [u16; 256]>,
}

impl Gamma {
    /// Light in proportion to the value, as without a dimmer.
    pub const LINEAR: Self = Self { table: None };

    /// The value is CIE 1976 lightness, so equal steps look equal. Its table takes 512 B of flash.
    pub const CIE: Self = Self::from_table(&CIE_TABLE);

    /// Your own curve: the light of each value, where 65,535 is that of duty 255. To use a table
    /// of bytes, multiply each by 257. Value 0 is dark, whatever the table says.
    pub const fn from_table(table: &'static [u16; 256]) -> Self {
        Self { table: Some(table) }
    }

    pub(super) const fn is_linear(self) -> bool {
        self.table.is_none()
    }

    /// The entries for values from 1 up, or none if the curve is linear.
    fn entries(self) -> &'static [u16] {
        self.table.map_or(&[], |[_, rest @ ..]| rest)
    }

    /// The sum of each colour's light.
    #[inline(never)]
    pub(super) fn sums(self, leds: &[Pins]) -> [u32; 3] {
        let table = self.entries();
        let (mut red, mut green, mut blue) = (0, 0, 0);
        for &[r, g, b] in leds {
            red += u32::from(light(table, r));
            green += u32::from(light(table, g));
            blue += u32::from(light(table, b));
        }
        [red, green, blue]
    }

    /// Turns levels into light, and returns each colour's brightest.
    #[inline(never)]
    pub(super) fn apply(self, leds: &mut [Pins]) -> Pins {
        let table = self.entries();
        let (mut red, mut green, mut blue) = (0, 0, 0);
        for [r, g, b] in leds {
            (*r, *g, *b) = (light(table, *r), light(table, *g), light(table, *b));
            (red, green, blue) = (red.max(*r), green.max(*g), blue.max(*b));
        }
        [red, green, blue]
    }

    fn name(self) -> &'static str {
        match self.table {
            None => "Gamma::LINEAR",
            Some(_) => "Gamma(table)",
        }
    }
}

/// The light of a level. Outside the table it is linear, so dark stays dark and full on full on.
#[inline(always)]
fn light(table: &[u16], level: u16) -> u16 {
    match table.get(usize::from(level).wrapping_sub(1)) {
        // From 257ths of a duty step to 256ths, and then to the bits that light has.
        Some(&entry) => (entry - (entry >> 8)) >> (8 - LIGHT_BITS),
        None => level << LIGHT_BITS,
    }
}

static CIE_TABLE: [u16; 256] = {
    let mut table = [0; 256];
    let (mut rest, mut value): (&mut [u16], u64) = (&mut table, 0);
    while let [entry, later @ ..] = rest {
        // Lightness L is 100 × value / 255. Light is L × 27 / 24,389 up to L = 8, and
        // ((L + 16) / 116)³ above.
        let (light, whole) = if 100 * value <= 8 * 255 {
            (100 * value * 27, 255 * 24_389)
        } else {
            ((100 * value + 16 * 255).pow(3), (116_u64 * 255).pow(3))
        };
        *entry = ((light * u16::MAX as u64 + whole / 2) / whole) as u16;
        (rest, value) = (later, value + 1);
    }
    table
};

impl fmt::Debug for Gamma {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Gamma {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str}", self.name());
    }
}
