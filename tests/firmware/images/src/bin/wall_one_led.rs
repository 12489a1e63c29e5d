//! Changes one LED of a wall and flushes, in a loop.
#![no_std]
#![no_main]

use lv52xx::bus::TwoWireSpi;
use lv52xx_images::wall::{CHIPS, Wall, color, moving_led, set_currents};
use lv52xx_images::{StubSpi, halt, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut wall = Wall::<CHIPS>::consecutive(TwoWireSpi::new(StubSpi));
    set_currents(&mut wall);
    loop {
        let frame = next_frame();
        let led = moving_led(frame);
        wall.set_color(led, color(frame, led)).ok()?;
        let _ = wall.flush();
    }
}
