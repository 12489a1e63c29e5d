//! A wall of 56 LV52511MN, 448 RGB LEDs, on two wires. DMA sends one part of a frame while the
//! driver encodes the next.
#![no_std]
#![no_main]

use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::spi::Spi;
use embassy_time::{Duration, Instant, Ticker};
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::{Color, Lv52511mn};
use lv52xx::{Chain, Microamps, Ohms};
use lv52xx_pico_async::{Irqs, led_spi_config, stripes};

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
            unwrap!(chip.set_current(color, Microamps(5_000), Ohms(27_000)));
        }
    }

    // The first tick also gives the chips their 100 µs after power-on.
    let mut ticker = Ticker::every(Duration::from_hz(100));
    for frame in (0..=u8::MAX).cycle() {
        ticker.next().await;

        let began = Instant::now();
        busy.set_high();
        wall.set_colors(stripes(frame));
        unwrap!(wall.flush_async().await);
        busy.set_low();
        if frame == 1 {
            info!("a full frame takes {} µs", began.elapsed().as_micros());
        }
    }
}
