//! Writes a picture in which every duty changes to a wall, in a loop.
#![no_std]
#![no_main]

use lv52xx::bus::TwoWireSpi;
use lv52xx_images::wall::{CHIPS, Wall, picture, set_currents};
use lv52xx_images::{StubSpi, next_frame};
use smart_leds_trait::SmartLedsWrite;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut wall = Wall::<CHIPS>::consecutive(TwoWireSpi::new(StubSpi));
    set_currents(&mut wall);
    loop {
        let _ = wall.write(picture(next_frame()));
    }
}
