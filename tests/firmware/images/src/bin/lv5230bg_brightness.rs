//! `lv5230bg` with a new brightness in each frame.
#![no_std]
#![no_main]

use embedded_graphics_core::draw_target::DrawTarget;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{Duty, FrameLayout, Lv5230bg};
use lv52xx_images::{StubI2c, brightness, checkerboard, halt, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut display = Lv5230bg::new(I2cBus::new(StubI2c), FrameLayout::PRESUMED);
    loop {
        let frame = next_frame();
        display.draw_iter(checkerboard(frame)).ok()?;
        display.set_max_duty(Duty::new(brightness(frame)).ok()?);
        let _ = display.flush();
    }
}
