//! What frame memory holds for one dot.

use crate::lv5230bg::registers::Level;

/// A dot: off or at a [`Level`], and steady or flashing.
///
/// With the `graphics` feature this is the display's colour, and converts from `BinaryColor` and
/// from the grey and RGB colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Dot {
    level: Option<Level>,
    flashing: bool,
}

impl Dot {
    /// Dark.
    pub const OFF: Self = Self::from_parts(0, false);
    /// At level 7, the brightest of a new driver's palette.
    pub const FULL: Self = Self::new(Level::L7);

    /// A steady dot.
    pub const fn new(level: Level) -> Self {
        Self::from_parts(level as u8, false)
    }

    /// This dot, marked to flash while [flashing](crate::lv5230bg::Lv5230bg::set_flashing) is on.
    #[must_use]
    pub const fn flashing(self) -> Self {
        Self {
            flashing: true,
            ..self
        }
    }

    /// The palette entry, or `None` for a dot that is off.
    pub const fn level(self) -> Option<Level> {
        self.level
    }

    /// Whether the dot is marked to flash.
    pub const fn is_flashing(self) -> bool {
        self.flashing
    }

    /// `index` is 0 for off, or a level's number.
    pub(crate) const fn from_parts(index: u8, flashing: bool) -> Self {
        let level = match index {
            0 => None,
            _ => Some(Level::from_bits(index)),
        };
        Self { level, flashing }
    }

    pub(crate) fn index(self) -> u8 {
        self.level.map_or(0, Level::into_bits)
    }
}

impl From<Level> for Dot {
    fn from(level: Level) -> Self {
        Self::new(level)
    }
}

impl From<bool> for Dot {
    fn from(lit: bool) -> Self {
        if lit { Self::FULL } else { Self::OFF }
    }
}
