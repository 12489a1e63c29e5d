//! Scrolls a line of text across a simulated LV5230BG.
//!
//! ```sh
//! cargo run --example marquee --features graphics -- "Any text"
//! ```
//!
//! The chip does the scrolling. The firmware draws the next 17 columns on the hidden page, starts
//! a scroll over both pages, and waits until INTO rises. `scroll_text` needs only embedded-hal,
//! and an allocator for its boxed error.

mod terminal;

use std::error::Error;
use std::time::Duration;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X7;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::InputPin;
use lv52xx::bus::{BlockingBus, I2cBus};
use lv52xx::lv5230bg::{
    Animation, Canvas, Direction, Dot, FrameLayout, Interval, Lv5230bg, Scroll, wait_for_interrupt,
};
use lv52xx_sim::{Chip, Model, Part, PinState, Protocol, Sim, Style, Wires};
use terminal::Terminal;

const STEP: Interval = Interval::MIN;

/// Scrolls `text` in from the right, behind whatever is on show, until the display is empty.
fn scroll_text(
    text: &str,
    display: &mut Lv5230bg<impl BlockingBus<Error: 'static>>,
    into: &mut impl InputPin<Error: 'static>,
    delay: &mut impl DelayNs,
) -> Result<(), Box<dyn Error>> {
    // Either page can be the one on show, as each `present` turns to the other.
    let (shown, hidden) = (display.page(), display.page().other());
    let (width, _) = display.dimensions();
    let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
    let text = Text::with_baseline(text, Point::zero(), style, Baseline::Top);
    let length = i32::try_from(text.bounding_box().size.width)?;
    let draw_from = |column: i32, mut canvas: Canvas<'_>| {
        canvas.fill(Dot::OFF);
        text.translate(Point::new(-column, 0))
            .draw(&mut canvas.color_converted())
    };

    for column in (0..length + i32::from(width)).step_by(width.into()) {
        draw_from(column, display.canvas(hidden))?;
        display.start_scroll(Scroll::by(width, Direction::Left, STEP).over_both_pages())?;
        display.flush()?;
        wait_for_interrupt(into, delay, Duration::from_secs(2))?;

        // The hidden page now fills the display. Stopping is assumed to jump back to the other
        // page, so draw the same there.
        draw_from(column, display.canvas(shown))?;
        display.stop_scroll();
        display.clear_interrupt(Animation::Scroll);
        display.flush()?;
    }
    Ok(())
}

/// A delay on the simulator's clock that also shows the display, once for each step of the scroll.
struct Viewer {
    sim: Sim,
    wires: Wires,
    chip: Chip,
    terminal: Terminal,
    steps: u64,
}

impl Viewer {
    /// In a terminal it redraws one picture in real time. Otherwise it prints one a page.
    fn show(&mut self) {
        let picture = self.chip.draw(self.terminal.style);
        if self.terminal.style != Style::Plain {
            self.terminal.animate(&picture, STEP.into());
        } else if self.steps > 0 && self.steps % 17 == 0 {
            self.terminal.print(&(picture.replace('7', "#") + "\n"));
        }
    }
}

impl DelayNs for Viewer {
    fn delay_ns(&mut self, ns: u32) {
        self.sim.advance(Duration::from_nanos(ns.into()));
        // The steps wait while the bus is busy. Each is looked at in its middle.
        let scrolled_ns = self.sim.now_ns() - self.wires.wire_time_ns();
        let step_ns = u64::from(STEP.as_millis()) * 1_000_000;
        if scrolled_ns >= self.steps * step_ns + step_ns / 2 {
            self.show();
            self.steps += 1;
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args().nth(1).unwrap_or("Hello, LV5230BG!".into());
    let sim = Sim::new();
    let wires = sim.wires(Protocol::I2c);
    let chip = wires.attach(Part::new(Model::Lv5230bg, 0))?;
    let mut into = chip.matrix().ok_or("not a matrix")?.interrupt_pin();
    let mut reset = chip.reset_pin(PinState::Low); // a pull-down, as on a real board
    let mut viewer = Viewer {
        sim: sim.clone(),
        wires: wires.clone(),
        chip,
        terminal: Terminal::new(),
        steps: 0,
    };

    let mut display = Lv5230bg::new(I2cBus::new(wires.i2c(400_000)), FrameLayout::PRESUMED);
    display.reset(&mut reset, &mut sim.delay())?;
    scroll_text(&text, &mut display, &mut into, &mut viewer)?;

    if let Some(problem) = sim.problems().first() {
        return Err(problem.to_string().into());
    }
    let (total_ms, wire_ms) = (sim.now_ns() / 1_000_000, wires.wire_time_ns() / 1_000_000);
    viewer.terminal.print(&format!(
        "Simulated: {total_ms} ms of scrolling, {wire_ms} ms on the wire."
    ));
    Ok(())
}

#[test]
fn the_text_moves_alike_whichever_page_is_on_show() {
    let [plain, presented] = [false, true].map(|present| {
        let sim = Sim::new();
        let wires = sim.wires(Protocol::I2c);
        let chip = wires.attach(Part::new(Model::Lv5230bg, 0)).unwrap();
        let mut display = Lv5230bg::new(I2cBus::new(wires.i2c(400_000)), FrameLayout::PRESUMED);
        display.set_dot(8, 3, Dot::FULL);
        if present {
            display.present();
        }
        display.flush().unwrap();
        sim.clear_logs();
        let mut into = chip.matrix().unwrap().interrupt_pin();
        scroll_text("Hello", &mut display, &mut into, &mut sim.delay()).unwrap();
        assert!(into.is_low().unwrap(), "an interrupt was left pending");
        let changes = chip.history().into_iter();
        Vec::from_iter(changes.map(|change| (change.index, change.to)))
    });
    assert!(plain.len() > 100);
    assert!(plain == presented);
}
