//! The error of every handle.

use std::fmt;

use embedded_hal::i2c::NoAcknowledgeSource;
use embedded_hal::{digital, i2c, spi};

/// Why a HAL call failed. Its pin and SPI error kind is always `Other`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A [`Fault`](crate::Fault) struck. It holds the kind that it reports on I²C.
    Injected(i2c::ErrorKind),
    /// No I²C device acknowledged.
    NoAcknowledge(NoAcknowledgeSource),
    /// The controller [refuses empty writes](crate::I2c::refuse_empty_writes).
    EmptyWrite,
    /// An I²C address has more than seven bits. It may be the datasheet's address byte.
    BadAddress(u8),
    /// A wait on [`InterruptPin`](crate::InterruptPin) would never have ended.
    Stalled,
    /// No I²C device acknowledged, on a controller that
    /// [does not say so](crate::I2c::report_nacks_as_other).
    Unexplained,
    /// The I²C controller [was still sending a STOP](crate::I2c::return_nacks_before_stop).
    Busy,
    /// The I²C controller [has hung](crate::I2c::hang_when_dropped).
    TimedOut,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Injected(_) => f.write_str("injected fault"),
            Self::NoAcknowledge(source) => source.fmt(f),
            Self::EmptyWrite => f.write_str("this I²C controller refuses empty writes"),
            Self::BadAddress(address) => write!(f, "{address:02X}h is not a 7-bit address"),
            Self::Stalled => f.write_str("nothing is under way that would change INTO"),
            Self::Unexplained => f.write_str("the I²C transfer failed"),
            Self::Busy => f.write_str("the I²C controller is still sending a STOP"),
            Self::TimedOut => f.write_str("the I²C controller timed out"),
        }
    }
}

impl core::error::Error for Error {}

impl digital::Error for Error {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for Error {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl i2c::Error for Error {
    fn kind(&self) -> i2c::ErrorKind {
        match *self {
            Self::Injected(kind) => kind,
            Self::NoAcknowledge(source) => i2c::ErrorKind::NoAcknowledge(source),
            _ => i2c::ErrorKind::Other,
        }
    }
}
