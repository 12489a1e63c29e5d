//! The programs of docs/walls.md.

mod fitted {
    use crate::{Protocol, Sim, chips, duties};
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
    use crate::{CURRENT_UA, MODE_0, Protocol, Sim, chips};
    program!(WALLS, "pages/make_a_chain.rs");

    #[test]
    fn gives_each_colour_its_duty_and_its_current_on_a_grb_board() {
        // The other 55 would only make the simulation slow.
        let (wires, chips) = chips(&Sim::new(), Protocol::TwoWire, 1);
        run(wires.spi(5_000_000, MODE_0)).unwrap();
        // The red LED is on the G pin. 5 mA gives step 6 of 32, and 20 mA step 24.
        let [green, red, blue] = [0, 1, 2].map(|pin| chips[0].outputs()[pin]);
        assert_eq!([red, green, blue].map(|it| it.duty()), [255, 127, 0]);
        assert!((red.current_ua - CURRENT_UA / 4.).abs() < 1., "{red:?}");
        assert!((green.current_ua - CURRENT_UA).abs() < 1., "{green:?}");
    }
}

mod dusk {
    use crate::{CURRENT_UA, Protocol, Sim, chain, chips};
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
    use crate::{Protocol, Sim, chain, chips};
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

    use crate::{Chip, Protocol, Sim, chain, chips};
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
