//! 3-wire on output pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::sden::Enable;
use crate::bus::bit_bang::{PinError, Shifter};
use crate::bus::outbox::{Burst, Outbox, write_each};
use crate::bus::protocol::{Facts, ThreeWire};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// 3-wire, bit-banged on three output pins.
///
/// It meets the datasheets' timing on a processor of any speed, and the pins may start at any
/// level. Some HALs' delays need [`WholeMicros`](crate::bus::WholeMicros).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ThreeWireGpio<SCLK, SDATA, SDEN, D> {
    shifter: Shifter<SCLK, SDATA, D>,
    sden: Enable<SDEN>,
}

impl<SCLK, SDATA, SDEN, D> ThreeWireGpio<SCLK, SDATA, SDEN, D> {
    /// Takes the pins, without driving them yet. `sden` is the plain pin, with no
    /// [`Sden`](super::Sden) around it.
    pub const fn new(sclk: SCLK, sdata: SDATA, sden: SDEN, delay: D) -> Self {
        Self {
            shifter: Shifter::new(sclk, sdata, delay),
            sden: Enable::new(sden),
        }
    }

    /// Adds `ns` to each half of the clock and to each wait around SDEN, for long cables and slow
    /// level shifters.
    ///
    /// A margin of 400 ns gives at most 1 MHz.
    #[must_use]
    pub const fn with_margin_ns(mut self, ns: u32) -> Self {
        self.shifter.pace.margin_ns = ns;
        self
    }

    /// Gives back SCLK, SDATA, SDEN and the delay.
    pub fn release(self) -> (SCLK, SDATA, SDEN, D) {
        let Shifter {
            sclk, sdata, pace, ..
        } = self.shifter;
        (sclk, sdata, self.sden.pin, pace.delay)
    }
}

impl<SCLK: OutputPin, SDATA: OutputPin, SDEN: OutputPin, D: DelayNs>
    ThreeWireGpio<SCLK, SDATA, SDEN, D>
{
    fn write(&mut self, burst: Burst<'_>) -> Result<(), <Self as Bus>::Error> {
        self.shifter.park()?;
        // The first half of the clock covers SDEN's setup time.
        let opened = self
            .sden
            .open(&mut self.shifter.pace)
            .map_err(PinError::Sden);
        let sent = opened.and_then(|()| {
            burst
                .bytes()
                .try_for_each(|byte| self.shifter.shift(byte.into(), 8))
        });
        let closed = self
            .sden
            .close(&mut self.shifter.pace)
            .map_err(PinError::Sden);
        sent.and(closed)
    }
}

impl<SCLK, SDATA, SDEN, D> Sealed for ThreeWireGpio<SCLK, SDATA, SDEN, D> {}

impl<SCLK: ErrorType, SDATA: ErrorType, SDEN: ErrorType, D> Bus
    for ThreeWireGpio<SCLK, SDATA, SDEN, D>
{
    type Protocol = ThreeWire;
    type Error = PinError<SCLK::Error, SDATA::Error, SDEN::Error>;
}

impl<SCLK: OutputPin, SDATA: OutputPin, SDEN: OutputPin, D: DelayNs> BlockingBus
    for ThreeWireGpio<SCLK, SDATA, SDEN, D>
{
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<Self::Error>> {
        write_each(outbox, ThreeWire::COST, |burst| self.write(burst))
    }
}
