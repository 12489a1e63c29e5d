use embedded_hal::spi::{ErrorType, SpiDevice};
use heapless::Vec;

use crate::bus::LONGEST_SERIAL_BURST;
use crate::bus::outbox::{Burst, Outbox, write_each};
use crate::bus::protocol::{Facts, ThreeWire};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// 3-wire on any `SpiDevice`, blocking or async.
///
/// Set the SPI to mode 0 or 3, most significant bit first, at up to 5 MHz. **The select must be
/// active high**: wrap its pin in [`Sden`](super::Sden), or configure a hardware select that way.
/// That must stay high for the whole frame, with 90 ns before the first clock, 200 ns after the
/// last, and 1 µs low between frames. Other devices can share the SPI bus.
///
/// # Dropped futures
///
/// An async `SpiDevice` may leave its select asserted when its future is dropped. This bus then
/// ends the frame with an empty transaction: at once if that can be done without waiting, and
/// otherwise at its next flush. In the second case, flush before another device uses the SPI
/// bus, or the chip would take that device's bytes for its own.
///
/// **SDEN must not fall while bytes are left in the SPI's FIFO**, or they can form a frame for any
/// chip, which no flush undoes. embedded-hal-bus's `ExclusiveDevice` sees to that, if the HAL's
/// `flush` waits for the wire. embassy-embedded-hal's shared devices do not: they release the
/// select as they are dropped. If you cancel flushes there, have the SPI bus finish sending when
/// its write is dropped, as the `pico-async` example does, or give `Sden` a
/// [margin](super::Sden::with_margin_ns) as long as a full FIFO takes to send.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ThreeWireSpi<SPI> {
    spi: SPI,
    /// The address of a frame that was cut short, so that other bytes could run on into it.
    maybe_open: Option<u8>,
}

impl<SPI> ThreeWireSpi<SPI> {
    /// Wraps the SPI device.
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            maybe_open: None,
        }
    }

    /// Gives the SPI device back.
    pub fn release(self) -> SPI {
        self.spi
    }
}

impl<SPI> Sealed for ThreeWireSpi<SPI> {}

impl<SPI: ErrorType> Bus for ThreeWireSpi<SPI> {
    type Protocol = ThreeWire;
    type Error = SPI::Error;
}

impl<SPI: SpiDevice> ThreeWireSpi<SPI> {
    fn close(&mut self) -> Result<(), SPI::Error> {
        if self.maybe_open.is_some() {
            self.spi.transaction(&mut [])?;
            self.maybe_open = None;
        }
        Ok(())
    }

    fn write(&mut self, burst: Burst<'_>) -> Result<(), SPI::Error> {
        let written = self.spi.write(&frame(burst));
        self.maybe_open = written.is_err().then_some(burst.address);
        written.and(self.close())
    }
}

impl<SPI: SpiDevice> BlockingBus for ThreeWireSpi<SPI> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
        // Even with nothing to send: a refresh that was cut short leaves nothing owed.
        if let Some(address) = self.maybe_open {
            self.close()
                .map_err(|cause| Error::Bus { address, cause })?;
        }
        write_each(outbox, ThreeWire::COST, |burst| self.write(burst))
    }
}

/// The whole frame in one buffer, so that it is one DMA transfer from RAM.
fn frame(burst: Burst<'_>) -> Vec<u8, { 2 + LONGEST_SERIAL_BURST }> {
    let mut frame = Vec::new();
    // No burst is longer than the buffer.
    let _ = frame.extend_from_slice(&burst.header());
    let _ = frame.extend_from_slice(burst.data);
    frame
}

#[cfg(feature = "async")]
mod asynchronous {
    use core::pin::pin;
    use core::task::{Context, Waker};

    use embedded_hal_async::spi::SpiDevice;

    use super::{Error, Facts, Outbox, ThreeWire, ThreeWireSpi, frame};
    use crate::bus::traits::AsyncBus;

    impl<SPI: SpiDevice> AsyncBus for ThreeWireSpi<SPI> {
        async fn send_async(&mut self, mut outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
            let mut bus = CloseOnDrop(self);
            if let Some(address) = bus.0.maybe_open {
                bus.close()
                    .await
                    .map_err(|cause| Error::Bus { address, cause })?;
            }
            while let Some(burst) = outbox.next(ThreeWire::COST) {
                let (address, frame) = (burst.address, frame(burst));
                bus.write(address, &frame)
                    .await
                    .map_err(|cause| Error::Bus { address, cause })?;
                outbox.delivered(outbox.mark());
            }
            Ok(())
        }
    }

    struct CloseOnDrop<'a, SPI: SpiDevice>(&'a mut ThreeWireSpi<SPI>);

    impl<SPI: SpiDevice> CloseOnDrop<'_, SPI> {
        async fn close(&mut self) -> Result<(), SPI::Error> {
            if self.0.maybe_open.is_some() {
                self.0.spi.transaction(&mut []).await?;
                self.0.maybe_open = None;
            }
            Ok(())
        }

        async fn write(&mut self, address: u8, frame: &[u8]) -> Result<(), SPI::Error> {
            self.0.maybe_open = Some(address);
            let written = self.0.spi.write(frame).await;
            self.0.maybe_open = written.is_err().then_some(address);
            written.and(self.close().await)
        }
    }

    impl<SPI: SpiDevice> Drop for CloseOnDrop<'_, SPI> {
        fn drop(&mut self) {
            // `drop` cannot wait. If one poll is not enough, the next flush finishes the job.
            let _ = pin!(self.close()).poll(&mut Context::from_waker(Waker::noop()));
        }
    }
}
