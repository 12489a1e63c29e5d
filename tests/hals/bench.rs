//! A row of LV52511MN, the one chip that has all three protocols.

use lv52xx::lv52511mn::{Address, Color, CurrentCode, Lv52511mn};
use lv52xx::power::Board;
use lv52xx::{Millivolts, Ohms};
use lv52xx_sim::{Chip, Model, Part, Protocol};

pub use crate::common::Bench;

pub const I2C_HZ: u32 = 400_000;
pub const SPI_HZ: u32 = 5_000_000;
const RESISTOR: Ohms = Ohms(27_000);

impl Bench {
    /// With strap numbers from 0 up. The tests here say for themselves what may be breached.
    pub fn row(protocol: Protocol, chips: u8) -> Self {
        let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
        Self::new(protocol, (0..chips).map(part)).allowing_breaches()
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
