//! `ssd1306` with a new brightness in each frame.
#![no_std]
#![no_main]

use embedded_graphics_core::draw_target::DrawTarget;
use lv52xx_images::{StubI2c, brightness, checkerboard, halt, next_frame};
use ssd1306::prelude::{Brightness, DisplayConfig, DisplayRotation, DisplaySize64x32};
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
        let frame = next_frame();
        display.draw_iter(checkerboard(frame)).ok()?;
        let _ = display.set_brightness(Brightness::custom(2, brightness(frame)));
        let _ = display.flush();
    }
}
