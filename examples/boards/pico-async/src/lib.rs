//! What the examples share: logging, the SPI settings, and an SPI bus that is safe to cancel.
#![no_std]

use defmt_rtt as _;
use embassy_rp::peripherals::{DMA_CH0, DMA_CH1};
use embassy_rp::spi::{Async, Config, Error, Instance, Phase, Polarity, Spi};
use embassy_rp::{bind_interrupts, dma};
use embedded_hal_async::spi::{ErrorType, SpiBus};
use panic_probe as _;

bind_interrupts!(pub struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>, dma::InterruptHandler<DMA_CH1>;
});

/// SPI settings for the 3-wire or the 2-wire bus.
pub fn led_spi_config() -> Config {
    let mut config = Config::default();
    // The divider makes 4.81 MHz of this.
    config.frequency = 5_000_000;
    // Mode 3. Mode 0 works too, but pauses after each byte on an RP2040.
    config.polarity = Polarity::IdleHigh;
    config.phase = Phase::CaptureOnSecondTransition;
    config
}

/// An embassy-rp SPI that waits until the wire is idle: in `flush`, as embedded-hal asks, and when
/// a write is cancelled.
///
/// In embassy-rp 0.10 neither waits, so a cancelled write leaves up to nine bytes in the
/// hardware. On the 3-wire bus SDEN then falls in the middle of a byte, against its hold time. If
/// the next frame opens before those bytes are out, the chips take them for its address and data.
/// The 2-wire bus has no enable and needs no such care.
pub struct Draining<'d, T: Instance>(pub Spi<'d, T, Async>);

/// Waits for the wire when a write ends, even if it is cancelled: embassy's shared `SpiDevice`
/// then releases the select with no `flush`.
struct DrainOnDrop<'a, 'd, T: Instance>(&'a mut Spi<'d, T, Async>);

impl<T: Instance> Drop for DrainOnDrop<'_, '_, T> {
    fn drop(&mut self) {
        if !cfg!(feature = "undrained") {
            let _ = Spi::flush(self.0);
        }
    }
}

impl<T: Instance> ErrorType for Draining<'_, T> {
    type Error = Error;
}

impl<T: Instance> SpiBus for Draining<'_, T> {
    async fn flush(&mut self) -> Result<(), Error> {
        if cfg!(feature = "undrained") {
            return SpiBus::flush(&mut self.0).await;
        }
        // The inherent method, which does wait.
        Spi::flush(&mut self.0)
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Error> {
        let spi = DrainOnDrop(&mut self.0);
        spi.0.write(words).await
    }

    async fn read(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.0.read(words).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
        self.0.transfer(read, write).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Error> {
        self.0.transfer_in_place(words).await
    }
}

/// Endless colours that move on by one LED with each frame, changing every channel.
pub fn stripes(frame: u8) -> impl Iterator<Item = [u8; 3]> {
    let reds = (0..=u8::MAX).cycle().skip(frame.into());
    reds.map(|red| [0, 85, 170].map(|shift| red.wrapping_add(shift)))
}
