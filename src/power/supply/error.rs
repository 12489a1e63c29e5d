//! Which bus of a supply failed, and why.

use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};

use crate::Error;

/// A bus of a [`Supply`](super::Supply) failed. `E` is the HAL's own error, or for a tuple of buses
/// [`OneOf`] theirs.
///
/// ```
/// use embedded_hal::{i2c, spi};
/// use lv52xx::power::{OneOf, SupplyError};
///
/// fn report(failure: SupplyError<OneOf<spi::ErrorKind, i2c::ErrorKind>>) {
///     println!("bus {}, chip {:?}", failure.bus, failure.error.address());
///     if let Some(OneOf::Bus1(i2c::ErrorKind::ArbitrationLoss)) = failure.error.hal_error() {
///         println!("something else is driving the I²C bus");
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct SupplyError<E> {
    /// The bus, counted from 0 in the order that they were given.
    pub bus: usize,
    /// What went wrong there, and with which chip.
    pub error: Error<E>,
}

impl<E: Debug> Display for SupplyError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "on bus {}: {}", self.bus, self.error)
    }
}

impl<E: Debug> core::error::Error for SupplyError<E> {}

/// The HAL's error from one of a tuple of buses, which may each have another type of error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum OneOf<A, B, C = Infallible, D = Infallible, E = Infallible, F = Infallible> {
    /// From bus 0.
    Bus0(A),
    /// From bus 1.
    Bus1(B),
    /// From bus 2.
    Bus2(C),
    /// From bus 3.
    Bus3(D),
    /// From bus 4.
    Bus4(E),
    /// From bus 5.
    Bus5(F),
}
