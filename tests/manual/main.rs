//! The manual's programs and warnings, judged by their light. Each file in `pages` is a program word
//! for word as its page has it.

use lv52xx::Chain;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx_sim::{Chip, MODE_0, Model, Part, Protocol, Sim, Spi, Wires};

const README: &str = include_str!("../../README.md");
const SHARING: &str = include_str!("../../docs/sharing.md");
const TRANSPORTS: &str = include_str!("../../docs/transports.md");
const WALLS: &str = include_str!("../../docs/walls.md");

/// Includes a program, and checks that its page has it.
macro_rules! program {
    ($page:ident, $file:literal) => {
        include!($file);

        #[test]
        fn is_on_its_page() {
            assert!(crate::$page.contains(include_str!($file)));
        }
    };
}

// After the macro, which they use.
mod dead_bus;
mod ratings;
mod sharing;
mod transports;
mod walls;

/// 20 mA at 27 kΩ gives step 24 of 32, where the highest is 696 V over the resistor.
const CURRENT_UA: f64 = 696e6 / 27_000. * 24. / 32.;

fn chips(sim: &Sim, protocol: Protocol, count: u8) -> (Wires, Vec<Chip>) {
    let wires = sim.wires(protocol);
    let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(27_000);
    let chips = (0..count).map(|straps| wires.attach(part(straps)).unwrap());
    let chips = chips.collect();
    (wires, chips)
}

fn chain<const N: usize>(wires: &Wires) -> Chain<TwoWireSpi<Spi>, [Lv52511mn; N]> {
    use lv52xx::{Leds, Microamps, Ohms};
    let mut chain = Chain::consecutive(TwoWireSpi::new(wires.spi(5_000_000, MODE_0)));
    chain
        .set_currents([Microamps(20_000); 3], Ohms(27_000))
        .unwrap();
    chain
}

/// The light of an LED's R, G and B pins, as duties at 20 mA.
fn duties(chip: &Chip, led: usize) -> [f64; 3] {
    let outputs = chip.outputs();
    [0, 1, 2].map(|pin| (outputs[3 * led + pin].average_ua * 256. / CURRENT_UA).round())
}

mod readme {
    use super::{Protocol, Sim, chips, duties};
    program!(README, "pages/light_up.rs");

    #[test]
    fn shows_orange() {
        let (wires, chips) = chips(&Sim::new(), Protocol::I2c, 1);
        light_up(wires.i2c(400_000)).unwrap();
        assert_eq!(duties(&chips[0], 0), [255., 96., 0.]);
    }
}
