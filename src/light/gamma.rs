//! Curves from the values that are set to linear light.

use core::fmt;

use super::curve::{Curve, Linear};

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

    /// The value is CIE 1976 lightness, so equal steps look equal. Its table takes 512 B.
    pub const CIE: Self = Self::from_table(&CIE_TABLE);

    /// Your own curve: the light of each value, where 65,535 is that of duty 255. To use a table
    /// of bytes, multiply each by 257. Value 0 is dark, whatever the table says.
    pub const fn from_table(table: &'static [u16; 256]) -> Self {
        Self { table: Some(table) }
    }

    pub(super) const fn is_linear(self) -> bool {
        self.table.is_none()
    }

    pub(super) fn curve(self) -> &'static dyn Curve {
        match self.table {
            Some(table) => table,
            None => &Linear,
        }
    }

    fn name(self) -> &'static str {
        match self.table {
            None => "Gamma::LINEAR",
            Some(_) => "Gamma(table)",
        }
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
