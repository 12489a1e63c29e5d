//! The ticker of docs/lv5230bg.md, with a font of embedded-graphics. One frame draws a page of text
//! and starts its scroll, and the next one follows the wait for INTO.
#![no_std]
#![no_main]

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X7;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{
    Animation, Canvas, Direction, Dot, FrameLayout, Interval, Lv5230bg, Scroll,
};
use lv52xx_images::{StubI2c, halt, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut display = Lv5230bg::new(I2cBus::new(StubI2c), FrameLayout::PRESUMED);
    let (shown, (width, _)) = (display.page(), display.dimensions());
    loop {
        let column = i32::from(next_frame() / 2) * i32::from(width);
        draw_from(column, display.canvas(shown.other()));
        let scroll = Scroll::by(width, Direction::Left, Interval::MIN).over_both_pages();
        display.start_scroll(scroll).ok()?;
        let _ = display.flush();

        next_frame();
        draw_from(column, display.canvas(shown));
        display.stop_scroll();
        display.clear_interrupt(Animation::Scroll);
        let _ = display.flush();
    }
}

fn draw_from(column: i32, mut canvas: Canvas<'_>) {
    let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
    let text = Text::with_baseline("Hello, world", Point::new(-column, 0), style, Baseline::Top);
    canvas.fill(Dot::OFF);
    let Ok(_) = text.draw(&mut canvas.color_converted());
}
