//! `wall_write` with half the chips, to show what their number adds to flash.
#![no_std]
#![no_main]

use lv52xx::bus::TwoWireSpi;
use lv52xx_images::wall::{CHIPS, Wall, picture, set_currents};
use lv52xx_images::{StubSpi, next_frame};
use smart_leds_trait::SmartLedsWrite;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut wall = Wall::<{ CHIPS / 2 }>::consecutive(TwoWireSpi::new(StubSpi));
    set_currents(&mut wall);
    loop {
        let _ = wall.write(picture(next_frame()));
    }
}
