//! The chip's two tables of times, which are nominal at an oscillator of 1 MHz.

use core::time::Duration;

use crate::error::RangeError;

const NANOS_PER_MILLI: u32 = 1_000_000;

/// The four-bit code of `time`, in a table of 1 to 16 times `unit`.
const fn code(quantity: &'static str, time: u32, unit: u32) -> Result<u8, RangeError> {
    match (time.checked_div(unit), time.checked_rem(unit)) {
        (Some(units @ 1..=16), Some(0)) => Ok(units as u8 - 1),
        _ => Err(RangeError::new(quantity, time, unit, 16 * unit).in_steps_of(unit)),
    }
}

/// `time` in units of which a second has `per_second`, without `Duration`'s 128-bit arithmetic.
const fn saturating(time: Duration, per_second: u32, subsecond: u32) -> u32 {
    if time.as_secs() > u32::MAX as u64 {
        return u32::MAX;
    }
    (time.as_secs() as u32)
        .saturating_mul(per_second)
        .saturating_add(subsecond)
}

macro_rules! time_table {
    ($(#[$meta:meta])* $name:ident, $quantity:literal, $unit_ms:literal) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name {
            millis: u16,
        }

        impl $name {
            /// The shortest time.
            pub const MIN: Self = Self::from_bits(0);
            /// The longest time.
            pub const MAX: Self = Self::from_bits(15);

            /// This time exactly.
            ///
            /// # Errors
            ///
            /// If the chip lacks it.
            pub const fn new(time: Duration) -> Result<Self, RangeError> {
                if time.subsec_nanos() % NANOS_PER_MILLI == 0 {
                    return Self::from_millis(saturating(time, 1000, time.subsec_millis()));
                }
                let nanos = saturating(time, 1000 * NANOS_PER_MILLI, time.subsec_nanos());
                Self::checked(code(concat!($quantity, " in ns"), nanos, $unit_ms * NANOS_PER_MILLI))
            }

            /// This many milliseconds exactly.
            ///
            /// # Errors
            ///
            /// If the chip lacks that time.
            pub const fn from_millis(millis: u32) -> Result<Self, RangeError> {
                Self::checked(code(concat!($quantity, " in ms"), millis, $unit_ms))
            }

            /// Like [`from_millis`](Self::from_millis), but checked when the program is built.
            pub const fn from_millis_const<const MILLIS: u32>() -> Self {
                const { assert!(Self::from_millis(MILLIS).is_ok(), "the chip lacks this time") };
                Self { millis: MILLIS as u16 }
            }

            /// The time in milliseconds.
            pub const fn as_millis(self) -> u32 {
                self.millis as u32
            }

            const fn checked(code: Result<u8, RangeError>) -> Result<Self, RangeError> {
                match code {
                    Ok(code) => Ok(Self::from_bits(code)),
                    Err(error) => Err(error),
                }
            }

            pub(crate) const fn into_bits(self) -> u8 {
                (self.millis / $unit_ms).wrapping_sub(1) as u8 & 0x0F
            }

            pub(crate) const fn from_bits(bits: u8) -> Self {
                Self { millis: ((bits & 0x0F) as u16 + 1) * $unit_ms }
            }
        }

        impl TryFrom<Duration> for $name {
            type Error = RangeError;

            fn try_from(time: Duration) -> Result<Self, RangeError> {
                Self::new(time)
            }
        }

        impl From<$name> for Duration {
            fn from(time: $name) -> Self {
                Self::new(0, time.as_millis() % 1000 * NANOS_PER_MILLI)
            }
        }
    };
}

time_table! {
    /// The time between two changes of the picture: 50 to 800 ms, in steps of 50 ms.
    ///
    /// That is one dot of a scroll, one half of a flash, or one page's turn.
    #[doc(alias("DOTSP", "PGSP", "SCSP"))]
    Interval, "the interval", 50
}

time_table! {
    /// The time of each of a fade's 64 steps: 2 to 32 ms, in steps of 2 ms.
    ///
    /// A fade over the whole range thus takes 128 ms to 2,048 ms.
    #[doc(alias("FDSP", "DFSP"))]
    FadeRate, "the time of a fade step", 2
}
