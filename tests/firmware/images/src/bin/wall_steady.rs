//! `wall_dimmer` with steady dimming.
#![no_std]
#![no_main]

use lv52xx::bus::TwoWireSpi;
use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, Gamma, Microamps, Millivolts, Ohms};
use lv52xx_images::wall::{CHIPS, Wall, picture, set_currents};
use lv52xx_images::{StubSpi, halt, next_frame};
use smart_leds_trait::SmartLedsWrite;

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut wall = Wall::<CHIPS>::consecutive(TwoWireSpi::new(StubSpi));
    set_currents(&mut wall);
    let mut wall = Dimmer::new(&mut wall);
    wall.set_brightness(192);
    wall.set_gamma(Gamma::CIE);
    wall.set_steady(true);
    let board = Board::new(Ohms(27_000), Millivolts(1000)).ok()?;
    let mut wall = Limited::new(wall, board, Microamps(4_000_000));
    loop {
        let _ = wall.write(picture(next_frame()));
    }
}
