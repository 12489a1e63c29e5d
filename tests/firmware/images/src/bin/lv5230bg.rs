//! Sets up an LV5230BG and redraws its 119 dots in a loop.
#![no_std]
#![no_main]

use embedded_graphics_core::draw_target::DrawTarget;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{FrameLayout, Lv5230bg};
use lv52xx_images::{StubI2c, checkerboard, halt, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut display = Lv5230bg::new(I2cBus::new(StubI2c), FrameLayout::PRESUMED);
    loop {
        display.draw_iter(checkerboard(next_frame())).ok()?;
        let _ = display.flush();
    }
}
