//! 3-wire on an SPI peripheral.

use embedded_hal::spi::{ErrorType, SpiDevice};

use crate::bus::drops::Drops;
use crate::bus::outbox::{Burst, LONGEST_SERIAL_BURST, Outbox, write_each};
use crate::bus::protocol::{Facts, ThreeWire};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// 3-wire on any `SpiDevice`, blocking or async.
///
/// Set the SPI to mode 0 or 3, most significant bit first, at up to 5 MHz. **The select must be
/// active high**: wrap its pin in [`Sden`](crate::bus::Sden), or configure a hardware select that
/// way. It must stay high for the whole frame, with 90 ns before the first clock, 200 ns after the
/// last, and 1 µs low between frames. Other devices can share the SPI bus.
///
/// If the HAL returns before its last bytes are out, even from `flush`, each frame loses its last
/// registers. stm32f4xx-hal 0.23 does that with two bytes after `Spi::new_bidi`. Give `Sden` a
/// [margin](crate::bus::Sden::with_margin_ns) as long as those bytes take.
///
/// Before you cancel a flush, see [dropped futures](crate::bus#dropped-futures).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ThreeWireSpi<SPI> {
    spi: SPI,
    /// The address of a frame that failed or was dropped. SDEN may still be high, so that other
    /// bytes would run on into that frame.
    maybe_open: Option<u8>,
    drops: Drops,
}

impl<SPI> ThreeWireSpi<SPI> {
    /// Wraps the SPI device.
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            maybe_open: None,
            drops: Drops::NONE,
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

    fn interruptions(&self) -> u16 {
        self.drops.count()
    }
}

/// The dummy write after a drop: one byte, which is too short to be a frame. If it runs on from
/// stray bytes it is data, and zero is every register's reset value.
const DUMMY: u8 = 0;

/// A whole frame in one buffer, so that it is one DMA transfer from RAM.
type Buffer = [u8; 2 + LONGEST_SERIAL_BURST];

/// Lays `burst` out in `buffer`, and returns the part to send.
fn fill<'a>(buffer: &'a mut Buffer, burst: Burst<'_>) -> &'a [u8] {
    let [address, register, data @ ..] = buffer;
    [*address, *register] = burst.header();
    for (place, &byte) in data.iter_mut().zip(burst.data) {
        *place = byte;
    }
    buffer.get(..2 + burst.data.len()).unwrap_or(buffer)
}

impl<SPI: SpiDevice> BlockingBus for ThreeWireSpi<SPI> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
        // Even with nothing to send, as after a refresh that failed.
        if let Some(address) = self.maybe_open {
            self.close()
                .map_err(|cause| Error::Bus { address, cause })?;
        }
        let mut buffer = [0; size_of::<Buffer>()];
        write_each(outbox, ThreeWire::COST, |burst| {
            if self.drops.needs_dummy_write() {
                let dummy = [DUMMY];
                self.write(burst.address, &dummy)?;
                self.drops.note_dummy_write();
            }
            self.write(burst.address, fill(&mut buffer, burst))
        })
    }
}

impl<SPI: SpiDevice> ThreeWireSpi<SPI> {
    fn write(&mut self, address: u8, frame: &[u8]) -> Result<(), SPI::Error> {
        let written = self.spi.write(frame);
        self.maybe_open = written.is_err().then_some(address);
        written.and(self.close())
    }

    /// Lowers SDEN, if it may be high, with an empty transaction.
    fn close(&mut self) -> Result<(), SPI::Error> {
        if self.maybe_open.is_some() {
            self.spi.transaction(&mut [])?;
            self.maybe_open = None;
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
mod asynchronous {
    use core::pin::pin;
    use core::task::{Context, Waker};

    use embedded_hal_async::spi::SpiDevice;

    use super::{Buffer, DUMMY, Error, Facts, Outbox, ThreeWire, ThreeWireSpi, fill};
    use crate::bus::traits::AsyncBus;

    impl<SPI: SpiDevice> AsyncBus for ThreeWireSpi<SPI> {
        async fn send_async(&mut self, mut outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
            let mut bus = CloseOnDrop(self);
            if let Some(address) = bus.0.maybe_open {
                bus.close()
                    .await
                    .map_err(|cause| Error::Bus { address, cause })?;
            }
            let mut buffer = [0; size_of::<Buffer>()];
            while let Some(burst) = outbox.next(ThreeWire::COST) {
                let (address, frame) = (burst.address, fill(&mut buffer, burst));
                let failed = move |cause| Error::Bus { address, cause };
                if bus.0.drops.needs_dummy_write() {
                    let dummy = [DUMMY];
                    bus.write(address, &dummy).await.map_err(failed)?;
                    bus.0.drops.note_dummy_write();
                }
                bus.write(address, frame).await.map_err(failed)?;
                outbox.delivered(outbox.mark());
            }
            Ok(())
        }
    }

    /// Some `SpiDevice`s leave their select asserted when they are dropped. The chip would then
    /// take the bytes of another device on the bus for its own.
    struct CloseOnDrop<'a, SPI: SpiDevice>(&'a mut ThreeWireSpi<SPI>);

    impl<SPI: SpiDevice> CloseOnDrop<'_, SPI> {
        async fn write(&mut self, address: u8, frame: &[u8]) -> Result<(), SPI::Error> {
            self.0.maybe_open = Some(address);
            let before = self.0.drops.begin_transfer();
            let written = self.0.spi.write(frame).await;
            self.0.drops = before;
            self.0.maybe_open = written.is_err().then_some(address);
            written.and(self.close().await)
        }

        async fn close(&mut self) -> Result<(), SPI::Error> {
            if self.0.maybe_open.is_some() {
                self.0.spi.transaction(&mut []).await?;
                self.0.maybe_open = None;
            }
            Ok(())
        }
    }

    impl<SPI: SpiDevice> Drop for CloseOnDrop<'_, SPI> {
        fn drop(&mut self) {
            // `drop` cannot wait. If one poll is not enough, the next flush finishes the job.
            let _ = pin!(self.close()).poll(&mut Context::from_waker(Waker::noop()));
        }
    }
}
