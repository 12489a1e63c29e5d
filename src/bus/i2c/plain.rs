//! The I²C bus.

use embedded_hal::i2c::{ErrorType, I2c};
use heapless::Vec;

use super::outcome::report;
use crate::bus::drops::Drops;
use crate::bus::outbox::{Burst, LONGEST_BURST, Outbox};
use crate::bus::protocol::{self, Facts};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// I²C, blocking or async.
///
/// The LV5235V and the LV5230BG take up to 400 kHz. The LV52511MN takes 1 MHz, or 3.4 MHz from a
/// HAL that does Hs-mode. To share the bus with other devices, pass one of embedded-hal-bus's
/// `I2c` handles.
///
/// A missing chip is noticed only if the HAL reports it. On one that does not, such as
/// [rp2040-hal](crate::manual::hals#rp2040-hal), `probe` finds every chip, and only a `refresh`
/// restores one that was away. If the HAL reports it as an error of another kind, use
/// [`AbsentIf`](crate::bus::AbsentIf).
///
/// [Some HALs](crate::manual::hals#refused-data-bytes) do not say whether the address or a data byte
/// was refused, and the driver then assumes a missing chip. A lit chip that refuses a data byte thus
/// counts as dark, and a power limit can be exceeded until a flush reaches that chip.
///
/// Before you cancel a flush, see [dropped futures](crate::bus#dropped-futures).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct I2cBus<I2C> {
    i2c: I2C,
    drops: Drops,
}

impl<I2C> I2cBus<I2C> {
    /// Wraps the HAL's I²C.
    pub const fn new(i2c: I2C) -> Self {
        Self {
            i2c,
            drops: Drops::NONE,
        }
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

    fn interruptions(&self) -> u16 {
        self.drops.count()
    }
}

/// The dummy write after a drop: a register's address and no data, which latches nothing.
///
/// If the dropped write is still open, its chip takes this byte as data, and the STOP ends that
/// write. Zero is every register's reset value.
const DUMMY: u8 = 0;

/// One buffer in RAM: Linux restarts between operations, and nRF DMA cannot read flash memory. It
/// is not an array, because clearing one takes longer than filling it with a usual burst.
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

impl<I2C: I2c> BlockingBus for I2cBus<I2C> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<I2C::Error>> {
        self.write_all(outbox, |_| false)
    }
}

impl<I2C: I2c> I2cBus<I2C> {
    pub(super) fn write_all(
        &mut self,
        mut outbox: impl Outbox,
        is_absent: impl Fn(&I2C::Error) -> bool + Copy,
    ) -> Result<(), Error<I2C::Error>> {
        let mut outcome = Ok(());
        let mut frame = Frame::new();
        while let Some(burst) = outbox.next(protocol::I2c::COST) {
            let address = fill(&mut frame, burst);
            let written = self.write(address, &frame);
            if report(&mut outbox, &mut outcome, address, written, is_absent).is_break() {
                break;
            }
        }
        outcome
    }

    fn write(&mut self, address: u8, frame: &[u8]) -> Result<(), I2C::Error> {
        if self.drops.needs_dummy_write() {
            let dummy = [DUMMY];
            self.i2c.write(address, &dummy)?;
            self.drops.note_dummy_write();
        }
        self.i2c.write(address, frame)
    }
}

#[cfg(feature = "async")]
mod asynchronous {
    use embedded_hal::i2c::ErrorKind;
    use embedded_hal_async::i2c::I2c;

    use super::{DUMMY, Error, Facts, Frame, I2cBus, Outbox, fill, protocol, report};
    use crate::bus::i2c::outcome::kind_of;
    use crate::bus::traits::AsyncBus;

    impl<I2C: I2c> AsyncBus for I2cBus<I2C> {
        fn send_async(
            &mut self,
            outbox: impl Outbox,
        ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
            self.write_all_async(outbox, |_| false)
        }
    }

    impl<I2C: I2c> I2cBus<I2C> {
        pub(in crate::bus::i2c) async fn write_all_async(
            &mut self,
            mut outbox: impl Outbox,
            is_absent: impl Fn(&I2C::Error) -> bool + Copy,
        ) -> Result<(), Error<I2C::Error>> {
            let mut outcome = Ok(());
            let mut frame = Frame::new();
            let mut follows_nack = false;
            while let Some(burst) = outbox.next(protocol::I2c::COST) {
                let address = fill(&mut frame, burst);
                let written = loop {
                    let written = self.write_async(address, &frame).await;
                    let kind = written.as_ref().err().map(|it| kind_of(it, is_absent));
                    // embassy-nrf returns a NACK before its STOP is out, which can fail the next
                    // write. With no second try, the chip after a missing one would never be
                    // written.
                    let try_again = follows_nack && kind == Some(ErrorKind::Other);
                    follows_nack = matches!(kind, Some(ErrorKind::NoAcknowledge(_)));
                    if !try_again {
                        break written;
                    }
                };
                if report(&mut outbox, &mut outcome, address, written, is_absent).is_break() {
                    break;
                }
            }
            outcome
        }

        async fn write_async(&mut self, address: u8, frame: &[u8]) -> Result<(), I2C::Error> {
            if self.drops.needs_dummy_write() {
                let (before, dummy) = (self.drops.begin_transfer(), [DUMMY]);
                let written = self.i2c.write(address, &dummy).await;
                self.drops = before;
                written?;
                self.drops.note_dummy_write();
            }
            let before = self.drops.begin_transfer();
            let written = self.i2c.write(address, frame).await;
            self.drops = before;
            written
        }
    }
}
