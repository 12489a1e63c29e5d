//! Two walls of `dma_steady` as one picture: 112 LV52511MN on both SPIs, within one 8 A supply.
#![no_std]
#![no_main]

use defmt::unwrap;
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::spi::Spi;
use embassy_time::{Duration, Ticker};
use lv52xx::bus::{AsyncBus, TwoWireSpi};
use lv52xx::lv52511mn::{Color, CurrentCode, Lv52511mn};
use lv52xx::power::{Board, Limited, Supply};
use lv52xx::{Chain, Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms};
use lv52xx_pico_async::{Irqs, LEDS_A_FRAME, led_spi_config, stripes};

type Wall<B> = Chain<B, [Lv52511mn; 56]>;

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
    let mut first = Wall::consecutive(TwoWireSpi::new(spi));
    let spi = Spi::new_txonly(
        p.SPI0,
        p.PIN_18,
        p.PIN_19,
        p.DMA_CH1,
        Irqs,
        led_spi_config(),
    );
    let mut second = Wall::consecutive(TwoWireSpi::new(spi));

    // The walls are lent, as moving them would hold them twice.
    let (mut first, mut second) = (dim_and_limit(&mut first), dim_and_limit(&mut second));
    let mut supply = Supply::new(Microamps(8_000_000));

    // The first tick also gives the chips their 100 µs after power-on.
    let mut ticker = Ticker::every(Duration::from_hz(100));
    for frame in (0..=u8::MAX).cycle() {
        ticker.next().await;

        busy.set_high();
        let shift = frame.wrapping_mul(LEDS_A_FRAME);
        first.set_colors(stripes(shift));
        second.set_colors(stripes(shift.wrapping_add(first.led_count() as u8)));
        unwrap!(supply.flush_async((&mut first, &mut second)).await);
        busy.set_low();
    }
}

/// Each wall also has a budget of its own, for its fuse.
fn dim_and_limit<B: AsyncBus>(wall: &mut Wall<B>) -> Limited<Dimmer<&mut Wall<B>>> {
    for chip in wall.chips_mut() {
        for color in Color::ALL {
            chip.set_current_code(color, CurrentCode::MAX);
        }
    }
    let mut wall = Dimmer::new(wall);
    wall.set_brightness(192);
    wall.set_gamma(Gamma::CIE);
    wall.set_steady(true);
    // 2 V LEDs on 5 V leave 3 V at each output.
    let board = unwrap!(Board::new(Ohms(27_000), Millivolts(3000)));
    Limited::new(wall, board, Microamps(5_000_000))
}
