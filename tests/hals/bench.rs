//! A row of LV52511MN, the one chip that has all three protocols.

use lv52xx::lv52511mn::{Address, Color, CurrentCode, Lv52511mn};
use lv52xx::power::Board;
use lv52xx::{Millivolts, Ohms};
use lv52xx_sim::{Chip, Line, Model, Part, Pin, Protocol, Sim, Wires};

pub const I2C_HZ: u32 = 400_000;
pub const SPI_HZ: u32 = 5_000_000;
const RESISTOR: Ohms = Ohms(27_000);

pub struct Bench {
    pub sim: Sim,
    pub wires: Wires,
    /// With strap numbers from 0 up.
    pub chips: Vec<Chip>,
}

impl Bench {
    pub fn new(protocol: Protocol, chips: u8) -> Self {
        let sim = Sim::new();
        let wires = sim.wires(protocol);
        let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
        let chips = (0..chips).map(|straps| wires.attach(part(straps)).unwrap());
        Self {
            chips: chips.collect(),
            sim,
            wires,
        }
    }

    pub fn pin(&self, line: Line) -> Pin {
        self.wires.pin(line, self.wires.level(line))
    }

    /// What the first LED of each chip shows.
    pub fn first_leds(&self) -> Vec<[u16; 3]> {
        let first = |chip: &Chip| chip.duties()[..3].try_into().unwrap();
        self.chips.iter().map(first).collect()
    }
}

pub fn board() -> Board {
    Board::new(RESISTOR, Millivolts(1000)).unwrap()
}

/// Drivers at the highest current, for the chips of a [`Bench`].
pub fn drivers<const N: usize>() -> [Lv52511mn; N] {
    core::array::from_fn(|straps| {
        let mut leds = Lv52511mn::detached(Address::new(straps as u8).unwrap());
        for color in Color::ALL {
            leds.set_current_code(color, CurrentCode::MAX);
        }
        leds
    })
}
