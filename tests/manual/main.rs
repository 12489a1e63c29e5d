//! The programs of the README and of the page on walls, judged by their light. Each file in `pages`
//! is a program word for word as its page has it.

use lv52xx::Chain;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx_sim::{Chip, MODE_0, Model, Part, Protocol, Sim, Spi, Wires};

const README: &str = include_str!("../../README.md");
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

mod fitted {
    use super::{Protocol, Sim, chips, duties};
    program!(WALLS, "pages/fitted.rs");

    #[test]
    fn lights_each_chip_that_is_there_in_blue() {
        let (wires, chips) = chips(&Sim::new(), Protocol::I2c, 3);
        light_what_is_fitted(wires.i2c(400_000)).unwrap();
        assert!(chips.iter().all(|chip| duties(chip, 7) == [0., 0., 32.]));
    }
}

#[cfg(feature = "smart-leds")]
mod make_a_chain {
    use super::{MODE_0, Protocol, Sim, chips, duties};
    program!(WALLS, "pages/make_a_chain.rs");

    #[test]
    fn ends_in_orange_on_a_grb_board() {
        // The other 55 would only make the simulation slow.
        let (wires, chips) = chips(&Sim::new(), Protocol::TwoWire, 1);
        run(wires.spi(5_000_000, MODE_0)).unwrap();
        assert_eq!(duties(&chips[0], 0), [127., 255., 0.]);
    }
}

mod dusk {
    use super::{CURRENT_UA, Protocol, Sim, chain, chips};
    program!(WALLS, "pages/dusk.rs");

    #[test]
    fn fades_evenly_from_the_first_frame_although_the_limit_dims() {
        // Of 56 chips in the chain, one is enough to watch.
        let (wires, chips) = chips(&Sim::new(), Protocol::TwoWire, 1);
        dusk(&mut new_wall(&mut chain::<56>(&wires))).unwrap();
        let red = chips[0].history().into_iter().filter(|it| it.index == 0);
        let red: Vec<_> = red.map(|it| it.to.average_ua).collect();
        let brightest = red.iter().copied().fold(0., f64::max);
        assert!(brightest < 0.5 * CURRENT_UA && red.last() == Some(&0.));
        // Halfway down the cube, an eighth of the light is left.
        let above_an_eighth = red.iter().filter(|&&it| it > brightest / 8.).count();
        assert!(
            above_an_eighth > 70 && red.len() > 150,
            "{above_an_eighth} of {}",
            red.len()
        );
    }
}

#[cfg(feature = "graphics")]
mod greet {
    use super::{Protocol, Sim, chain, chips};
    program!(WALLS, "pages/greet.rs");

    #[test]
    fn writes_in_yellow_on_black() {
        let (wires, chips) = chips(&Sim::new(), Protocol::TwoWire, 56);
        let mut chain = chain::<56>(&wires);
        greet::<()>(&mut chain).unwrap();
        chain.flush().unwrap();
        let wall = lv52xx_sim::Wall::serpentine(&chips, 28);
        let lit = |x, y| wall.light(x, y).unwrap().map(|light| light > 0.9);
        // The H's left stroke, its bar, and the gap above that.
        assert_eq!([lit(8, 6), lit(10, 8)], [[true, true, false]; 2]);
        assert_eq!(lit(10, 6), [false; 3]);
    }
}

#[cfg(feature = "graphics")]
mod several_buses {
    use lv52xx::power::Board;
    use lv52xx::{Grid, Microamps, Millivolts};

    use super::{Chip, Protocol, Sim, chain, chips};
    program!(WALLS, "pages/several_buses.rs");

    #[test]
    fn draws_one_text_across_three_buses_within_4_amps() {
        let sim = Sim::new();
        let buses = [(); 3].map(|()| chips(&sim, Protocol::TwoWire, 56));
        let mut sign = buses.each_ref().map(|(wires, _)| {
            let board = Board::new_const::<27_000>(Millivolts(1000));
            let leds = Limited::new(Dimmer::new(chain(wires)), board, Microamps(3_000_000));
            Panel::new(leds, Grid::rows(28, 16)).unwrap()
        });
        open(&mut sign).unwrap();

        let all = buses.iter().flat_map(|(_, chips)| chips);
        let drawn: f64 = all.map(Chip::supply_current_ua).sum();
        assert!((3.9e6..=4e6).contains(&drawn), "{drawn}");

        let mut expected = embedded_graphics::mock_display::MockDisplay::new();
        expected.set_allow_out_of_bounds_drawing(true);
        let style = MonoTextStyle::new(&FONT_6X10, Rgb888::RED);
        Text::new("OPEN 24 HOURS", Point::new(3, 11), style)
            .draw(&mut expected)
            .unwrap();
        let walls = buses.map(|(_, chips)| lv52xx_sim::Wall::rows(&chips, 28));
        let white = walls[0].light(0, 0).unwrap()[1];
        // The mock is 64 pixels wide, which reaches into the third panel.
        for (x, y) in (0..64).flat_map(|x| (0..16).map(move |y| (x, y))) {
            let green = walls[x / 28].light(x % 28, y).unwrap()[1];
            let is_ink = expected.get_pixel(Point::new(x as i32, y as i32)).is_some();
            assert_eq!(green, if is_ink { 0. } else { white }, "({x}, {y})");
        }
    }
}
