//! The LV5235V's hardware fades under a steady dimmer.

use std::time::Duration;

use fastrand::Rng;
use lv52xx::lv5235v::{Channel, FadeRate, Led, OutputMode};
use lv52xx::power::Limited;
use lv52xx::{Gamma, Leds, Microamps, Refresh};
use lv52xx_sim::Fault;

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;
use crate::rounds;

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

type LimitedLamp = Limited<Lamp<Lv5235>>;

/// Every other output is in fade mode.
fn half_in_fade_mode(steady: bool, values: [u8; 18], budget: u32) -> (Bench, LimitedLamp) {
    let (bench, mut leds) = fading_lamp(steady, 255);
    for (index, (channel, value)) in Channel::ALL.into_iter().zip(values).enumerate() {
        match index % 2 {
            0 => leds.undimmed_mut().fade_in(channel, value),
            _ => leds.undimmed_mut().set_duty(channel, value),
        }
    }
    (bench, Limited::new(leds, LAMP_BOARD, Microamps(budget)))
}

fn change_the_brightness(leds: &mut LimitedLamp, rng: &mut Rng) {
    let (any, near) = (
        rng.u8(..),
        leds.brightness().saturating_add_signed(rng.i8(-12..=12)),
    );
    leds.set_brightness(pick(rng, &[any, any / 8, near, near]));
}

/// Anything that moves the steps, and fades that begin and end. No fading output's value falls.
fn change_anything(leds: &mut LimitedLamp, rng: &mut Rng) {
    let fading = Channel::ALL[2 * rng.usize(..9)];
    match rng.u8(..8) {
        0 => leds
            .unlimited_mut()
            .set_white_balance([255, rng.u8(..), rng.u8(..)]),
        1 | 2 => {
            let value = pick(rng, &[0, 99, 255]);
            (1..18)
                .step_by(2)
                .for_each(|output| leds.set_output(output, value).unwrap());
        }
        3 => leds.unlimited_mut().undimmed_mut().fade_out(fading),
        4 => leds
            .unlimited_mut()
            .undimmed_mut()
            .set_enabled(fading, true),
        _ => change_the_brightness(leds, rng),
    }
}

/// Makes random changes, often in mid-fade, and some of their flushes fail. A twin with no fade
/// rates tells where each output is going.
fn change_in_fade_mode(
    steady: bool,
    budget: u32,
    seed: u64,
    change: fn(&mut LimitedLamp, &mut Rng),
) {
    let rng = &mut Rng::with_seed(seed);
    let values = [(); 18].map(|()| rng.u8(60..));
    let (bench, mut leds) = half_in_fade_mode(steady, values, budget);
    let (twin, mut instant) = half_in_fade_mode(steady, values, budget);
    instant.unlimited_mut().undimmed_mut().end_fade_rates();
    twin.sim.set_logging(false);
    run(&bench, &mut leds);
    // The brightest of the last flush that succeeded, and of those since.
    let (mut ceilings, mut last_failed) = (light(&bench), false);
    for step in 0..12 {
        println!("steady: {steady}, {budget} µA, seed {seed}, step {step}");
        let change_seed = rng.u64(..);
        change(&mut leds, &mut Rng::with_seed(change_seed));
        change(&mut instant, &mut Rng::with_seed(change_seed));
        instant.flush().unwrap();

        bench.sim.clear_logs();
        // An old fade may take one more step while the flush is on the wire.
        let outputs = bench.chips[0].outputs().into_iter();
        let was = Vec::from_iter(outputs.map(|it| it.average_ua + it.current_ua / 256.0));
        bench
            .sim
            .fail_call(rng.u64(..40), pick(rng, &[Fault::BEFORE, Fault::AFTER]));
        let mut succeeded = leds.flush().is_ok();
        bench.sim.cancel_faults();
        match rng.u8(..3) {
            0 => succeeded = leds.flush().is_ok(),
            1 => leds
                .refresh(&mut Refresh::new(rng.u16(3..60)).unwrap())
                .unwrap(),
            _ => {}
        }
        let wait = pick(rng, &[20, 300, 1100]);
        bench.sim.advance(Duration::from_millis(wait));
        // A fade that a failed flush left running goes on towards an earlier picture. And a limit
        // counts a disabled output at its duty, so its first pass may still deliver that picture.
        let is_enabled =
            |output: usize| leds.unlimited().undimmed().is_enabled(Channel::ALL[output]);
        for (output, light) in light(&twin).into_iter().enumerate() {
            let may_show_earlier = !succeeded || last_failed && !is_enabled(output);
            ceilings[output] = if may_show_earlier {
                light.max(ceilings[output])
            } else {
                light
            };
        }
        assert_no_glitch(&bench, &was, &ceilings);
        last_failed = !succeeded;
        if succeeded {
            ceilings = light(&twin);
        }
        bench.assert_never_over(budget);
        assert!(!succeeded || wait < 1100 || light(&bench) == light(&twin));
    }
}

const BUDGETS: [u32; 3] = [8_000, 60_000, 1_000_000];

#[test]
fn a_new_brightness_in_fade_mode_neither_glitches_nor_breaks_the_budget() {
    for seed in 0..2 * rounds() {
        for (steady, budget) in [true, false]
            .into_iter()
            .flat_map(|it| BUDGETS.map(|budget| (it, budget)))
        {
            change_in_fade_mode(steady, budget, seed, change_the_brightness);
        }
    }
}

#[test]
fn nor_does_a_new_balance_or_share_of_a_steady_dimmer() {
    for seed in 0..4 * rounds() {
        for budget in BUDGETS {
            change_in_fade_mode(true, budget, seed, change_anything);
        }
    }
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

#[test]
fn a_lower_budget_holds_at_once_in_fade_mode() {
    let (bench, mut leds) = half_in_fade_mode(true, [255; 18], 1_000_000);
    let mut budget = 300_000;
    while budget > 2_000 {
        run(&bench, &mut leds);
        leds.set_budget(Microamps(budget));
        leds.flush().unwrap();
        assert!(bench.supply_current_ua() <= f64::from(budget));
        budget = budget * 7 / 8;
    }
}

#[test]
fn a_lit_output_fades_in_from_dark_but_ramps_to_a_new_duty_from_where_it_is() {
    let (bench, mut leds) = single::<Lv5235, ThreeWireOnSpi>();
    leds.set_fade_in_rate(FadeRate::Ms4);
    leds.set_colors([[100, 100, 0]]);
    run(&bench, &mut leds);
    leds.set_output_mode(Channel::G1, OutputMode::Fade);
    leds.set_fade_enabled(Channel::G1, true);
    leds.flush().unwrap();

    leds.fade_in(Channel::R1, 103);
    leds.set_duty(Channel::G1, 103);
    run(&bench, &mut leds);
    assert_eq!(bench.steps(0), Vec::from_iter(0..=103));
    assert_eq!(bench.steps(1), [101, 102, 103]);
}

#[test]
fn a_fade_out_that_begins_as_the_brightness_rises_does_not_glitch() {
    let (bench, mut leds) = fading_lamp(true, 10);
    leds.undimmed_mut().fade_in(Channel::R1, 255);
    run(&bench, &mut leds);
    leds.undimmed_mut().fade_out(Channel::R1);
    leds.set_brightness(255);
    without_glitch(&bench, || {
        run(&bench, &mut leds);
    });
}

#[test]
fn what_is_done_to_one_output_does_not_end_the_fade_out_of_another() {
    type Change = fn(&mut lv52xx::lv5235v::Lv5235v<ThreeWireOnSpi>);
    const R1: Channel = Channel::R1;
    let cases: [[Change; 2]; 4] = [
        [
            |it| it.fade_out(R1),
            |it| it.set_output_mode(R1, OutputMode::Pwm),
        ],
        [
            |_| (),
            |it| {
                it.set_fade_enabled(R1, false);
                it.set_enabled(R1, false);
            },
        ],
        [|it| it.set_full_on(R1, true), |it| it.fade_out(R1)],
        [
            |it| {
                it.set_full_on(R1, true);
                it.set_duty(R1, 100);
            },
            |it| it.fade_in(R1, 100),
        ],
    ];
    for (case, [before, change]) in cases.into_iter().enumerate() {
        let (bench, mut leds) = fading_lamp(true, 128);
        leds.undimmed_mut().fade_in(R1, 255);
        leds.undimmed_mut().fade_in(Channel::G2, 255);
        run(&bench, &mut leds);
        before(leds.undimmed_mut());
        run(&bench, &mut leds);

        leds.undimmed_mut().fade_out(Channel::G2);
        leds.flush().unwrap();
        bench.sim.advance(Duration::from_millis(100));
        let fading = light(&bench)[Channel::G2 as usize];
        change(leds.undimmed_mut());
        leds.flush().unwrap();
        assert!(
            light(&bench)[Channel::G2 as usize] > 0.98 * fading,
            "case {case}"
        );
    }
}
