//! The LV5235V's hardware fades under a steady dimmer.

use std::time::Duration;

use fastrand::Rng;
use lv52xx::lv5235v::{Channel, FadeRate, Led};
use lv52xx::power::Limited;
use lv52xx::{Gamma, Leds, Microamps};

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

const ORANGE: [u8; 3] = [255, 96, 0];

/// A whole fade takes 1,020 ms.
fn fading_lamp(steady: bool, brightness: u8) -> (Bench, Lamp<Lv5235>) {
    let (bench, mut leds) = lamp::<Lv5235>(steady, Gamma::CIE);
    leds.set_brightness(brightness);
    leds.undimmed_mut().set_fade_in_rate(FadeRate::Ms4);
    leds.undimmed_mut().set_fade_out_rate(FadeRate::Ms4);
    (bench, leds)
}

/// Flushes, lets the fades end, and says how many ms they took.
fn run(bench: &Bench, leds: &mut impl Leds<Bus = ThreeWireOnSpi>) -> u64 {
    bench.sim.clear_logs();
    let start = bench.sim.now_ns();
    leds.flush().unwrap();
    bench.sim.advance(Duration::from_secs(2));
    let end = bench.chips[0]
        .history()
        .last()
        .map_or(start, |change| change.time_ns);
    (end - start) / 1_000_000
}

#[test]
fn by_default_a_dimmed_fade_is_short() {
    let (bench, mut leds) = fading_lamp(false, 16);
    leds.undimmed_mut().fade_in(Channel::R1, 255);
    assert!((60..=64).contains(&run(&bench, &mut leds)));
}

#[test]
fn from_brightness_8_a_fade_takes_half_its_time_moves_no_other_output_and_comes_back() {
    let (bench, mut leds) = fading_lamp(true, 255);
    for brightness in (8..40).chain((40..=255).step_by(43)) {
        leds.set_brightness(brightness);
        leds.fill(ORANGE);
        run(&bench, &mut leds);
        let lit = light(&bench);
        assert!(lit[1] > 0.0, "orange is red at brightness {brightness}");

        for channel in Led::L1.channels() {
            leds.undimmed_mut().fade_out(channel);
        }
        let out = run(&bench, &mut leds);
        assert!(!others_moved(&bench, 0));
        assert_eq!(light(&bench)[..3], [0.0; 3]);

        for (channel, duty) in Led::L1.channels().into_iter().zip(ORANGE) {
            leds.undimmed_mut().fade_in(channel, duty);
        }
        let back = run(&bench, &mut leds);
        assert!(!others_moved(&bench, 0));
        assert_eq!(light(&bench), lit);
        assert!(
            out.min(back) >= 510,
            "{out} and {back} ms at brightness {brightness}"
        );
    }
}

#[test]
fn at_brightness_2_a_fade_on_g1_leaves_another_g_pin_lit() {
    let (bench, mut leds) = fading_lamp(true, 2);
    leds.set_led(1, [0, 128, 0]).unwrap();
    run(&bench, &mut leds);
    assert!(light(&bench)[4] > 0.0);
    leds.undimmed_mut().fade_in(Channel::G1, 255);
    run(&bench, &mut leds);
    assert!(light(&bench)[1] > 0.0 && !others_moved(&bench, 0));
}

/// Half the outputs are in fade mode. The brightness changes at random, often in mid-fade.
fn change_the_brightness_in_fade_mode(steady: bool, budget: u32, seed: u64) {
    println!("steady: {steady}, {budget} µA, seed {seed}");
    let rng = &mut Rng::with_seed(seed);
    let values = [(); 18].map(|()| rng.u8(60..));
    let [(bench, leds), (twin, instant)] = [true, false].map(|has_rates| {
        let (bench, mut leds) = fading_lamp(steady, 255);
        if !has_rates {
            leds.undimmed_mut().end_fade_rates();
        }
        for (index, (channel, value)) in Channel::ALL.into_iter().zip(values).enumerate() {
            match index % 2 {
                0 => leds.undimmed_mut().fade_in(channel, value),
                _ => leds.undimmed_mut().set_duty(channel, value),
            }
        }
        (bench, Limited::new(leds, lamp_board(), Microamps(budget)))
    });
    let (mut leds, mut instant) = (leds, instant);
    for _ in 0..10 {
        let any = rng.u8(..);
        let near = leds.brightness().saturating_add_signed(rng.i8(-12..=12));
        let brightness = pick(rng, &[any, any / 8, near, near]);
        leds.set_brightness(brightness);
        instant.set_brightness(brightness);
        instant.flush().unwrap();

        bench.sim.clear_logs();
        // An old fade may take one more step while the flush is on the wire.
        let outputs = bench.chips[0].outputs();
        let was = Vec::from_iter(
            outputs
                .iter()
                .map(|it| it.average_ua + it.current_ua / 256.0),
        );
        leds.flush().unwrap();
        let wait = pick(rng, &[20, 300, 1100]);
        bench.sim.advance(Duration::from_millis(wait));
        assert_no_glitch(&bench, &was, &light(&twin));
        bench.assert_never_over(budget);
        assert!(wait < 1100 || light(&bench) == light(&twin));
    }
}

#[test]
fn a_new_brightness_in_fade_mode_neither_glitches_nor_breaks_the_budget() {
    for seed in 0..3 {
        for budget in [8_000, 60_000, 1_000_000] {
            change_the_brightness_in_fade_mode(true, budget, seed);
        }
    }
    change_the_brightness_in_fade_mode(false, 60_000, 0);
}

#[test]
fn an_output_that_is_fading_out_does_not_brighten_with_the_brightness() {
    for (from, to) in [(10, 255), (10, 11), (255, 10), (21, 22), (22, 21)] {
        let (bench, mut leds) = fading_lamp(true, from);
        leds.undimmed_mut().fade_in(Channel::R1, 255);
        run(&bench, &mut leds);
        leds.undimmed_mut().fade_out(Channel::R1);
        leds.flush().unwrap();
        bench.sim.advance(Duration::from_millis(100));
        assert!(light(&bench)[0] > 0.0);

        leds.set_brightness(to);
        without_glitch(&bench, || {
            run(&bench, &mut leds);
        });
        assert_eq!(light(&bench)[0], 0.0);
    }
}
