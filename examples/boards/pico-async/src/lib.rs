//! What the examples share: logging, the SPI settings, and a picture.
#![no_std]

use defmt_rtt as _;
use embassy_rp::peripherals::{DMA_CH0, DMA_CH1};
use embassy_rp::spi::{Config, Phase, Polarity};
use embassy_rp::{bind_interrupts, dma};
use panic_probe as _;

bind_interrupts!(pub struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>, dma::InterruptHandler<DMA_CH1>;
});

/// How far the dimmed walls move their stripes. So long a step changes every duty, even of a dimmed
/// picture.
pub const LEDS_A_FRAME: u8 = 101;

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

/// Endless colours that move on by one LED with each frame, changing every channel.
pub fn stripes(frame: u8) -> impl Iterator<Item = [u8; 3]> {
    (0_usize..).map(move |led| {
        let red = frame.wrapping_add(led as u8);
        [red, red.wrapping_add(85), red.wrapping_add(170)]
    })
}
