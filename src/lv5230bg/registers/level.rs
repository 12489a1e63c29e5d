//! The palette's entries.

/// One of the palette's seven entries. In a new driver they run from dim to full.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("DFNUM", "grayscale"))]
pub enum Level {
    /// PWMDUTY1.
    L1 = 1,
    /// PWMDUTY2.
    L2,
    /// PWMDUTY3.
    L3,
    /// PWMDUTY4.
    L4,
    /// PWMDUTY5.
    L5,
    /// PWMDUTY6.
    L6,
    /// PWMDUTY7.
    L7,
}

impl Level {
    /// All seven, in order.
    pub const ALL: [Self; 7] = [
        Self::L1,
        Self::L2,
        Self::L3,
        Self::L4,
        Self::L5,
        Self::L6,
        Self::L7,
    ];

    pub(crate) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(crate) const fn from_bits(bits: u8) -> Self {
        match bits {
            0 | 1 => Self::L1,
            2 => Self::L2,
            3 => Self::L3,
            4 => Self::L4,
            5 => Self::L5,
            6 => Self::L6,
            _ => Self::L7,
        }
    }
}
