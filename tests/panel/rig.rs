//! A chain of simulated LV52511MN on two wires.

use embedded_graphics::pixelcolor::Rgb888;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::{Chain, Leds, Microamps, Ohms};
use lv52xx_sim::{MODE_0, Model, Part, Protocol, Spi, Style, Wall};

pub use crate::common::Bench;

/// The highest current is then 24 mA.
pub const RESISTOR: Ohms = Ohms(29_000);

pub type Bus = TwoWireSpi<Spi>;
pub type Run<const CHIPS: usize> = Chain<Bus, [Lv52511mn; CHIPS]>;

impl Bench {
    pub fn row(chips: usize) -> Self {
        let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
        Self::new(Protocol::TwoWire, (0..chips as u8).map(part))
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
        let color = |led: &[u16]| Rgb888::new(led[0] as u8, led[1] as u8, led[2] as u8);
        self.levels().chunks(3).map(color).collect()
    }
}

pub fn lines(wall: &Wall) -> Vec<String> {
    wall.draw(Style::Plain).lines().map(String::from).collect()
}

/// A chain at the highest current, and its chips.
pub fn chain<const CHIPS: usize>() -> (Bench, Run<CHIPS>) {
    let bench = Bench::row(CHIPS);
    let mut chain = Run::consecutive(bench.bus());
    let currents = [Microamps(24_000); 3];
    chain.set_currents(currents, RESISTOR).unwrap();
    (bench, chain)
}
