//! The enable pin of 3-wire, and its timing.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use crate::bus::timing::{Pace, SDEN_HOLD_NS, SDEN_LOW_NS, SDEN_SETUP_NS};

/// Makes the SDEN pin look like an SPI chip select, for [`ThreeWireSpi`](super::ThreeWireSpi).
///
/// SDEN is active high, so this inverts the levels. It also waits out SDEN's setup, hold and low
/// time, which an `SpiDevice` knows nothing of. Those waits block, in async code too: about
/// 1.3 µs a frame on a delay that counts cycles. One that counts ticks takes a tick or two for
/// each wait, and may need [`WholeMicros`](crate::bus::WholeMicros).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sden<P, D> {
    enable: Enable<P>,
    pace: Pace<D>,
}

impl<P, D> Sden<P, D> {
    /// Takes the pin, without driving it yet. It may start at either level.
    pub const fn new(pin: P, delay: D) -> Self {
        Self {
            enable: Enable::new(pin),
            pace: Pace::new(delay),
        }
    }

    /// Adds `ns` to each wait, for long cables and slow level shifters, or for a HAL that
    /// returns before its last bytes are out.
    #[must_use]
    pub const fn with_margin_ns(mut self, ns: u32) -> Self {
        self.pace.margin_ns = ns;
        self
    }

    /// Gives back the pin and the delay.
    pub fn release(self) -> (P, D) {
        (self.enable.pin, self.pace.delay)
    }
}

impl<P: ErrorType, D> ErrorType for Sden<P, D> {
    type Error = P::Error;
}

impl<P: OutputPin, D: DelayNs> OutputPin for Sden<P, D> {
    /// Selects the chips: SDEN goes high.
    fn set_low(&mut self) -> Result<(), P::Error> {
        self.enable.open(&mut self.pace)?;
        self.pace.wait(SDEN_SETUP_NS);
        Ok(())
    }

    /// Ends the frame: SDEN goes low.
    fn set_high(&mut self) -> Result<(), P::Error> {
        self.enable.close(&mut self.pace)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Level {
    /// Not driven yet, or the pin reported a failure.
    Unknown,
    Low,
    High,
}

/// The SDEN pin and its timing.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Enable<P> {
    pub pin: P,
    level: Level,
}

impl<P> Enable<P> {
    pub const fn new(pin: P) -> Self {
        Self {
            pin,
            level: Level::Unknown,
        }
    }
}

impl<P: OutputPin> Enable<P> {
    pub fn open(&mut self, pace: &mut Pace<impl DelayNs>) -> Result<(), P::Error> {
        match self.level {
            // A dropped transfer may still be leaving the FIFO, and must not start a new frame.
            Level::High => return Ok(()),
            Level::Unknown => self.close(pace)?,
            Level::Low => {}
        }
        self.level = Level::Unknown;
        self.pin.set_high()?;
        self.level = Level::High;
        Ok(())
    }

    pub fn close(&mut self, pace: &mut Pace<impl DelayNs>) -> Result<(), P::Error> {
        pace.wait(SDEN_HOLD_NS);
        self.level = Level::Unknown;
        self.pin.set_low()?;
        self.level = Level::Low;
        pace.wait(SDEN_LOW_NS);
        Ok(())
    }
}
