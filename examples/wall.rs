//! A simulated wall of 56 LV52511MN on two wires, animated through smart-leds under a power limit.
//!
//! ```sh
//! cargo run --example wall --features smart-leds
//! ```

mod terminal;

use std::error::Error;
use std::time::Duration;

use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::{Color, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{Chain, Microamps, Millivolts, Ohms};
use lv52xx_sim::{Chip, MODE_0, Model, Part, Protocol, Sim, Style};
use smart_leds::hsv::{Hsv, hsv2rgb};
use smart_leds::{RGB8, SmartLedsWrite, gamma};
use terminal::Terminal;

const CHIPS: usize = 56;
const CHIPS_A_ROW: usize = 4;
const WIDTH: usize = 8 * CHIPS_A_ROW;
const RESISTOR: Ohms = Ohms(27_000);
const BUDGET: Microamps = Microamps(5_000_000);
const FRAMES: u8 = 100;

/// Rings of colour that move outwards and grow brighter. The iterator never ends.
fn rings(frame: u8) -> impl Iterator<Item = RGB8> {
    (0..).map(move |led: usize| {
        let (x, y) = ((led % WIDTH).abs_diff(16), (led / WIDTH).abs_diff(7));
        let distance = (64 * (x * x + y * y)).isqrt() as u8;
        let hue = distance.wrapping_mul(2).wrapping_sub(frame.wrapping_mul(5));
        hsv2rgb(Hsv {
            hue,
            sat: 255,
            val: frame.saturating_mul(3).saturating_add(100),
        })
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
    let chips = (0..CHIPS as u8).map(|straps| wires.attach(part(straps)));
    let chips = chips.collect::<Result<Vec<_>, _>>()?;

    let bus = TwoWireSpi::new(wires.spi(5_000_000, MODE_0));
    let mut wall = Chain::<_, [Lv52511mn; CHIPS]>::consecutive(bus);
    for chip in wall.chips_mut() {
        for color in Color::ALL {
            chip.set_current(color, Microamps(20_000), RESISTOR)?;
        }
    }
    let mut wall = Limited::new(wall, Board::new(RESISTOR, Millivolts(1000))?, BUDGET);

    let mut terminal = Terminal::new();
    for frame in 0..FRAMES {
        sim.clear_logs();
        wall.write(gamma(rings(frame)))?;

        let status = format!(
            "frame {frame:2}: {:3.0} frames/s on the wire, {} mA estimated, {:.0} mA simulated{}",
            1e9 / wires.wire_time_ns() as f64,
            wall.estimate().supply_current.0 / 1000,
            (chips.iter().map(Chip::supply_current_ua).sum::<f64>() / 1000.0).floor(),
            if wall.is_limiting() { ", limited" } else { "" },
        );
        let picture = format!("{}\n{status}", draw(&chips, terminal.style));
        if frame + 1 == FRAMES {
            terminal.print(&picture);
        } else if terminal.style == Style::Plain && frame % 10 == 0 {
            terminal.print(&status);
        } else {
            terminal.animate(&picture, Duration::from_millis(30));
        }
    }
    sim.problems()
        .first()
        .map_or(Ok(()), |problem| Err(problem.to_string().into()))
}

fn draw(chips: &[Chip], style: Style) -> String {
    let gap = if style == Style::Plain { " " } else { "" };
    let row = |row: &[Chip]| {
        row.iter()
            .map(|chip| chip.draw(style))
            .collect::<Vec<_>>()
            .join(gap)
    };
    chips
        .chunks(CHIPS_A_ROW)
        .map(row)
        .collect::<Vec<_>>()
        .join("\n")
}
