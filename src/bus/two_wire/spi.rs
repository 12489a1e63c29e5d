use embedded_hal::spi::{ErrorType, SpiBus};

use super::encode::BitStream;
use crate::bus::outbox::Outbox;
use crate::bus::protocol::TwoWire;
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// 2-wire on an 8-bit `SpiBus`, blocking or async.
///
/// Set the SPI to mode 0 or 3, most significant bit first, at up to 5 MHz, with SCK on SCLK and
/// MOSI on SDATA. Nothing but LED drivers may share these wires: the protocol has no enable.
///
/// The frames of many chips share a transfer. In async code the next transfer is encoded while
/// this one is on the wire.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TwoWireSpi<SPI> {
    spi: SPI,
}

impl<SPI> TwoWireSpi<SPI> {
    /// Wraps the SPI bus.
    pub const fn new(spi: SPI) -> Self {
        Self { spi }
    }

    /// Gives the SPI bus back.
    pub fn release(self) -> SPI {
        self.spi
    }
}

impl<SPI> Sealed for TwoWireSpi<SPI> {}

impl<SPI: ErrorType> Bus for TwoWireSpi<SPI> {
    type Protocol = TwoWire;
    type Error = SPI::Error;
}

impl<SPI: SpiBus> BlockingBus for TwoWireSpi<SPI> {
    fn send(&mut self, mut outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
        let mut stream = BitStream::new();
        while let Some(receipt) = stream.refill(&mut outbox) {
            // `write` may return before the last bit is out, or has failed.
            let sent = self.spi.write(stream.bytes()).and(self.spi.flush());
            sent.map_err(|cause| Error::Bus {
                address: receipt.first_address,
                cause,
            })?;
            outbox.delivered(receipt.mark);
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
mod asynchronous {
    use core::future::poll_fn;
    use core::pin::pin;

    use embedded_hal_async::spi::SpiBus;

    use super::{BitStream, Error, Outbox, TwoWireSpi};
    use crate::bus::traits::AsyncBus;

    impl<SPI: SpiBus> AsyncBus for TwoWireSpi<SPI> {
        async fn send_async(&mut self, mut outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
            let [mut sending, mut spare] = [&mut BitStream::new(), &mut BitStream::new()];
            let mut next = sending.refill(&mut outbox);
            while let Some(receipt) = next {
                let transfer = async {
                    let written = self.spi.write(sending.bytes()).await;
                    written.and(self.spi.flush().await)
                };
                let sent = meanwhile(transfer, || next = spare.refill(&mut outbox)).await;
                sent.map_err(|cause| Error::Bus {
                    address: receipt.first_address,
                    cause,
                })?;
                outbox.delivered(receipt.mark);
                core::mem::swap(&mut sending, &mut spare);
            }
            Ok(())
        }
    }

    /// Starts `transfer`, does `work` while it runs, and then waits for it.
    async fn meanwhile<F: Future>(transfer: F, work: impl FnOnce()) -> F::Output {
        let mut transfer = pin!(transfer);
        let mut work = Some(work);
        poll_fn(|context| {
            let progress = transfer.as_mut().poll(context);
            if let Some(work) = work.take() {
                work();
            }
            progress
        })
        .await
    }
}
