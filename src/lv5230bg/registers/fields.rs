//! The values of the LV5230BG's fields.

use crate::error::RangeError;

/// Declares a one-bit field: the variant for 0, then the one for 1.
macro_rules! one_bit {
    ($(#[$meta:meta])* $name:ident { $(#[$doc0:meta])* $zero:ident, $(#[$doc1:meta])* $one:ident, }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum $name {
            $(#[$doc0])*
            #[default]
            $zero,
            $(#[$doc1])*
            $one,
        }

        impl $name {
            pub(crate) const fn into_bits(self) -> u8 {
                self as u8
            }

            pub(crate) const fn from_bits(bits: u8) -> Self {
                if bits == 0 { Self::$zero } else { Self::$one }
            }
        }
    };
}

one_bit! {
    /// How many dots the chip drives.
    #[doc(alias = "MXMODE")]
    MatrixSize {
        /// 7 rows of 17.
        Dots7x17,
        /// 5 rows of 15.
        Dots5x15,
    }
}

impl MatrixSize {
    /// The number of columns.
    pub const fn width(self) -> u8 {
        match self {
            Self::Dots7x17 => 17,
            Self::Dots5x15 => 15,
        }
    }

    /// The number of rows.
    pub const fn height(self) -> u8 {
        match self {
            Self::Dots7x17 => 7,
            Self::Dots5x15 => 5,
        }
    }

    /// The number of dots that scrolls one page in `direction`.
    pub const fn extent(self, direction: Direction) -> u8 {
        match direction {
            Direction::Right | Direction::Left => self.width(),
            Direction::Up | Direction::Down => self.height(),
        }
    }
}

one_bit! {
    /// One of the chip's two pictures.
    #[doc(alias = "frame")]
    Page {
        /// Frame 1.
        One,
        /// Frame 2.
        Two,
    }
}

impl Page {
    /// The page that this one is not.
    #[must_use]
    pub const fn other(self) -> Self {
        match self {
            Self::One => Self::Two,
            Self::Two => Self::One,
        }
    }
}

one_bit! {
    /// What [flashing dots](crate::lv5230bg::Dot::flashing) do in every other interval.
    #[doc(alias = "DOTMODE")]
    FlashMode {
        /// They go dark.
        OnOff,
        /// Their brightness is inverted.
        Inversion,
    }
}

one_bit! {
    /// Which way a fade goes.
    #[doc(alias("FADEIO", "DFDIR"))]
    FadeDirection {
        /// From dark to lit.
        In,
        /// From lit to dark.
        Out,
    }
}

/// Which way a scroll moves the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "SCDIR")]
pub enum Direction {
    /// To the right.
    Right,
    /// To the left, as text is scrolled.
    Left,
    /// Upwards.
    Up,
    /// Downwards.
    Down,
}

impl Direction {
    pub(crate) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(crate) const fn from_bits(bits: u8) -> Self {
        match bits {
            0 => Self::Right,
            1 => Self::Left,
            2 => Self::Up,
            _ => Self::Down,
        }
    }
}

/// A six-bit duty: 0 is dark and 63 is on all the time.
///
/// In between, a palette entry of `n` is on for `n + 1` 64ths of the time, and a maximum duty of
/// `n` for `n` 64ths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Duty(u8);

impl Duty {
    /// Dark.
    pub const MIN: Self = Self(0);
    /// On all the time.
    pub const MAX: Self = Self(63);

    /// The duty with this register value.
    ///
    /// # Errors
    ///
    /// If it is above 63.
    pub const fn new(duty: u8) -> Result<Self, RangeError> {
        if duty <= Self::MAX.0 {
            Ok(Self(duty))
        } else {
            Err(RangeError::new("the duty", duty as u32, 0, 63))
        }
    }

    /// Like [`new`](Self::new), but checked when the program is built.
    pub const fn new_const<const DUTY: u8>() -> Self {
        const { assert!(DUTY <= Self::MAX.0, "a duty is 0 to 63") };
        Self(DUTY)
    }

    /// The register's value.
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl TryFrom<u8> for Duty {
    type Error = RangeError;

    fn try_from(duty: u8) -> Result<Self, RangeError> {
        Self::new(duty)
    }
}

impl From<Duty> for u8 {
    fn from(duty: Duty) -> u8 {
        duty.0
    }
}

impl crate::register::FromRaw for Duty {
    fn from_raw(raw: crate::register::Raw) -> Self {
        Self(raw.get())
    }
}
