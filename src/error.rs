//! What can go wrong, and what to do about it.

use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};

/// A call that does I/O failed. `E` is the HAL's own error.
///
/// The driver keeps what was set, and the next flush that succeeds leaves the chip as the driver
/// says. Only an LV5230BG's running animation [can be ended][matrix] by an error.
///
/// `reset` returns a [`ResetError`](crate::ResetError) instead, which `?` cannot convert into this.
///
/// [matrix]: crate::manual::lv5230bg#when-something-goes-wrong
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A chip did not acknowledge on I²C.
    ///
    /// Check its supply, its address straps, and its CTLSCT and RESET pins. It may have lost power, so
    /// the next flush sends it every register.
    NoAcknowledge {
        /// The chip's 7-bit address.
        address: u8,
        /// What the HAL reported.
        cause: E,
    },
    /// The bus failed in some other way. Flush again.
    ///
    /// On I²C, after a cause of kind `Other` the next flush sends the chip every register, since
    /// that is how some HALs report a missing chip. It is also the kind of embedded-hal-bus's `Busy`.
    Bus {
        /// The 7-bit address of the chip that was being written; the first, if the transfer
        /// held several.
        address: u8,
        /// What the HAL reported.
        cause: E,
    },
    /// The chip cannot have its address on this bus. Nothing was sent.
    Address(AddressError),
    /// A setter refused a number: this lets `?` take both kinds of error. A flush returns it only
    /// under a [power limit](crate::power::Limited) that has fewer boards than chips.
    Range(RangeError),
}

impl<E> Error<E> {
    /// The HAL's error, where there is one.
    pub const fn hal_error(&self) -> Option<&E> {
        match self {
            Self::NoAcknowledge { cause, .. } | Self::Bus { cause, .. } => Some(cause),
            Self::Address(_) | Self::Range(_) => None,
        }
    }

    pub(crate) fn map<F>(self, wrap: impl FnOnce(E) -> F) -> Error<F> {
        match self {
            Self::NoAcknowledge { address, cause } => Error::NoAcknowledge {
                address,
                cause: wrap(cause),
            },
            Self::Bus { address, cause } => Error::Bus {
                address,
                cause: wrap(cause),
            },
            Self::Address(error) => Error::Address(error),
            Self::Range(error) => Error::Range(error),
        }
    }

    /// The 7-bit address that was being written when the HAL failed.
    pub const fn address(&self) -> Option<u8> {
        match *self {
            Self::NoAcknowledge { address, .. } | Self::Bus { address, .. } => Some(address),
            Self::Address(_) | Self::Range(_) => None,
        }
    }
}

// embedded-hal promises no more than `Debug` of a HAL's error.
impl<E: Debug> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoAcknowledge { address, cause } => write!(
                f,
                "no acknowledge from I²C address {address:#04x} ({cause:?}): \
                 check the chip's supply, address straps and CTLSCT pin"
            ),
            Self::Bus { address, cause } => {
                write!(f, "bus error writing to address {address:#04x}: {cause:?}")
            }
            Self::Address(error) => Display::fmt(error, f),
            Self::Range(error) => Display::fmt(error, f),
        }
    }
}

impl<E: Debug> core::error::Error for Error<E> {}

impl<E> From<AddressError> for Error<E> {
    fn from(error: AddressError) -> Self {
        Self::Address(error)
    }
}

/// Lets `?` take the result of drawing, which cannot fail.
impl<E> From<Infallible> for Error<E> {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl<E> From<RangeError> for Error<E> {
    fn from(error: RangeError) -> Self {
        Self::Range(error)
    }
}

/// An address that the chip cannot have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AddressError {
    /// The address pins cannot spell this number.
    NoSuchStraps {
        /// The number that was passed.
        given: u8,
        /// The highest strap number that the chip has.
        highest: u8,
        /// The strap number that was probably meant, if `given` is one of the chip's bus
        /// addresses in its 7-bit or 8-bit form.
        meant: Option<u8>,
    },
    /// This is the address byte as the datasheet prints it. Shift it right by one.
    EightBitForm {
        /// The byte that was passed.
        given: u8,
    },
    /// No strapping gives the chip this 7-bit address.
    NoSuchAddress {
        /// The address that was passed.
        given: u8,
    },
    /// On 3-wire the LV5237JA's A3 pin is SDEN, which leaves strap numbers 0 to 26.
    NotOnThreeWire {
        /// The 7-bit address that needs A3.
        address: u8,
    },
    /// Two chips of a chain have the same address.
    Duplicate {
        /// The 7-bit address that they share.
        address: u8,
    },
    /// An [`AnyChip`](crate::AnyChip) in a chain is of a type that lacks the chain's bus.
    #[non_exhaustive]
    NotOnThisBus {
        /// The chip's 7-bit address.
        address: u8,
    },
}

impl Display for AddressError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoSuchStraps {
                given,
                highest,
                meant,
            } => {
                write!(f, "strap number {given} is out of range: 0 to {highest}")?;
                match meant {
                    Some(straps) => write!(
                        f,
                        "; if {given:#04x} is the 7-bit or 8-bit bus address, use Address::new({straps})"
                    ),
                    None => Ok(()),
                }
            }
            Self::EightBitForm { given } => write!(
                f,
                "{given:#04x} is the datasheet's 8-bit form; the 7-bit address is {:#04x}",
                given >> 1
            ),
            Self::NoSuchAddress { given } => {
                write!(
                    f,
                    "no strapping gives this chip the 7-bit address {given:#04x}"
                )
            }
            Self::NotOnThreeWire { address } => write!(
                f,
                "address {address:#04x} needs the A3 pin, which is SDEN on 3-wire: \
                 use strap numbers 0 to 26, or 2-wire"
            ),
            Self::NotOnThisBus { address } => {
                write!(
                    f,
                    "the chip at {address:#04x} is of a type that lacks this bus"
                )
            }
            Self::Duplicate { address } => {
                write!(f, "two chips have the 7-bit address {address:#04x}")
            }
        }
    }
}

impl core::error::Error for AddressError {}

/// A number that the chip or the call has no use for. Nothing was changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RangeError {
    quantity: &'static str,
    given: u32,
    min: u32,
    max: u32,
    step: u32,
}

impl RangeError {
    pub(crate) const fn new(quantity: &'static str, given: u32, min: u32, max: u32) -> Self {
        Self {
            quantity,
            given,
            min,
            max,
            step: 1,
        }
    }

    /// An index that is not below `count`.
    pub(crate) fn index(quantity: &'static str, given: usize, count: usize) -> Self {
        let narrow = |number| u32::try_from(number).unwrap_or(u32::MAX);
        let (given, last) = (narrow(given), narrow(count.saturating_sub(1)));
        // A `min` above `max` says that no number would do.
        Self::new(quantity, given, u32::from(count == 0), last)
    }

    pub(crate) const fn in_steps_of(self, step: u32) -> Self {
        Self { step, ..self }
    }

    /// The number that was passed.
    pub const fn given(&self) -> u32 {
        self.given
    }

    /// The lowest number allowed. It is above [`max`](Self::max) if none is, as in an empty chain.
    pub const fn min(&self) -> u32 {
        self.min
    }

    /// The highest number allowed.
    pub const fn max(&self) -> u32 {
        self.max
    }

    /// The distance between allowed numbers.
    pub const fn step(&self) -> u32 {
        self.step
    }
}

impl Display for RangeError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self {
            quantity,
            given,
            min,
            max,
            step,
        } = *self;
        if min > max {
            return write!(f, "{quantity} cannot be {given}: there are none");
        }
        write!(f, "{quantity} cannot be {given}: it must be ")?;
        match (max, step) {
            (u32::MAX, _) => write!(f, "at least {min}"),
            (_, 1) => write!(f, "{min} to {max}"),
            _ => write!(f, "{min} to {max} in steps of {step}"),
        }
    }
}

impl core::error::Error for RangeError {}
