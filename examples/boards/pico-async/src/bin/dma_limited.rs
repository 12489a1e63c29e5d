//! The wall of `dma_wall` at its highest current, with a dimmer, and a limit that keeps it within
//! a 4 A supply.
#![no_std]
#![no_main]

use defmt::unwrap;
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::spi::Spi;
use embassy_time::{Duration, Ticker};
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::{Color, CurrentCode, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{Chain, Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms};
use lv52xx_pico_async::{Irqs, LEDS_A_FRAME, led_spi_config, stripes};

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut busy = Output::new(p.PIN_25, Level::Low);

    let spi = Spi::new_txonly(
        p.SPI1,
        p.PIN_10,
        p.PIN_11,
        p.DMA_CH0,
        Irqs,
        led_spi_config(),
    );
    let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
    for chip in wall.chips_mut() {
        for color in Color::ALL {
            chip.set_current_code(color, CurrentCode::MAX);
        }
    }

    // The wall is lent, as moving it would hold it twice.
    let mut wall = Dimmer::new(&mut wall);
    wall.set_brightness(192);
    wall.set_gamma(Gamma::CIE);
    // 2 V LEDs on 5 V leave 3 V at each output.
    let board = unwrap!(Board::new(Ohms(27_000), Millivolts(3000)));
    let mut wall = Limited::new(wall, board, Microamps(4_000_000));

    // The first tick also gives the chips their 100 µs after power-on.
    let mut ticker = Ticker::every(Duration::from_hz(100));
    for frame in (0..=u8::MAX).cycle() {
        ticker.next().await;

        busy.set_high();
        wall.set_colors(stripes(frame.wrapping_mul(LEDS_A_FRAME)));
        unwrap!(wall.flush_async().await);
        busy.set_low();
    }
}
