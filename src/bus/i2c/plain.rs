use core::ops::ControlFlow;

use embedded_hal::i2c::{self, ErrorKind, ErrorType, I2c, NoAcknowledgeSource};
use heapless::Vec;

use crate::bus::outbox::{Burst, Failure, LONGEST_BURST, Outbox};
use crate::bus::protocol::{self, Facts};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// I²C, blocking or async.
///
/// The LV5235V and the LV5230BG take up to 400 kHz. The LV52511MN takes 1 MHz, or 3.4 MHz from a
/// HAL that does Hs-mode. To share the bus with other devices, pass one of embedded-hal-bus's
/// `I2c` handles.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct I2cBus<I2C> {
    i2c: I2C,
}

impl<I2C> I2cBus<I2C> {
    /// Wraps the HAL's I²C.
    pub const fn new(i2c: I2C) -> Self {
        Self { i2c }
    }

    /// Gives the HAL's I²C back.
    pub fn release(self) -> I2C {
        self.i2c
    }
}

impl<I2C> Sealed for I2cBus<I2C> {}

impl<I2C: ErrorType> Bus for I2cBus<I2C> {
    type Protocol = protocol::I2c;
    type Error = I2C::Error;
}

impl<I2C: I2c> BlockingBus for I2cBus<I2C> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<I2C::Error>> {
        self.write_all(outbox, |_| false)
    }
}

impl<I2C: I2c> I2cBus<I2C> {
    pub(super) fn write_all(
        &mut self,
        mut outbox: impl Outbox,
        is_absent: impl Fn(&I2C::Error) -> bool,
    ) -> Result<(), Error<I2C::Error>> {
        let mut outcome = Ok(());
        let mut frame = Frame::new();
        while let Some(burst) = outbox.next(protocol::I2c::COST) {
            let address = fill(&mut frame, burst);
            let written = self.i2c.write(address, &frame);
            if report(&mut outbox, &mut outcome, address, written, &is_absent).is_break() {
                break;
            }
        }
        outcome
    }
}

#[cfg(feature = "async")]
impl<I2C: embedded_hal_async::i2c::I2c> crate::bus::traits::AsyncBus for I2cBus<I2C> {
    fn send_async(
        &mut self,
        outbox: impl Outbox,
    ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        self.write_all_async(outbox, |_| false)
    }
}

#[cfg(feature = "async")]
impl<I2C: embedded_hal_async::i2c::I2c> I2cBus<I2C> {
    pub(super) async fn write_all_async(
        &mut self,
        mut outbox: impl Outbox,
        is_absent: impl Fn(&I2C::Error) -> bool,
    ) -> Result<(), Error<I2C::Error>> {
        let mut outcome = Ok(());
        let mut frame = Frame::new();
        while let Some(burst) = outbox.next(protocol::I2c::COST) {
            let address = fill(&mut frame, burst);
            let written = self.i2c.write(address, &frame).await;
            if report(&mut outbox, &mut outcome, address, written, &is_absent).is_break() {
                break;
            }
        }
        outcome
    }
}

/// One buffer in RAM: Linux restarts between operations, and nRF DMA cannot read flash.
type Frame = Vec<u8, { 1 + LONGEST_BURST }>;

/// Lays `burst` out in `frame`, and returns the address to write it to.
fn fill(frame: &mut Frame, burst: Burst<'_>) -> u8 {
    frame.clear();
    // No burst is longer than the buffer.
    let _ = frame.push(burst.register);
    // A loop, because `memcpy` takes twice as long over so few unaligned bytes on a Cortex-M0.
    for &byte in burst.data {
        let _ = frame.push(byte);
    }
    burst.address
}

/// Tells `outbox` how a write went, and keeps the first failure in `outcome`.
fn report<O: Outbox, E: i2c::Error>(
    outbox: &mut O,
    outcome: &mut Result<(), Error<E>>,
    address: u8,
    written: Result<(), E>,
    is_absent: impl Fn(&E) -> bool,
) -> ControlFlow<()> {
    let Err(cause) = written else {
        outbox.delivered(outbox.mark());
        return ControlFlow::Continue(());
    };
    let kind = if is_absent(&cause) {
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
    } else {
        cause.kind()
    };
    // Some HALs, such as Linux on a Raspberry Pi, report a missing chip as `Other`.
    outbox.skip_chip(match kind {
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data) | ErrorKind::Other => {
            Failure::MaybeReset
        }
        ErrorKind::NoAcknowledge(_) => Failure::Absent,
        _ => Failure::WriteLost,
    });
    if outcome.is_ok() {
        *outcome = Err(match kind {
            ErrorKind::NoAcknowledge(_) => Error::NoAcknowledge { address, cause },
            _ => Error::Bus { address, cause },
        });
    }
    if O::SEVERAL_CHIPS {
        ControlFlow::Continue(())
    } else {
        ControlFlow::Break(())
    }
}
