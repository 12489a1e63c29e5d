//! The shortest 2-wire frame, edge by edge as the bit-banged bus drives it.

use std::error::Error;

use lv52xx::bus::TwoWireGpio;
use lv52xx::lv5239ta::{Address, Channel, Lv5239ta};
use lv52xx_sim::{Edge, Line, Model, Part, PinState, Protocol, Sim};

use crate::{label, svg};

const LEFT: usize = 70;
const WIDTH: usize = 850;
const NS_A_PIXEL: u64 = 10;

pub fn draw() -> Result<String, Box<dyn Error>> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    wires.attach(Part::new(Model::Lv5239ta, 1))?;
    let [sclk, sdata] = [Line::Sclk, Line::Sdata].map(|line| wires.pin(line, PinState::Low));
    let mut leds = Lv5239ta::new(TwoWireGpio::new(sclk, sdata, sim.delay()), Address::new(1)?);
    leds.flush()?;

    sim.clear_logs();
    let start_ns = sim.now_ns();
    leds.set_duty(Channel::R1, 0xC8);
    leds.flush()?;

    let x = |edge: &Edge| LEFT + ((edge.time_ns - start_ns) / NS_A_PIXEL) as usize;
    let edges = wires.edges();
    let of = |line| edges.iter().filter(move |edge| edge.line == line);
    let mut body = Vec::new();
    for (name, line, top) in [("SCLK", Line::Sclk, 20), ("SDATA", Line::Sdata, 64)] {
        let y = |level| {
            if level == PinState::High {
                top
            } else {
                top + 24
            }
        };
        let steps: String = of(line)
            .map(|edge| format!("H{}V{}", x(edge), y(edge.level)))
            .collect();
        let (low, right) = (y(PinState::Low), WIDTH - 15);
        body.push(label(LEFT - 10, top + 17, "end", name));
        body.push(format!(
            "<path d='M{LEFT} {low}{steps}H{right}' fill='none' stroke='#5c8'/>"
        ));
    }

    let rises: Vec<_> = of(Line::Sclk)
        .filter(|edge| edge.level == PinState::High)
        .map(x)
        .collect();
    let bytes = &wires.frames()[0].bytes;
    let fields = ["address", "register", "data"].into_iter().zip(bytes);
    let names = fields.map(|(name, byte)| format!("{name} {byte:02X}h"));
    for (name, word) in ["start: nine ones".to_owned()]
        .into_iter()
        .chain(names)
        .zip(0..)
    {
        let blank = rises[9 + 9 * word];
        body.push(label(blank - 95, 112, "middle", &name));
        body.push(format!(
            "<rect x='{}' y='12' width='20' height='84' fill='#fff' opacity='.14'/>",
            blank - 10
        ));
        body.push(label(blank, 128, "middle", "BLANK"));
    }
    Ok(svg(WIDTH, 140, &body))
}
