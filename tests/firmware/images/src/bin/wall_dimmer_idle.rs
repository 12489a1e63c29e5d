//! Flushes the wall of `wall_dimmer` in a loop, with a picture that never changes.
#![no_std]
#![no_main]

use core::hint::black_box;

use lv52xx::bus::TwoWireSpi;
use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms};
use lv52xx_images::wall::{CHIPS, Wall, picture, set_currents};
use lv52xx_images::{StubSpi, halt, next_frame};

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
    let board = Board::new(Ohms(27_000), Millivolts(1000)).ok()?;
    let mut wall = Limited::new(wall, board, Microamps(4_000_000));
    wall.set_colors(picture(black_box(0)));
    loop {
        next_frame();
        let _ = wall.flush();
    }
}
