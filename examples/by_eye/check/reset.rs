//! The RESET pin, and the error of a check, which may be that pin's.

use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};

use embedded_hal::digital::{ErrorType, OutputPin};
use embedded_hal::i2c;
use lv52xx::{Error, RangeError, ResetError};

use super::step::Viewer;

/// Takes a hundred times as long as the drivers' `reset`, whose times are guesses.
pub fn slow_reset<P: OutputPin>(
    pin: &mut P,
    viewer: &mut dyn Viewer,
) -> Result<(), ResetError<P::Error>> {
    pin.set_low().map_err(ResetError)?;
    viewer.delay_ms(10);
    pin.set_high().map_err(ResetError)?;
    viewer.delay_ms(10);
    Ok(())
}

/// For a chip whose RESET is tied high, or that has none.
pub struct NoPin;

impl ErrorType for NoPin {
    type Error = Infallible;
}

impl OutputPin for NoPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// What stopped a check. `B` and `P` are the HAL's errors for the bus and the pin.
#[derive(Debug)]
pub enum Failure<B, P = Infallible> {
    Driver(Error<B>),
    Reset(ResetError<P>),
}

/// How a check ends on the I²C bus `I` and the RESET pin `P`.
pub type Outcome<I, P> = Result<(), Failure<<I as i2c::ErrorType>::Error, <P as ErrorType>::Error>>;

impl<B, P> From<Error<B>> for Failure<B, P> {
    fn from(error: Error<B>) -> Self {
        Self::Driver(error)
    }
}

impl<B, P> From<RangeError> for Failure<B, P> {
    fn from(error: RangeError) -> Self {
        Self::Driver(error.into())
    }
}

impl<B, P> From<ResetError<P>> for Failure<B, P> {
    fn from(error: ResetError<P>) -> Self {
        Self::Reset(error)
    }
}

impl<B: Debug, P: Debug> Display for Failure<B, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Driver(error) => write!(f, "{error}")?,
            Self::Reset(error) => write!(f, "{error}")?,
        }
        f.write_str(". If an LED is still lit, switch the chip off.")
    }
}

impl<B: Debug, P: Debug> core::error::Error for Failure<B, P> {}
