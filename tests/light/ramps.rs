//! The rarer ways in which an LV5235V's ramp meets a steady dimmer's change of current.

use std::time::Duration;

use lv52xx::lv5235v::Channel::R1;
use lv52xx::lv5235v::{FadeRate, OutputMode};
use lv52xx::power::Limited;
use lv52xx::{Dimmer, Leds, Microamps};
use lv52xx_sim::{Fault, Protocol, Reading};

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

/// On a chip where a new rate does not end a ramp. A whole fade takes 1,020 ms.
fn steady_lamp(brightness: u8) -> (Bench, Lamp<Lv5235>) {
    let part = lamp_part::<Lv5235>(1).reading(Reading::FadeRateIsReadAtStart);
    let bench = Bench::new(Protocol::ThreeWire, [part]);
    let mut chip = detached::<Lv5235>(1).attach(ThreeWireOnSpi::on(&bench));
    chip.set_currents(CURRENTS, OHMS).unwrap();
    chip.set_fade_in_rate(FadeRate::Ms4);
    chip.set_fade_out_rate(FadeRate::Ms4);
    let mut leds = Dimmer::new(chip);
    leds.set_steady(true);
    leds.set_brightness(brightness);
    (bench, leds)
}

fn flush_and_wait(bench: &Bench, leds: &mut impl Leds<Bus = ThreeWireOnSpi>, millis: u64) {
    leds.flush().unwrap();
    bench.sim.advance(Duration::from_millis(millis));
}

#[track_caller]
fn settles_without_glitch(bench: &Bench, leds: &mut impl Leds<Bus = ThreeWireOnSpi>) {
    without_glitch(bench, || flush_and_wait(bench, leds, 2_000));
}

fn faded_in(brightness: u8) -> (Bench, Lamp<Lv5235>) {
    let (bench, mut leds) = steady_lamp(brightness);
    leds.undimmed_mut().fade_in(R1, 255);
    flush_and_wait(&bench, &mut leds, 2_000);
    (bench, leds)
}

fn ramping_down() -> (Bench, Lamp<Lv5235>) {
    let (bench, mut leds) = faded_in(16);
    leds.undimmed_mut().set_duty(R1, 3);
    flush_and_wait(&bench, &mut leds, 100);
    (bench, leds)
}

fn fail_to_flush(bench: &Bench, leds: &mut Lamp<Lv5235>) {
    bench.sim.fail_call(0, Fault::BEFORE);
    leds.flush().unwrap_err();
}

#[test]
fn a_ramp_is_ended_although_the_first_try_failed() {
    let (bench, mut leds) = ramping_down();
    leds.set_brightness(100);
    fail_to_flush(&bench, &mut leds);
    leds.set_brightness(200);
    settles_without_glitch(&bench, &mut leds);
}

#[test]
fn a_ramp_is_ended_although_the_same_flush_makes_the_rate_instant() {
    let (bench, mut leds) = ramping_down();
    leds.undimmed_mut().set_fade_out_rate(FadeRate::Instant);
    leds.set_brightness(200);
    settles_without_glitch(&bench, &mut leds);
}

#[test]
fn a_ramp_is_ended_although_a_limit_leaves_the_full_current_to_its_second_pass() {
    let (bench, mut leds) = ramping_down();
    leds.set_steady(false);
    let mut leds = Limited::new(leds, LAMP_BOARD, Microamps(100));
    settles_without_glitch(&bench, &mut leds);
}

#[test]
fn a_ramp_down_from_full_on_is_ended_before_the_current_rises() {
    for in_one_flush in [false, true] {
        let (bench, mut leds) = steady_lamp(255);
        // Red is not dimmed, so it can be full on.
        leds.set_white_balance([255, 128, 128]);
        leds.undimmed_mut().set_full_on(R1, true);
        flush_and_wait(&bench, &mut leds, 0);
        leds.undimmed_mut().set_output_mode(R1, OutputMode::Fade);
        leds.undimmed_mut().set_fade_enabled(R1, true);
        if !in_one_flush {
            flush_and_wait(&bench, &mut leds, 20);
        }
        leds.set_currents([Microamps(25_000); 3], OHMS).unwrap();
        settles_without_glitch(&bench, &mut leds);
    }
}

#[test]
fn a_fade_out_whose_flush_failed_does_not_begin_at_a_higher_current() {
    let (bench, mut leds) = faded_in(16);
    leds.undimmed_mut().fade_out(R1);
    fail_to_flush(&bench, &mut leds);
    leds.set_brightness(200);
    settles_without_glitch(&bench, &mut leds);
}

#[test]
fn after_invalidate_a_fade_in_that_is_turned_round_does_not_jump_to_its_duty() {
    let (bench, mut leds) = steady_lamp(100);
    leds.undimmed_mut().fade_in(R1, 255);
    flush_and_wait(&bench, &mut leds, 100);
    leds.invalidate();
    leds.undimmed_mut().fade_out(R1);
    leds.set_brightness(99);
    settles_without_glitch(&bench, &mut leds);
}

#[test]
fn a_fade_out_that_begins_as_the_brightness_falls_takes_its_time() {
    let (bench, mut leds) = faded_in(100);
    leds.undimmed_mut().fade_out(R1);
    leds.set_brightness(99);
    flush_and_wait(&bench, &mut leds, 500);
    assert!((100..150).contains(&bench.levels()[0]));
}
