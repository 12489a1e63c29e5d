//! The pulse on a RESET pin.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use crate::Error;

/// The LV5239TA's wait before its first frame. No datasheet gives another figure, so it is
/// assumed for every chip, and for the width of the pulse too.
const SETTLE_US: u32 = 100;

pub(crate) fn pulse<P: OutputPin>(
    pin: &mut P,
    delay: &mut impl DelayNs,
) -> Result<(), Error<P::Error>> {
    pin.set_low().map_err(Error::Pin)?;
    delay.delay_us(SETTLE_US);
    let released = pin.set_high().map_err(Error::Pin);
    // A pin that reports a failure may have moved all the same.
    delay.delay_us(SETTLE_US);
    released
}

/// Swaps an output pin's levels, for a RESET line that resets while it is high.
///
/// The LV52511MN's datasheet calls RESET active high but ties it high to run, so the drivers
/// take low as reset. Wrap the pin in this if your chip, or an inverting level shifter, differs.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Inverted<P>(pub P);

impl<P: ErrorType> ErrorType for Inverted<P> {
    type Error = P::Error;
}

impl<P: OutputPin> OutputPin for Inverted<P> {
    fn set_low(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }

    fn set_high(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }
}
