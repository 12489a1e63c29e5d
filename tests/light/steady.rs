//! Steady dimming: the current steps follow the brightness, the balance and the limit, and not the
//! picture.

use fastrand::Rng;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::power::Limited;
use lv52xx::{Chain, Dimmer, Gamma, Leds, Microamps};
use lv52xx_sim::{Model, Protocol};

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

fn any_color(rng: &mut Rng) -> [u8; 3] {
    [(); 3].map(|()| rng.u8(..))
}

/// The light of LED 0 with LED 1 at 206, at 207 and at 255.
fn beside_a_neighbour(steady: bool, red: u8) -> [f64; 3] {
    let (bench, mut leds) = lamp::<Lv52511>(steady, Gamma::CIE);
    [206, 207, 255].map(|neighbour| {
        leds.set_colors([[red, 0, 0], [neighbour, 0, 0]]);
        without_glitch(&bench, || leds.flush().unwrap())[0].round()
    })
}

#[test]
fn by_default_one_led_moves_its_neighbour() {
    let (_bench, leds) = single::<Lv52511, I2c>();
    assert!(!Dimmer::new(leds).is_steady());
    assert_eq!(beside_a_neighbour(false, 8), [88.0, 47.0, 76.0]);
    assert_eq!(beside_a_neighbour(false, 4), [44.0, 47.0, 0.0]);
}

#[test]
fn a_steady_dimmer_leaves_that_neighbour_alone() {
    assert!(lamp::<Lv52511>(true, Gamma::CIE).1.is_steady());
    // 67 µA is asked for, and a duty count is 76.
    assert_eq!(beside_a_neighbour(true, 8), [76.0; 3]);
    assert_eq!(beside_a_neighbour(true, 4), [0.0; 3]);
}

fn wrote_a_current(bench: &Bench) -> bool {
    let first = match bench.chips[0].id().model {
        Model::Lv5235v => 2,
        Model::Lv5237ja => 1,
        _ => 0,
    };
    let writes = bench.sim.writes();
    writes
        .iter()
        .any(|write| (first..first + 3).contains(&write.register))
}

#[test]
fn no_picture_moves_another_led_or_writes_a_current() {
    fn change_pictures(bench: &Bench, leds: &mut impl Leds<Bus = ThreeWireOnSpi>, rng: &mut Rng) {
        leds.flush().unwrap();
        for turn in 0..12 {
            bench.sim.clear_logs();
            let (led, any) = (rng.usize(..leds.led_count()), any_color(rng));
            let color = pick(rng, &[any, any, [0; 3], [255; 3], [1; 3]]);
            match turn % 4 {
                0 => leds.fill(color),
                _ => leds.set_led(led, color).unwrap(),
            }
            leds.flush().unwrap();
            assert!(!wrote_a_current(bench));
            assert!(turn % 4 == 0 || !others_moved(bench, led));
        }
    }
    fn check<M: Kind>() {
        let rng = &mut Rng::with_seed(18);
        for gamma in [Gamma::CIE, Gamma::LINEAR] {
            let (bench, mut leds) = lamp::<M>(true, gamma);
            for brightness in [255, 254, 200, 128, 64, 16, 9, 2, 0] {
                leds.set_brightness(brightness);
                change_pictures(&bench, &mut leds, rng);
                // White fits, though white and any other picture together would not.
                let budget = Microamps(3 * M::LEDS.len() as u32 * 20_200);
                change_pictures(
                    &bench,
                    &mut Limited::new(&mut leds, LAMP_BOARD, budget),
                    rng,
                );
                leds.set_white_balance(any_color(rng));
            }
        }
    }
    on_every_chip!(check);
}

#[test]
fn an_output_that_goes_full_on_moves_no_other() {
    fn check<M: Kind>() {
        let (bench, mut leds) = lamp::<M>(true, Gamma::CIE);
        leds.fill([40, 99, 200]);
        for brightness in (0..=255).step_by(5) {
            leds.set_brightness(brightness);
            leds.flush().unwrap();
            for full_on in [true, false] {
                leds.undimmed_mut().set_full_on(M::CHANNELS[0], full_on);
                without_glitch(&bench, || leds.flush().unwrap());
                assert!(!others_moved(&bench, 0), "at brightness {brightness}");
            }
        }
    }
    on_every_chip!(check);
}

#[test]
fn the_light_follows_the_brightness_and_the_balance_on_a_low_step() {
    fn check<M: Kind>() {
        let (bench, mut leds) = lamp::<M>(true, Gamma::LINEAR);
        leds.set_colors([[255; 3], [96; 3], [7; 3]]);
        let full = without_glitch(&bench, || leds.flush().unwrap());
        let balance = [255, 176, 60];
        leds.set_white_balance(balance);
        for brightness in (0..=255).rev() {
            leds.set_brightness(brightness);
            let light = without_glitch(&bench, || leds.flush().unwrap());
            let outputs = bench.chips[0].outputs();
            for output in 0..9 {
                let share = f64::from(brightness) * f64::from(balance[output % 3]) / 65_025.0;
                let step = outputs[output % 3].current_ua;
                let error = (light[output] - full[output] * share).abs();
                assert!(
                    error <= 0.7 * step / 256.0 || step == 0.0,
                    "output {output} at {brightness}"
                );
            }
            // The next step down is never under half of this one, so it would have been enough.
            let is_lowest_step =
                outputs[0].current_ua < if M::TOP_CODE == 7 { 7_200.0 } else { 810.0 };
            assert!(
                outputs[0].duty() >= 118 || is_lowest_step,
                "at {brightness}"
            );
        }
    }
    on_every_chip!(check);
}

#[test]
fn under_a_limit_that_dims_one_led_mostly_leaves_the_others_alone() {
    const BUDGET: u32 = 2_000_000;
    let rng = &mut Rng::with_seed(18);
    let bench = Bench::new(Protocol::TwoWire, (0..56).map(lamp_part::<Lv52511>));
    let mut chain = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireOnSpi::on(&bench));
    chain.set_currents(CURRENTS, OHMS).unwrap();
    let mut dimmer = Dimmer::new(&mut chain);
    dimmer.set_steady(true);
    dimmer.set_gamma(Gamma::CIE);
    let mut wall = Limited::new(dimmer, LAMP_BOARD, Microamps(BUDGET));
    wall.set_colors(std::iter::repeat_with(|| any_color(rng)));
    wall.flush().unwrap();

    let mut moves = 0;
    for _ in 0..100 {
        bench.sim.clear_logs();
        let led = rng.usize(..448);
        wall.set_led(led, any_color(rng)).unwrap();
        wall.flush().unwrap();
        assert!(wall.is_limiting());
        bench.assert_never_over(BUDGET);
        moves += u32::from(others_moved(&bench, led));
    }
    assert!(moves <= 15, "the others moved {moves} times in 100");
}

#[test]
fn under_a_limit_that_dims_it_leaves_3_percent_unused_and_what_the_duties_round_away() {
    fn check<M: Kind>() {
        let (bench, mut leds) = lamp::<M>(true, Gamma::CIE);
        leds.fill([255, 230, 250]);
        leds.flush().unwrap();
        let mut budget = bench.supply_current_ua();
        while budget > 4_000.0 {
            budget *= 0.987;
            let mut limited = Limited::new(&mut leds, LAMP_BOARD, Microamps(budget as u32));
            limited.flush().unwrap();
            let outputs = bench.chips[0].outputs();
            let counts: f64 = outputs.iter().map(|output| output.current_ua / 256.0).sum();
            let used = bench.supply_current_ua();
            assert!(
                (0.97 * budget - counts..=budget).contains(&used),
                "{used} of {budget} µA"
            );
        }
    }
    on_every_chip!(check);
}
