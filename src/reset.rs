//! The pulse on a RESET pin.

use core::fmt::{self, Debug, Display, Formatter};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

/// The LV5239TA's wait before its first frame. No datasheet gives another figure, so it is
/// assumed for every chip, and for the width of the pulse too.
const SETTLE_US: u32 = 100;

/// Holds the pin low, releases it, and waits for the chip to start.
pub(crate) fn pulse<P: OutputPin>(
    pin: &mut P,
    delay: &mut impl DelayNs,
) -> Result<(), ResetError<P::Error>> {
    pin.set_low().map_err(ResetError)?;
    delay.delay_us(SETTLE_US);
    let released = pin.set_high().map_err(ResetError);
    // A pin that reports a failure may have moved all the same.
    delay.delay_us(SETTLE_US);
    released
}

/// The RESET pin failed, with the HAL's own error.
///
/// The chip may still be held in reset, so call `reset` again.
///
/// `?` cannot convert this into an [`Error`](crate::Error), as a pin and a bus have different error
/// types. A function that resets and flushes can return an enum of both: the manual has a
/// [`no_std` example](crate::manual::testing#check-the-light). If the pin's error is `Infallible`,
/// as on most microcontrollers, there is nothing to convert:
///
/// ```
/// use core::convert::Infallible;
/// use embedded_hal::{delay::DelayNs, digital::OutputPin, i2c::I2c};
/// use lv52xx::{Error, bus::I2cBus, lv5235v::Lv5235v};
///
/// fn restart<I: I2c>(
///     leds: &mut Lv5235v<I2cBus<I>>,
///     reset: &mut impl OutputPin<Error = Infallible>,
///     delay: &mut impl DelayNs,
/// ) -> Result<(), Error<I::Error>> {
///     let Ok(()) = leds.reset(reset, delay);
///     leds.flush()
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ResetError<E>(pub E);

impl<E: Debug> Display for ResetError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "RESET pin error: {:?}", self.0)
    }
}

impl<E: Debug> core::error::Error for ResetError<E> {}
