//! I²C on a HAL that has its own way to report a missing chip.

use core::fmt;

use embedded_hal::i2c::{ErrorType, I2c};

use super::plain::I2cBus;
use crate::bus::outbox::Outbox;
use crate::bus::protocol;
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// An [`I2cBus`] that is told which of the HAL's errors mean that no chip is there.
///
/// linux-embedded-hal on a Raspberry Pi reports a missing chip as an error of kind `Other`. A plain
/// `I2cBus` returns that as [`Error::Bus`], and must assume that the chip is still lit, so a
/// [power limit](crate::power::Limited) may hold the other chips back. Here such an error becomes
/// [`Error::NoAcknowledge`], and the chip counts as dark.
///
/// Match as few errors as you can: if a chip that is lit counts as dark, a limit can be exceeded.
/// Even `EREMOTEIO`, below, also stands for a lit chip that
/// [refuses a data byte](crate::manual::hals#refused-data-bytes).
///
/// ```
/// use embedded_hal::i2c::I2c;
/// use lv52xx::bus::{AbsentIf, I2cBus};
///
/// /// Stands for the HAL's error, with a Linux error number.
/// #[derive(Debug)]
/// struct Errno(i32);
/// # impl embedded_hal::i2c::Error for Errno {
/// #     fn kind(&self) -> embedded_hal::i2c::ErrorKind { embedded_hal::i2c::ErrorKind::Other }
/// # }
///
/// fn connect<I: I2c<Error = Errno>>(i2c: I) -> AbsentIf<I> {
///     // Not every error of kind `Other`: after a time-out, the chip may still be lit.
///     const EREMOTEIO: i32 = 121;
///     AbsentIf::new(I2cBus::new(i2c), |error| error.0 == EREMOTEIO)
/// }
/// ```
#[derive(Clone)]
pub struct AbsentIf<I2C: ErrorType> {
    bus: I2cBus<I2C>,
    is_absent: fn(&I2C::Error) -> bool,
}

impl<I2C: ErrorType + fmt::Debug> fmt::Debug for AbsentIf<I2C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AbsentIf").field(&self.bus).finish()
    }
}

impl<I2C: ErrorType> AbsentIf<I2C> {
    /// Takes each error for which `is_absent` is true to mean that the address was not
    /// acknowledged. Other errors keep their meaning.
    pub const fn new(bus: I2cBus<I2C>, is_absent: fn(&I2C::Error) -> bool) -> Self {
        Self { bus, is_absent }
    }

    /// Gives the bus back.
    pub fn release(self) -> I2cBus<I2C> {
        self.bus
    }
}

#[cfg(feature = "defmt")]
impl<I2C: ErrorType + defmt::Format> defmt::Format for AbsentIf<I2C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "AbsentIf {{ bus: {}, .. }}", self.bus);
    }
}

impl<I2C: ErrorType> Sealed for AbsentIf<I2C> {}

impl<I2C: ErrorType> Bus for AbsentIf<I2C> {
    type Protocol = protocol::I2c;
    type Error = I2C::Error;

    fn interruptions(&self) -> u16 {
        self.bus.interruptions()
    }
}

impl<I2C: I2c> BlockingBus for AbsentIf<I2C> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<I2C::Error>> {
        self.bus.write_all(outbox, self.is_absent)
    }
}

#[cfg(feature = "async")]
impl<I2C: embedded_hal_async::i2c::I2c> crate::bus::traits::AsyncBus for AbsentIf<I2C> {
    fn send_async(
        &mut self,
        outbox: impl Outbox,
    ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        self.bus.write_all_async(outbox, self.is_absent)
    }
}
