//! The SPI controller.

use embedded_hal::spi::{ErrorType, Mode, Phase, Polarity};

use super::sleep::{Pace, block_on};
use crate::{Error, Line, Wires};

/// A blocking and async `SpiBus`, from [`Wires::spi`]. It sends the most significant bit first,
/// with no gap between bytes. The chips never answer, so it reads zeros.
///
/// An async call returns `Pending` before each byte and after the last, so it can be dropped with
/// part of its data sent.
#[derive(Clone, Debug)]
pub struct Spi {
    wires: Wires,
    period_ns: u64,
    idle_high: bool,
    shifts_on_first_edge: bool,
}

impl Spi {
    pub(crate) fn new(wires: Wires, hz: u32, mode: Mode) -> Self {
        let period_ns = super::period_ns(hz);
        let idle_high = mode.polarity == Polarity::IdleHigh;
        wires.with(|net, now| net.start_at(*now, Line::Sclk, idle_high));
        Self {
            wires,
            period_ns,
            idle_high,
            shifts_on_first_edge: mode.phase == Phase::CaptureOnSecondTransition,
        }
    }

    /// Sends a byte from `time_ns` on, to replay a trace; see [`Wires::set_level_at`].
    pub fn byte_at(&mut self, time_ns: u64, byte: u8) {
        self.wires.shared.lock().reach(time_ns);
        self.shift_out(byte);
    }

    fn shift_out(&self, byte: u8) {
        let (idle, early) = (self.idle_high, self.shifts_on_first_edge);
        let first_half = self.period_ns / 2;
        let second_half = self.period_ns - first_half;
        self.wires.with(|net, now| {
            // Another controller, in another mode, may have had the wires last.
            if net.level(Line::Sclk) != idle {
                net.drive(*now, Line::Sclk, idle);
                *now += second_half;
            }
            for bit in (0..8).rev() {
                if early {
                    net.drive(*now, Line::Sclk, !idle);
                }
                net.drive(*now, Line::Sdata, (byte >> bit) & 1 != 0);
                *now += first_half;
                net.drive(*now, Line::Sclk, idle == early);
                *now += second_half;
                if !early {
                    net.drive(*now, Line::Sclk, idle);
                }
            }
        });
    }

    /// Sends `bytes`, and then zeros until `length` bytes have gone.
    async fn send(&self, bytes: &[u8], length: usize, pace: Pace) -> Result<(), Error> {
        let shared = &self.wires.shared;
        let mut call = shared.lock().faults.begin_call()?;
        pace.pause(shared).await;
        for index in 0..length.max(bytes.len()) {
            call.next_byte()?;
            self.shift_out(bytes.get(index).copied().unwrap_or(0));
            pace.pause(shared).await;
        }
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
        block_on(self.send(&[], 0, Pace::Blocking))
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
        self.send(&[], 0, Pace::Async).await
    }
}
