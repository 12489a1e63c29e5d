//! A chain of simulated LV52511MN on two wires.

use embedded_graphics::pixelcolor::Rgb888;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::{Chain, Leds, Microamps, Ohms};
use lv52xx_sim::{Chip, MODE_0, Model, Part, Protocol, Sim, Spi, Style, Wall, Wires};

/// The highest current is then 24 mA.
pub const RESISTOR: Ohms = Ohms(29_000);

pub type Bus = TwoWireSpi<Spi>;
pub type Run<const CHIPS: usize> = Chain<Bus, [Lv52511mn; CHIPS]>;

/// When it is dropped, it checks that no datasheet was breached.
pub struct Bench {
    pub sim: Sim,
    pub wires: Wires,
    pub chips: Vec<Chip>,
}

impl Bench {
    pub fn new(chips: usize) -> Self {
        let sim = Sim::new();
        let wires = sim.wires(Protocol::TwoWire);
        let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
        let chips = (0..chips as u8).map(|straps| wires.attach(part(straps)).unwrap());
        let chips = chips.collect();
        Self { sim, wires, chips }
    }

    pub fn bus(&self) -> Bus {
        TwoWireSpi::new(self.wires.spi(5_000_000, MODE_0))
    }

    /// The light, with the LEDs in plain rows of `width`.
    pub fn rows(&self, width: usize) -> Vec<String> {
        lines(&Wall::rows(&self.chips, width))
    }

    /// What each LED shows, in the order of the chain.
    pub fn colors(&self) -> Vec<Rgb888> {
        let duties = Vec::from_iter(self.chips.iter().flat_map(Chip::duties));
        let color = |led: &[u16]| Rgb888::new(led[0] as u8, led[1] as u8, led[2] as u8);
        duties.chunks(3).map(color).collect()
    }

    pub fn supply_current_ua(&self) -> f64 {
        self.chips.iter().map(Chip::supply_current_ua).sum()
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.sim.problems(), []);
        }
    }
}

pub fn lines(wall: &Wall) -> Vec<String> {
    wall.draw(Style::Plain).lines().map(String::from).collect()
}

/// A chain at the highest current, and its chips.
pub fn chain<const CHIPS: usize>() -> (Bench, Run<CHIPS>) {
    let bench = Bench::new(CHIPS);
    let mut chain = Run::consecutive(bench.bus());
    let currents = [Microamps(24_000); 3];
    chain.set_currents(currents, RESISTOR).unwrap();
    (bench, chain)
}
