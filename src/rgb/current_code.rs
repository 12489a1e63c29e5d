//! The steps of a current setting.

use crate::RangeError;

/// A step of a chip's current setting, from 0 to `HIGHEST`.
///
/// Each chip's module has an alias with its range. Step 0 is the lowest current, not zero. Chips
/// with as many steps share the type, although a step is another current on each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct CurrentCode<const HIGHEST: u8>(u8);

impl<const HIGHEST: u8> CurrentCode<HIGHEST> {
    /// The lowest current, which a chip has after a reset.
    pub const MIN: Self = Self(0);
    /// The highest current.
    pub const MAX: Self = Self(HIGHEST);

    /// The step with this number.
    ///
    /// # Errors
    ///
    /// If the chip has no such step.
    pub const fn new(code: u8) -> Result<Self, RangeError> {
        if code <= HIGHEST {
            Ok(Self(code))
        } else {
            Err(RangeError::new(
                "the current code",
                code as u32,
                0,
                HIGHEST as u32,
            ))
        }
    }

    /// Like [`new`](Self::new), but checked when the program is built.
    pub const fn new_const<const CODE: u8>() -> Self {
        const { assert!(CODE <= HIGHEST, "the chip has no such current code") };
        Self(CODE)
    }

    /// The step's number.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The mask changes nothing, but lets the compiler drop the bitfield's overflow check.
    pub(crate) const fn into_bits(self) -> u8 {
        self.0 & HIGHEST
    }

    pub(crate) const fn from_bits(bits: u8) -> Self {
        Self(bits & HIGHEST)
    }
}

impl<const HIGHEST: u8> TryFrom<u8> for CurrentCode<HIGHEST> {
    type Error = RangeError;

    fn try_from(code: u8) -> Result<Self, RangeError> {
        Self::new(code)
    }
}

impl<const HIGHEST: u8> From<CurrentCode<HIGHEST>> for u8 {
    fn from(code: CurrentCode<HIGHEST>) -> u8 {
        code.get()
    }
}

/// What generic code needs to know of a chip's `CurrentCode`.
pub trait Code: Copy + core::fmt::Debug + Eq + Into<u8> + TryFrom<u8, Error = RangeError> {
    const HIGHEST: u8;
    const MAX: Self;
}

impl<const HIGHEST: u8> Code for CurrentCode<HIGHEST> {
    const HIGHEST: u8 = HIGHEST;
    const MAX: Self = Self::MAX;
}
