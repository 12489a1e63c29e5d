//! Sets up a 64×32 SSD1306 through the ssd1306 crate and redraws 119 of its dots in a loop.
#![no_std]
#![no_main]

use embedded_graphics_core::draw_target::DrawTarget;
use lv52xx_images::{StubI2c, checkerboard, halt, next_frame};
use ssd1306::prelude::{DisplayConfig, DisplayRotation, DisplaySize64x32};
use ssd1306::{I2CDisplayInterface, Ssd1306};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let interface = I2CDisplayInterface::new(StubI2c);
    let mut display = Ssd1306::new(interface, DisplaySize64x32, DisplayRotation::Rotate0)
        .into_buffered_graphics_mode();
    display.init().ok()?;
    loop {
        display.draw_iter(checkerboard(next_frame())).ok()?;
        let _ = display.flush();
    }
}
