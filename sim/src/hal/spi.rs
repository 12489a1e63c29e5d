//! The SPI controller.

use embedded_hal::spi::{ErrorType, Mode};

use super::sleep::{Pace, block_on};
use super::spi_wave::Wave;
use super::stray::Stray;
use crate::{Error, Line, Wires};

/// A blocking and async `SpiBus`, from [`Wires::spi`]. It sends the most significant bit first,
/// with no gap between bytes. The chips never answer, so it reads zeros.
///
/// An async call returns `Pending` before each byte and after the last, so it can be dropped with
/// part of its data sent. By default the wires are idle whenever no call is under way; the options
/// below leave bytes that go out as the virtual clock moves on.
#[derive(Clone, Debug)]
pub struct Spi {
    wires: Wires,
    wave: Wave,
    unsent_on_return: usize,
    flush_waits: bool,
    fifo_bytes: usize,
    stray: Option<Stray>,
}

/// The bytes of a call that have not been queued. It sends what a drop would leave running.
struct Rest<'a> {
    spi: &'a Spi,
    bytes: std::vec::IntoIter<u8>,
}

impl Drop for Rest<'_> {
    fn drop(&mut self) {
        let Spi { wires, wave, .. } = self.spi;
        match (&self.spi.stray, self.bytes.len()) {
            (_, 0) => {}
            (None, _) if self.spi.fifo_bytes == 0 => {}
            (None, _) => wave.queue(wires, self.bytes.by_ref().take(self.spi.fifo_bytes)),
            (Some(stray), count) => {
                wave.queue(wires, stray.bytes().take(count));
                let mut world = wires.shared.lock();
                let queue = world.backlog.of(wires.net);
                queue.dma_idle_ns = queue.idle_ns;
            }
        }
    }
}

impl Spi {
    pub(crate) fn new(wires: Wires, hz: u32, mode: Mode) -> Self {
        let wave = Wave::new(hz, mode);
        wires.with(|net, now| net.start_at(*now, Line::Sclk, wave.idle_high));
        Self {
            wires,
            wave,
            unsent_on_return: 0,
            flush_waits: true,
            fifo_bytes: 0,
            stray: None,
        }
    }

    /// Returns from `write` with up to `bytes` still unsent, as embedded-hal allows.
    #[must_use]
    pub fn return_early(mut self, bytes: usize) -> Self {
        self.unsent_on_return = bytes;
        self
    }

    /// Returns from `flush` at once, as the async SPIs of embassy and esp-hal do. It never fails,
    /// and is not counted as a HAL call.
    #[must_use]
    pub fn flush_without_waiting(mut self) -> Self {
        self.flush_waits = false;
        self
    }

    /// Sends up to `bytes` more of a call that is dropped, as from a FIFO. An RP2040 holds nine.
    /// A call that starts meanwhile waits for them.
    #[must_use]
    pub fn fifo_outlives_drop(mut self, bytes: usize) -> Self {
        self.fifo_bytes = bytes;
        self
    }

    /// Runs a call that is dropped to its full length, as embassy-nrf's DMA does. The buffer is
    /// gone by then, so it sends `memory`, repeated, in place of the rest.
    ///
    /// A call that starts meanwhile sends nothing, and returns `Ok` when the dropped one ends.
    /// That is a guess at the worst that such a peripheral does.
    ///
    /// # Panics
    ///
    /// If `memory` is empty.
    #[must_use]
    pub fn dma_outlives_drop(mut self, memory: &[u8]) -> Self {
        self.stray = Some(Stray::new(memory));
        self
    }

    /// Sends a byte from `time_ns` on, to replay a trace; see [`Wires::set_level_at`].
    pub fn byte_at(&mut self, time_ns: u64, byte: u8) {
        self.wires.shared.lock().reach(time_ns);
        self.wave.queue(&self.wires, [byte]);
        self.wave.wait(&self.wires, 0);
    }

    /// Sends `bytes`, and then zeros until `length` bytes have gone.
    async fn send(&self, bytes: &[u8], length: usize, pace: Pace) -> Result<(), Error> {
        let shared = &self.wires.shared;
        let mut call = shared.lock().faults.begin_call()?;
        if self.is_dma_running() {
            pace.pause(shared).await;
            self.wave.wait(&self.wires, 0);
            return call.end();
        }
        let unsent = if length == 0 {
            self.unsent_on_return
        } else {
            0
        };
        let mut bytes = bytes.to_vec();
        bytes.resize(length.max(bytes.len()), 0);
        let mut rest = Rest {
            spi: self,
            bytes: bytes.into_iter(),
        };
        pace.pause(shared).await;
        while let Some(byte) = rest.bytes.next() {
            // A call that fails is not one that is dropped, and sends no more.
            call.next_byte()
                .inspect_err(|_| rest.bytes = Default::default())?;
            self.wave.queue(&self.wires, [byte]);
            self.wave.wait(&self.wires, unsent);
            pace.pause(shared).await;
        }
        call.end()
    }

    fn is_dma_running(&self) -> bool {
        let world = &mut *self.wires.shared.lock();
        world.backlog.of(self.wires.net).dma_idle_ns > world.now
    }

    async fn drain(&self, pace: Pace) -> Result<(), Error> {
        if !self.flush_waits {
            return Ok(());
        }
        let call = self.wires.shared.lock().faults.begin_call()?;
        pace.pause(&self.wires.shared).await;
        self.wave.wait(&self.wires, 0);
        call.end()
    }

    async fn exchange(&self, read: &mut [u8], write: &[u8], pace: Pace) -> Result<(), Error> {
        read.fill(0);
        self.send(write, read.len(), pace).await
    }
}

impl ErrorType for Spi {
    type Error = Error;
}

impl embedded_hal::spi::SpiBus for Spi {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Error> {
        block_on(self.exchange(words, &[], Pace::Blocking))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Error> {
        block_on(self.send(words, 0, Pace::Blocking))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
        block_on(self.exchange(read, write, Pace::Blocking))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Error> {
        let write = words.to_vec();
        block_on(self.exchange(words, &write, Pace::Blocking))
    }

    fn flush(&mut self) -> Result<(), Error> {
        block_on(self.drain(Pace::Blocking))
    }
}

impl embedded_hal_async::spi::SpiBus for Spi {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.exchange(words, &[], Pace::Async).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Error> {
        self.send(words, 0, Pace::Async).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
        self.exchange(read, write, Pace::Async).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Error> {
        let write = words.to_vec();
        self.exchange(words, &write, Pace::Async).await
    }

    async fn flush(&mut self) -> Result<(), Error> {
        self.drain(Pace::Async).await
    }
}
