//! 2-wire on an SPI peripheral.

use embedded_hal::spi::{ErrorType, SpiBus};

use super::encode::BitStream;
use crate::bus::drops::Drops;
use crate::bus::outbox::Outbox;
use crate::bus::protocol::{Facts, TwoWire};
use crate::bus::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// 2-wire on an 8-bit `SpiBus`, blocking or async.
///
/// Set the SPI to mode 0 or 3, most significant bit first, at up to 5 MHz, with SCK on SCLK and
/// MOSI on SDATA. Nothing but LED drivers may share these wires: the protocol has no enable.
///
/// The frames of many chips share a transfer. In async code the next transfer is encoded while
/// this one is on the wire. Before you cancel a flush, see
/// [dropped futures](crate::bus#dropped-futures).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TwoWireSpi<SPI> {
    spi: SPI,
    drops: Drops,
}

impl<SPI> TwoWireSpi<SPI> {
    /// Wraps the SPI bus.
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            drops: Drops::NONE,
        }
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

    fn interruptions(&self) -> u16 {
        self.drops.count()
    }
}

/// The dummy write after a drop. A byte latches only if a zero follows it, so ones latch nothing.
const DUMMY: u8 = 0xFF;

/// What to report once a transfer has succeeded or failed.
#[derive(Clone, Copy)]
struct Receipt<M> {
    first_address: u8,
    mark: M,
}

impl<M> Receipt<M> {
    fn error<E>(&self, cause: E) -> Error<E> {
        let address = self.first_address;
        Error::Bus { address, cause }
    }
}

/// Encodes the next frames of `outbox` as one transfer, if it has any.
fn refill<O: Outbox>(stream: &mut BitStream, outbox: &mut O) -> Option<Receipt<O::Mark>> {
    stream.clear();
    let mut first_address = None;
    while !stream.is_full() {
        let Some(burst) = outbox.next(TwoWire::COST) else {
            break;
        };
        first_address.get_or_insert(burst.address);
        stream.push(burst);
    }
    let first_address = first_address?;
    stream.finish();
    let mark = outbox.mark();
    Some(Receipt {
        first_address,
        mark,
    })
}

impl<SPI: SpiBus> BlockingBus for TwoWireSpi<SPI> {
    fn send(&mut self, mut outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
        let mut stream = BitStream::new();
        while let Some(receipt) = refill(&mut stream, &mut outbox) {
            self.write(stream.bytes())
                .map_err(|cause| receipt.error(cause))?;
            outbox.delivered(receipt.mark);
        }
        Ok(())
    }
}

impl<SPI: SpiBus> TwoWireSpi<SPI> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), SPI::Error> {
        if self.drops.needs_dummy_write() {
            let dummy = [DUMMY];
            self.spi.write(&dummy).and(self.spi.flush())?;
            self.drops.note_dummy_write();
        }
        // `write` may return before the last bit is out, or has failed.
        self.spi.write(bytes).and(self.spi.flush())
    }
}

#[cfg(feature = "async")]
mod asynchronous {
    use core::future::poll_fn;
    use core::pin::{Pin, pin};

    use embedded_hal_async::spi::SpiBus;

    use super::{BitStream, DUMMY, Error, Outbox, TwoWireSpi, refill};
    use crate::bus::traits::AsyncBus;

    impl<SPI: SpiBus> AsyncBus for TwoWireSpi<SPI> {
        async fn send_async(&mut self, mut outbox: impl Outbox) -> Result<(), Error<SPI::Error>> {
            let [mut sending, mut spare] = [&mut BitStream::new(), &mut BitStream::new()];
            let mut next = refill(sending, &mut outbox);
            while let Some(receipt) = next {
                if self.drops.needs_dummy_write() {
                    let dummy = [DUMMY];
                    let sent = self.write_async(&dummy).await;
                    sent.map_err(|cause| receipt.error(cause))?;
                    self.drops.note_dummy_write();
                }
                let encode_next = || next = refill(spare, &mut outbox);
                let sent = meanwhile(pin!(self.write_async(sending.bytes())), encode_next).await;
                sent.map_err(|cause| receipt.error(cause))?;
                outbox.delivered(receipt.mark);
                core::mem::swap(&mut sending, &mut spare);
            }
            Ok(())
        }
    }

    impl<SPI: SpiBus> TwoWireSpi<SPI> {
        async fn write_async(&mut self, bytes: &[u8]) -> Result<(), SPI::Error> {
            let before = self.drops.begin_transfer();
            let written = self.spi.write(bytes).await;
            let flushed = self.spi.flush().await;
            self.drops = before;
            written.and(flushed)
        }
    }

    /// Starts `transfer`, does `work` while it runs, and then waits for it.
    fn meanwhile<F: Future>(
        mut transfer: Pin<&mut F>,
        work: impl FnOnce(),
    ) -> impl Future<Output = F::Output> {
        let mut work = Some(work);
        poll_fn(move |context| {
            let progress = transfer.as_mut().poll(context);
            if let Some(work) = work.take() {
                work();
            }
            progress
        })
    }
}
