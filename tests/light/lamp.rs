//! One dimmed chip at 20 mA and 27 kΩ.

use lv52xx::power::Board;
use lv52xx::rgb::Driver;
use lv52xx::{Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms};
use lv52xx_sim::{Part, Protocol};

use crate::rig::*;

pub const OHMS: Ohms = Ohms(27_000);
pub const CURRENTS: [Microamps; 3] = [Microamps(20_000); 3];

pub type Lamp<M> = Dimmer<Driver<M, ThreeWireOnSpi>>;

pub fn lamp_part<M: Kind>(straps: u8) -> Part {
    part::<M>(straps).resistor_ohms(OHMS.0)
}

pub const LAMP_BOARD: Board = Board::new_const::<{ OHMS.0 }>(Millivolts(1000));

pub fn lamp<M: Kind>(steady: bool, gamma: Gamma) -> (Bench, Lamp<M>) {
    let bench = Bench::new(Protocol::ThreeWire, [lamp_part::<M>(1)]);
    let mut leds = Dimmer::new(detached::<M>(1).attach(ThreeWireOnSpi::on(&bench)));
    leds.set_currents(CURRENTS, OHMS).unwrap();
    leds.set_steady(steady);
    leds.set_gamma(gamma);
    (bench, leds)
}

/// Whether any output but those of `led` has changed since the logs were cleared.
pub fn others_moved(bench: &Bench, led: usize) -> bool {
    let mut first = 0;
    bench.chips.iter().any(|chip| {
        let leds = first..first + chip.outputs().len() / 3;
        first = leds.end;
        chip.history()
            .iter()
            .any(|change| leds.start + change.index / 3 != led)
    })
}
