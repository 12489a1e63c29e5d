//! Random changes in mid-fade, some of whose flushes fail.
//!
//! The programs in `programs` let each fade end before their next call, so they cannot see these.

use fastrand::Rng;
use lv52xx::Refresh;
use lv52xx_sim::Fault;

use super::*;
use crate::rounds;

#[derive(Clone, Copy, Debug)]
struct Setup {
    reading: Option<Reading>,
    steady: bool,
    /// With none, the dimmer flushes by itself.
    budget: Option<u32>,
    /// Whether a fading output's value may fall, which a budget does not cover.
    lowers_values: bool,
}

type LimitedLamp = Limited<Lamp<Lv5235>>;

/// Every other output is in fade mode.
fn half_in_fade_mode(setup: Setup, rng: &mut Rng) -> (Bench, LimitedLamp) {
    let (bench, mut leds) = lamp_that_reads(setup.reading, setup.steady, 255);
    leds.set_gamma(pick(rng, &[Gamma::CIE, Gamma::LINEAR]));
    for (index, channel) in Channel::ALL.into_iter().enumerate() {
        match index % 2 {
            0 => leds.undimmed_mut().fade_in(channel, rng.u8(60..)),
            _ => leds.undimmed_mut().set_duty(channel, rng.u8(60..)),
        }
    }
    let budget = Microamps(setup.budget.unwrap_or(0));
    (bench, Limited::new(leds, LAMP_BOARD, budget))
}

fn flush(setup: Setup, leds: &mut LimitedLamp) -> bool {
    match setup.budget {
        Some(_) => leds.flush().is_ok(),
        None => leds.unlimited_mut().flush().is_ok(),
    }
}

/// Anything that moves a steady dimmer's steps, and fades that begin and end. Of a dimmer that is
/// not steady, only the brightness.
fn change(setup: Setup, leds: &mut LimitedLamp, rng: &mut Rng) {
    let fading = Channel::ALL[2 * pick(rng, &[0, 0, 1, 4, 8])];
    let dimmer = leds.unlimited_mut();
    match rng.u8(..12) {
        0 if setup.steady => dimmer.set_white_balance([255, rng.u8(..), rng.u8(..)]),
        1 | 2 if setup.steady => {
            let value = pick(rng, &[0, 99, 255]);
            let mut others = (1..18).step_by(2);
            (others.try_for_each(|output| dimmer.set_output(output, value))).unwrap();
        }
        3 | 4 if setup.steady => dimmer.undimmed_mut().fade_out(fading),
        5 if setup.steady => dimmer.undimmed_mut().set_enabled(fading, true),
        6 | 7 if setup.lowers_values => dimmer.undimmed_mut().set_duty(fading, any_duty(rng)),
        _ => {
            let near = dimmer.brightness().saturating_add_signed(rng.i8(-12..=12));
            let any = rng.u8(..);
            dimmer.set_brightness(pick(rng, &[255, any, any / 8, near, near]));
        }
    }
}

/// A twin with no fade rates tells where each output is going.
fn change_in_fade_mode(setup: Setup, seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let (twin, mut instant) = half_in_fade_mode(setup, &mut rng.clone());
    let (bench, mut leds) = half_in_fade_mode(setup, rng);
    instant.unlimited_mut().undimmed_mut().end_fade_rates();
    twin.sim.set_logging(false);
    assert!(flush(setup, &mut leds));
    bench.sim.advance(Duration::from_millis(1100));
    // The brightest of the last flush that succeeded, and of those since.
    let (mut ceilings, mut last_failed) = (light(&bench), false);
    for step in 0..12 {
        println!("{setup:?}, seed {seed}, step {step}");
        change(setup, &mut instant, &mut rng.clone());
        change(setup, &mut leds, rng);
        assert!(flush(setup, &mut instant));

        bench.sim.clear_logs();
        // An old fade may take one more step while the flush is on the wire.
        let outputs = bench.chips[0].outputs().into_iter();
        let was = Vec::from_iter(outputs.map(|it| it.average_ua + it.current_ua / 256.0));
        let fault = pick(rng, &[Fault::BEFORE, Fault::AFTER]);
        bench.sim.fail_call(rng.u64(..60), fault);
        let mut succeeded = flush(setup, &mut leds);
        bench.sim.cancel_faults();
        match rng.u8(..3) {
            0 => succeeded = flush(setup, &mut leds),
            1 => (leds.refresh(&mut Refresh::new(rng.u16(3..60)).unwrap())).unwrap(),
            _ => {}
        }
        let wait = pick(rng, &[20, 20, 300, 1100]);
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
        if let (Some(budget), false) = (setup.budget, setup.lowers_values) {
            bench.assert_never_over(budget);
        }
        assert!(!succeeded || wait < 1100 || light(&bench) == light(&twin));
    }
}

fn search(programs: u64, steady: bool, lowers_values: bool) {
    let budgets = [None, Some(8_000), Some(60_000), Some(1_000_000)];
    for seed in 0..programs * rounds() {
        let setup = Setup {
            reading: RATE_READINGS[seed as usize % 3],
            budget: budgets[seed as usize % 4],
            steady,
            lowers_values,
        };
        change_in_fade_mode(setup, seed);
    }
}

#[test]
fn a_new_brightness_neither_glitches_nor_breaks_the_budget() {
    search(4, false, false);
}

#[test]
fn nor_does_any_change_of_a_steady_dimmer_however_the_chip_reads_its_rate() {
    search(12, true, false);
}

#[test]
fn nor_does_a_steady_dimmer_glitch_while_outputs_ramp_to_new_duties() {
    search(12, true, true);
}
