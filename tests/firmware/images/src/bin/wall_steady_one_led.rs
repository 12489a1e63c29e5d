//! Changes one LED of the wall of `wall_steady` and flushes, in a loop. The picture grows darker, so
//! the limit's scale moves now and then.
#![no_std]
#![no_main]

use core::hint::black_box;

use lv52xx::bus::TwoWireSpi;
use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms};
use lv52xx_images::wall::{CHIPS, Wall, color, moving_led, picture, set_currents};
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
    wall.set_steady(true);
    let board = Board::new(Ohms(27_000), Millivolts(1000)).ok()?;
    let mut wall = Limited::new(wall, board, Microamps(4_000_000));
    wall.set_colors(picture(black_box(0)));
    loop {
        let frame = next_frame();
        let led = moving_led(frame);
        wall.set_led(led, color(frame, led)).ok()?;
        let _ = wall.flush();
    }
}
