//! What the two bit-banged buses share.

use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::timing::{HALF_CLOCK_NS, Pace};

/// The pin of a bit-banged bus that failed, with the HAL's error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PinError<SCLK, SDATA = SCLK, SDEN = Infallible> {
    /// The clock pin.
    Sclk(SCLK),
    /// The data pin.
    Sdata(SDATA),
    /// The enable pin, which only 3-wire has.
    Sden(SDEN),
}

impl<SCLK: Debug, SDATA: Debug, SDEN: Debug> Display for PinError<SCLK, SDATA, SDEN> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sclk(cause) => write!(f, "SCLK pin error: {cause:?}"),
            Self::Sdata(cause) => write!(f, "SDATA pin error: {cause:?}"),
            Self::Sden(cause) => write!(f, "SDEN pin error: {cause:?}"),
        }
    }
}

impl<SCLK: Debug, SDATA: Debug, SDEN: Debug> core::error::Error for PinError<SCLK, SDATA, SDEN> {}

/// A clock that idles low, and the data that it samples as it rises.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Shifter<SCLK, SDATA, D> {
    pub sclk: SCLK,
    pub sdata: SDATA,
    pub pace: Pace<D>,
    /// The clock is known to be low: it has been driven, and no pin has failed since.
    parked: bool,
}

impl<SCLK, SDATA, D> Shifter<SCLK, SDATA, D> {
    pub const fn new(sclk: SCLK, sdata: SDATA, delay: D) -> Self {
        Self {
            sclk,
            sdata,
            pace: Pace::new(delay),
            parked: false,
        }
    }
}

impl<SCLK: OutputPin, SDATA: OutputPin, D: DelayNs> Shifter<SCLK, SDATA, D> {
    /// Brings the clock low, from any level. The chips ignore a falling edge.
    pub fn park<SDEN>(&mut self) -> Result<(), PinError<SCLK::Error, SDATA::Error, SDEN>> {
        if !self.parked {
            // It may have only just risen.
            self.pace.wait(HALF_CLOCK_NS);
            self.sclk.set_low().map_err(PinError::Sclk)?;
            self.parked = true;
        }
        Ok(())
    }

    /// Sends the low `count` bits of `word`, the highest first.
    pub fn shift<SDEN>(
        &mut self,
        word: u16,
        count: u8,
    ) -> Result<(), PinError<SCLK::Error, SDATA::Error, SDEN>> {
        for bit in (0..count).rev() {
            let level = word >> bit & 1 != 0;
            self.pace.hold_data();
            self.sdata
                .set_state(level.into())
                .map_err(PinError::Sdata)?;
            self.pace.set_up_data();
            self.parked = false;
            self.sclk.set_high().map_err(PinError::Sclk)?;
            self.park()?;
        }
        Ok(())
    }
}
