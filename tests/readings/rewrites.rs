//! The guess that writing a register's own value again has no effect.

use std::num::NonZeroU8;

use lv52xx::Refresh;
use lv52xx::bus::Capped;
use lv52xx::lv5230bg::{Dot, Interval};
use lv52xx::lv5235v::{Channel, OutputMode};
use lv52xx_sim::Reading::*;

use crate::bench::*;

/// The duty that R1 shows after 1.5 s, with or without a whole refresh every 20 ms.
fn r1_after_a_while(bench: &Bench, leds: &mut Fader, refreshes: bool) -> u16 {
    let mut refresh = Refresh::new(64).unwrap();
    for _ in 0..75 {
        if refreshes {
            leds.refresh(&mut refresh).unwrap();
        }
        bench.wait_ms(20);
    }
    bench.r1()
}

fn fade_in(case: Case, refreshes: bool) -> u16 {
    let (bench, mut leds) = fader(case);
    leds.fade_in(Channel::R1, 255);
    leds.flush().unwrap();
    r1_after_a_while(&bench, &mut leds, refreshes)
}

/// A fade in has ended, and the output is then left in `mode`.
fn faded_in(case: Case, mode: OutputMode) -> (Bench, Fader) {
    let (bench, mut leds) = fader(case);
    leds.fade_in(Channel::R1, 255);
    bench.ramp(|| leds.flush().unwrap());
    leds.set_output_mode(Channel::R1, mode);
    leds.flush().unwrap();
    (bench, leds)
}

fn refresh_after_fade(case: Case, mode: OutputMode) -> u16 {
    let (bench, mut leds) = faded_in(case, mode);
    r1_after_a_while(&bench, &mut leds, true)
}

fn switch_a_neighbour(case: Case, mode: OutputMode) -> u16 {
    let (bench, mut leds) = faded_in(case, mode);
    leds.set_enabled(Channel::B2, false);
    leds.flush().unwrap();
    bench.r1()
}

/// Halfway through R3's fade, the enable registers on both sides of its own change.
fn bridge_a_gap(case: Case, cap: NonZeroU8) -> u16 {
    let (bench, leds) = fader(case);
    let (bus, leds) = leds.detach();
    let mut leds = leds.attach(Capped::new(bus, cap));
    leds.fade_in(Channel::R3, 255);
    leds.flush().unwrap();
    bench.wait_ms(513);
    leds.set_enabled(Channel::R1, false);
    leds.set_enabled(Channel::R5, false);
    leds.flush().unwrap();
    bench.chip.duties()[6]
}

fn dot_flashes(case: Case, refreshes: bool) -> bool {
    let (bench, mut display) = display(case);
    let mut refresh = Refresh::new(255).unwrap();
    display.set_dot(0, 0, Dot::FULL.flashing());
    display.set_flashing(Some(Interval::from_millis(100).unwrap()));
    display.flush().unwrap();
    (0..15).any(|_| {
        if refreshes {
            display.refresh(&mut refresh).unwrap();
        }
        bench.wait_ms(20);
        bench.lit().is_empty()
    })
}

#[test]
fn a_refresh_keeps_a_fade_near_its_start() {
    shows(
        RewriteRestartsRunningFade,
        |case| fade_in(case, true),
        255,
        5,
    );
}

#[test]
fn a_fade_ends_if_nothing_is_refreshed_meanwhile() {
    avoided(RewriteRestartsRunningFade, |case| fade_in(case, false), 255);
    let afterwards = |case| refresh_after_fade(case, OutputMode::Fade);
    avoided(RewriteRestartsRunningFade, afterwards, 255);
}

#[test]
fn a_bridged_gap_restarts_a_fade() {
    let scene = |case| bridge_a_gap(case, NonZeroU8::MAX);
    shows(RewriteRestartsRunningFade, scene, 128, 0);
}

#[test]
fn a_cap_of_one_bridges_no_gap() {
    let scene = |case| bridge_a_gap(case, NonZeroU8::MIN);
    avoided(RewriteRestartsRunningFade, scene, 128);
}

#[test]
fn a_fade_that_has_ended_plays_again() {
    let refreshed = |case| refresh_after_fade(case, OutputMode::Fade);
    shows(RewriteRestartsAnyFade, refreshed, 255, 5);
    let switched = |case| switch_a_neighbour(case, OutputMode::Fade);
    shows(EnableWriteRestartsNeighbours, switched, 255, 0);
}

#[test]
fn an_output_that_is_back_in_pwm_mode_stays_lit() {
    let refreshed = |case| refresh_after_fade(case, OutputMode::Pwm);
    avoided(RewriteRestartsAnyFade, refreshed, 255);
    let switched = |case| switch_a_neighbour(case, OutputMode::Pwm);
    avoided(EnableWriteRestartsNeighbours, switched, 255);
}

#[test]
fn a_refresh_keeps_dots_from_flashing() {
    shows(
        RewriteRestartsFlashing,
        |case| dot_flashes(case, true),
        true,
        false,
    );
}

#[test]
fn dots_flash_if_nothing_is_refreshed_meanwhile() {
    avoided(
        RewriteRestartsFlashing,
        |case| dot_flashes(case, false),
        true,
    );
}
