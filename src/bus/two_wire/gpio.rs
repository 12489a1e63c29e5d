//! 2-wire on output pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::encode::{START, START_BITS, WORD_BITS, word};
use crate::bus::bit_bang::{PinError, Shifter};
use crate::bus::outbox::{Burst, Outbox, write_each};
use crate::bus::protocol::{Facts, TwoWire};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// 2-wire, bit-banged on two output pins.
///
/// It meets the datasheets' timing on a processor of any speed, and the pins may start at any
/// level. Nothing but LED drivers may share these wires: the protocol has no enable. Some HALs'
/// delays need [`WholeMicros`](crate::bus::WholeMicros).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TwoWireGpio<SCLK, SDATA, D> {
    shifter: Shifter<SCLK, SDATA, D>,
}

impl<SCLK, SDATA, D> TwoWireGpio<SCLK, SDATA, D> {
    /// Takes the pins, without driving them yet.
    pub const fn new(sclk: SCLK, sdata: SDATA, delay: D) -> Self {
        Self {
            shifter: Shifter::new(sclk, sdata, delay),
        }
    }

    /// Adds `ns` to each half of the clock, for long cables and slow level shifters.
    ///
    /// A margin of 400 ns gives at most 1 MHz.
    #[must_use]
    pub const fn with_margin_ns(mut self, ns: u32) -> Self {
        self.shifter.pace.margin_ns = ns;
        self
    }

    /// Gives back SCLK, SDATA and the delay.
    pub fn release(self) -> (SCLK, SDATA, D) {
        let Shifter {
            sclk, sdata, pace, ..
        } = self.shifter;
        (sclk, sdata, pace.delay)
    }
}

impl<SCLK: OutputPin, SDATA: OutputPin, D: DelayNs> TwoWireGpio<SCLK, SDATA, D> {
    fn write(&mut self, burst: Burst<'_>) -> Result<(), <Self as Bus>::Error> {
        self.shifter.park()?;
        self.shifter.shift(START, START_BITS)?;
        burst
            .bytes()
            .try_for_each(|byte| self.shifter.shift(word(byte), WORD_BITS))
    }
}

impl<SCLK, SDATA, D> Sealed for TwoWireGpio<SCLK, SDATA, D> {}

impl<SCLK: ErrorType, SDATA: ErrorType, D> Bus for TwoWireGpio<SCLK, SDATA, D> {
    type Protocol = TwoWire;
    type Error = PinError<SCLK::Error, SDATA::Error>;
}

impl<SCLK: OutputPin, SDATA: OutputPin, D: DelayNs> BlockingBus for TwoWireGpio<SCLK, SDATA, D> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<Self::Error>> {
        write_each(outbox, TwoWire::COST, |burst| self.write(burst))
    }
}
