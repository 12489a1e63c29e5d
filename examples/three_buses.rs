//! A simulated 84×16 sign of 168 LV52511MN on three buses, which share one supply of 4 A. A white
//! spotlight crosses the text, and no seam shows where the buses meet.
//!
//! ```sh
//! cargo run --example three_buses --features graphics
//! ```

mod terminal;

use std::convert::Infallible;
use std::error::Error;
use std::time::Duration;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X13};
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use embedded_graphics::text::{Baseline, Text};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::power::{Board, Limited, Supply};
use lv52xx::{Chain, Dimmer, Gamma, Grid, Leds, Microamps, Millivolts, Ohms, Panel};
use lv52xx_sim::{Chip, MODE_0, Model, Part, Protocol, Sim, Spi, Style, Wall};
use terminal::Terminal;

const CHIPS: usize = 56;
/// Of one panel.
const WIDTH: usize = 28;
const HEIGHT: usize = 16;
const RESISTOR: Ohms = Ohms(27_000);
const BOARD: Board = Board::new_const::<{ RESISTOR.0 }>(Millivolts(1000));
const FUSE: Microamps = Microamps(3_000_000);
const SUPPLY: Microamps = Microamps(4_000_000);

type Third = Panel<Limited<Dimmer<Chain<TwoWireSpi<Spi>, [Lv52511mn; CHIPS]>>>>;

fn new_panel(spi: Spi) -> Result<Third, Box<dyn Error>> {
    let mut chain = Chain::consecutive(TwoWireSpi::new(spi));
    chain.set_currents([Microamps(20_000); 3], RESISTOR)?;
    let mut dimmer = Dimmer::new(chain);
    dimmer.set_steady(true);
    dimmer.set_gamma(Gamma::CIE);
    let grid = Grid::rows(WIDTH as u32, HEIGHT as u32);
    Ok(Panel::new(Limited::new(dimmer, BOARD, FUSE), grid)?)
}

/// Draws the whole scene. Each panel keeps the part that falls on it.
fn draw(sign: &mut impl DrawTarget<Color = Rgb888, Error = Infallible>, spot: i32) {
    let Ok(()) = sign.clear(Rgb888::new(0, 0, 96));
    let spotlight = Circle::with_center(Point::new(spot, 7), 16);
    let Ok(()) = spotlight
        .into_styled(PrimitiveStyle::with_fill(Rgb888::WHITE))
        .draw(sign);
    let style = MonoTextStyle::new(&FONT_6X13, Rgb888::new(255, 170, 0));
    let Ok(_) =
        Text::with_baseline("OPEN 24 HOURS", Point::new(3, 2), style, Baseline::Top).draw(sign);
}

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Sim::new();
    sim.set_logging(false);
    let (mut panels, mut chips) = (Vec::new(), Vec::new());
    for _ in 0..3 {
        let wires = sim.wires(Protocol::TwoWire);
        for straps in 0..CHIPS as u8 {
            let part = Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
            chips.push(wires.attach(part)?);
        }
        panels.push(new_panel(wires.spi(5_000_000, MODE_0))?);
    }
    let wall = Wall::new(&chips, 3 * WIDTH, HEIGHT, |x, y| {
        Some(x / WIDTH * WIDTH * HEIGHT + y * WIDTH + x % WIDTH)
    });
    let wall = wall.full_scale_ua(8000);

    let (mut supply, mut terminal) = (Supply::new(SUPPLY), Terminal::new());
    let stride = if terminal.style == Style::Plain {
        42
    } else {
        1
    };
    let mut picture = String::new();
    for spot in (-14..=70).step_by(stride) {
        for (panel, left) in panels.iter_mut().zip((0..).step_by(WIDTH)) {
            draw(&mut panel.translated(Point::new(-left, 0)), spot);
        }
        let mut buses: Vec<_> = panels.iter_mut().map(Panel::leds_mut).collect();
        supply.flush(&mut buses[..])?;

        if let Some(problem) = sim.problems().first() {
            return Err(problem.to_string().into());
        }
        let amps = |chips: &[Chip]| chips.iter().map(Chip::supply_current_ua).sum::<f64>() / 1e6;
        let each: Vec<_> = chips
            .chunks(CHIPS)
            .map(|bus| format!("{:.2}", amps(bus)))
            .collect();
        let status = format!("{} = {:.2} A", each.join(" + "), amps(&chips));
        picture = format!("{}\n{status}", wall.draw(terminal.style));
        terminal.animate(&picture, Duration::from_millis(30));
    }
    terminal.print(&picture);
    Ok(())
}
