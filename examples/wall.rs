//! A simulated 28×16 sign of 56 LV52511MN on two wires, with scrolling text, a night mode and a
//! budget for its supply.
//!
//! ```sh
//! cargo run --example wall --features graphics
//! ```

mod terminal;

use std::convert::Infallible;
use std::error::Error;
use std::time::Duration;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_7X13_BOLD};
use embedded_graphics::text::{Baseline, Text};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::power::{Board, Limited};
use lv52xx::{Chain, Dimmer, Gamma, Grid, Leds, Microamps, Millivolts, Ohms, Panel};
use lv52xx_sim::{Chip, MODE_0, Model, Part, Protocol, Sim, Spi, Style, Wall};
use smart_leds::hsv::{Hsv, hsv2rgb};
use terminal::Terminal;

const CHIPS: usize = 56;
const WIDTH: u32 = 28;
const HEIGHT: u32 = 16;
const RESISTOR: Ohms = Ohms(27_000);
const CURRENT: Microamps = Microamps(20_000);
const BUDGET: Microamps = Microamps(6_000_000);

const MESSAGE: &str = "OPEN ALL NIGHT";
const AMBER: Rgb888 = Rgb888::new(255, 170, 0);

type Sign = Panel<Limited<Dimmer<Chain<TwoWireSpi<Spi>, [Lv52511mn; CHIPS]>>>>;

pub struct Mode {
    name: &'static str,
    brightness: u8,
    ink: Rgb888,
    paper: Rgb888,
}

pub const MODES: [Mode; 3] = [
    Mode {
        name: "day",
        brightness: 255,
        ink: AMBER,
        paper: Rgb888::BLACK,
    },
    // In full this would draw several times the budget.
    Mode {
        name: "on white",
        brightness: 255,
        ink: Rgb888::RED,
        paper: Rgb888::WHITE,
    },
    Mode {
        name: "night",
        brightness: 16,
        ink: AMBER,
        paper: Rgb888::BLACK,
    },
];

fn new_sign(spi: Spi) -> Result<Sign, Box<dyn Error>> {
    let mut chain = Chain::consecutive(TwoWireSpi::new(spi));
    chain.set_currents([CURRENT; 3], RESISTOR)?;
    let mut dimmer = Dimmer::new(chain);
    dimmer.set_steady(true);
    dimmer.set_gamma(Gamma::CIE);
    let limited = Limited::new(dimmer, Board::new(RESISTOR, Millivolts(1000))?, BUDGET);
    Ok(Panel::new(limited, Grid::rows(WIDTH, HEIGHT).serpentine())?)
}

/// Draws the message, moved `scroll` pixels to the left, between two rainbows.
fn draw(sign: &mut Sign, mode: &Mode, scroll: i32) -> Result<(), Infallible> {
    sign.clear(mode.paper)?;
    let style = MonoTextStyle::new(&FONT_7X13_BOLD, mode.ink);
    Text::with_baseline(MESSAGE, Point::new(-scroll, 2), style, Baseline::Top).draw(sign)?;
    for x in 0..WIDTH as i32 {
        let rgb = hsv2rgb(Hsv {
            hue: (9 * (x - scroll)) as u8,
            sat: 255,
            val: 255,
        });
        for y in [0, HEIGHT as i32 - 1] {
            Pixel(Point::new(x, y), Rgb888::new(rgb.r, rgb.g, rgb.b)).draw(sign)?;
        }
    }
    Ok(())
}

/// The sign, and the simulated chips that it drives.
pub struct Shop {
    sign: Sign,
    sim: Sim,
    chips: Vec<Chip>,
    pub wall: Wall,
}

impl Shop {
    pub fn new() -> Result<Self, Box<dyn Error>> {
        let sim = Sim::new();
        sim.set_logging(false);
        let wires = sim.wires(Protocol::TwoWire);
        let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
        let chips = (0..CHIPS as u8).map(|straps| wires.attach(part(straps)));
        let chips = chips.collect::<Result<Vec<_>, _>>()?;
        Ok(Self {
            sign: new_sign(wires.spi(5_000_000, MODE_0))?,
            wall: Wall::serpentine(&chips, WIDTH as usize).full_scale_ua(CURRENT.0),
            sim,
            chips,
        })
    }

    /// Shows one frame, and says what current the simulated chips then draw.
    pub fn show(&mut self, mode: &Mode, scroll: i32) -> Result<String, Box<dyn Error>> {
        self.sign.leds_mut().set_brightness(mode.brightness);
        draw(&mut self.sign, mode, scroll)?;
        self.sign.flush()?;

        if let Some(problem) = self.sim.problems().first() {
            return Err(problem.to_string().into());
        }
        let amps = self.chips.iter().map(Chip::supply_current_ua).sum::<f64>() / 1e6;
        let limited = self.sign.leds().is_limiting();
        let note = if limited { ", limited" } else { "" };
        Ok(format!("{}: {amps:.2} A{note}", mode.name))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut shop = Shop::new()?;
    let mut terminal = Terminal::new();
    let length = MESSAGE.len() as u32 * FONT_7X13_BOLD.character_size.width;
    for mode in &MODES {
        if terminal.style != Style::Plain {
            for scroll in -(WIDTH as i32)..length as i32 {
                let status = shop.show(mode, scroll)?;
                let picture = format!("{}\n{status}", shop.wall.draw(terminal.style));
                terminal.animate(&picture, Duration::from_millis(30));
            }
        }
        let status = shop.show(mode, 0)?;
        terminal.print(&format!("{}\n{status}", shop.wall.draw(terminal.style)));
    }
    Ok(())
}
