//! LV5235V fades. What starts one is a guess, in the driver and in the simulator alike.

use std::time::Duration;

use lv52xx::lv5235v::{Channel, FadeRate, Lv5235v, OutputMode};
use lv52xx_sim::Fault;

use crate::rig::*;

const LONG_ENOUGH: Duration = Duration::from_secs(2);
const NEIGHBOURS: [u8; 3] = [3; 3];

/// A chip with `channel` settled in each state that its five registers can give it.
fn every_state(channel: Channel) -> impl Iterator<Item = (Bench, Lv5235v<I2c>)> {
    let modes = [OutputMode::Pwm, OutputMode::Fade, OutputMode::Forced];
    let states = modes
        .into_iter()
        .flat_map(|mode| (0..16).map(move |bits| (mode, bits)));
    states.map(move |(mode, bits)| {
        println!("from {mode:?}, {bits:04b}");
        let (bench, mut leds) = with_rates();
        leds.set_output_mode(channel, mode);
        leds.set_enabled(channel, bits & 1 != 0);
        leds.set_fade_enabled(channel, bits & 2 != 0);
        leds.set_forced_on(channel, bits & 4 != 0);
        leds.set_duty(channel, if bits & 8 != 0 { 12 } else { 0 });
        settle(&bench, &mut leds);
        bench.sim.clear_logs();
        (bench, leds)
    })
}

fn with_rates() -> (Bench, Lv5235v<I2c>) {
    let (bench, mut leds) = single();
    leds.set_colors([NEIGHBOURS; 6]);
    leds.set_fade_in_rate(FadeRate::Ms2);
    leds.set_fade_out_rate(FadeRate::Ms4);
    settle(&bench, &mut leds);
    bench.sim.clear_logs();
    (bench, leds)
}

fn settle(bench: &Bench, leds: &mut Lv5235v<I2c>) {
    leds.flush().unwrap();
    bench.sim.advance(LONG_ENOUGH);
}

fn assert_only_moved(bench: &Bench, outputs: &[usize]) {
    let mut history = bench.chips[0].history().into_iter();
    assert_eq!(
        history.find(|change| !outputs.contains(&change.index)),
        None
    );
}

#[test]
fn fade_in_ramps_up_to_its_duty_from_every_state() {
    for (bench, mut leds) in every_state(Channel::G4) {
        let (start, was_ramping) = (bench.levels()[10], ramps(&leds, Channel::G4));
        leds.fade_in(Channel::G4, 20);
        settle(&bench, &mut leds);

        // An output that ramps already carries on from its level. Any other starts from dark.
        let from = if was_ramping { start } else { 0 };
        let mut expected = Vec::from_iter(from + 1..=20);
        if from < start {
            expected.insert(0, 0);
        }
        assert_eq!(bench.steps(10), expected);
        assert_only_moved(&bench, &[10]);
    }
}

fn ramps(leds: &Lv5235v<I2c>, channel: Channel) -> bool {
    leds.output_mode(channel) == OutputMode::Fade && leds.is_fade_enabled(channel)
}

#[test]
fn fade_out_ramps_down_from_what_shows_in_every_state() {
    for (bench, mut leds) in every_state(Channel::B5) {
        let start = bench.levels()[14];
        leds.fade_out(Channel::B5);
        settle(&bench, &mut leds);
        assert_eq!(bench.steps(14), Vec::from_iter((0..start).rev()));
        assert_only_moved(&bench, &[14]);
        assert!(!leds.is_enabled(Channel::B5));
    }
}

#[test]
fn fade_out_of_a_forced_output_leaves_the_duty_that_showed() {
    for (forced_on, duty) in [(true, 255), (false, 0)] {
        let mut leds = detached::<Lv5235>(0);
        leds.set_duty(Channel::R1, 12);
        leds.set_output_mode(Channel::R1, OutputMode::Forced);
        leds.set_forced_on(Channel::R1, forced_on);
        leds.fade_out(Channel::R1);
        assert_eq!(leds.duty(Channel::R1), duty);
    }
}

#[test]
fn a_fade_in_that_is_overruled_before_the_flush_does_not_blink() {
    let (bench, mut leds) = with_rates();
    leds.fade_in(Channel::R1, 9);
    leds.set_output_mode(Channel::R1, OutputMode::Pwm);
    settle(&bench, &mut leds);
    assert_eq!(bench.steps(0), [9]);
}

#[test]
fn each_direction_has_its_own_rate() {
    let (bench, mut leds) = with_rates();
    leds.fade_in(Channel::R1, 200);
    leds.flush().unwrap();
    bench.sim.advance(Duration::from_millis(2 * 50));
    assert_eq!(bench.levels()[0], 50);

    bench.sim.advance(LONG_ENOUGH);
    leds.fade_out(Channel::R1);
    leds.flush().unwrap();
    bench.sim.advance(Duration::from_millis(4 * 50));
    assert_eq!(bench.levels()[0], 150);
    assert_eq!(leds.duty(Channel::R1), 200);
}

#[test]
fn fade_in_clears_the_enable_first_and_sets_it_last() {
    let (bench, mut leds) = with_rates();
    leds.fade_in(Channel::G1, 9);
    leds.fade_in(Channel::B6, 8);
    leds.flush().unwrap();
    let frames = bench.take_frames();
    assert_eq!(frames[0], [0x82, 0x05, 0x75, 0x77, 0x37]);
    assert_eq!(frames[frames.len() - 1], [0x82, 0x05, 0x77, 0x77, 0x77]);

    // To a new duty, with only the enable's change to start it.
    leds.fade_in(Channel::G1, 10);
    leds.flush().unwrap();
    assert_eq!(
        bench.take_frames(),
        [[0x82, 0x05, 0x75], [0x82, 0x16, 10], [0x82, 0x05, 0x77]]
    );

    // An output that is disabled needs no clearing.
    leds.fade_out(Channel::G1);
    leds.flush().unwrap();
    leds.fade_in(Channel::G1, 10);
    leds.flush().unwrap();
    assert_eq!(
        bench.take_frames(),
        [[0x82, 0x05, 0x75], [0x82, 0x05, 0x77]]
    );
}

#[test]
fn fade_in_on_the_first_flush_starts_from_dark_whatever_the_chip_held() {
    let (bench, mut leds): (_, Lv5235v<I2c>) = single();
    bench.chips[0].preload(|register| match register {
        0x05..0x08 | 0x15.. => 0x77,
        _ => 0,
    });
    bench.sim.clear_logs();
    leds.set_fade_in_rate(FadeRate::Ms2);
    leds.fade_in(Channel::R1, 3);
    settle(&bench, &mut leds);
    assert_eq!(bench.steps(0), [0, 1, 2, 3]);
}

#[test]
fn a_fade_outlives_a_failed_flush_and_leaves_its_neighbours_alone() {
    let outputs = Channel::ALL.into_iter().enumerate();
    for ((output, channel), call) in outputs.flat_map(|it| (0..5).map(move |call| (it, call))) {
        for asks_again in [false, true] {
            let (bench, mut leds) = with_rates();
            leds.fade_in(channel, 5);
            bench.sim.fail_call(call, Fault::BEFORE);
            leds.flush().unwrap_err();
            if asks_again {
                leds.fade_in(channel, 5);
            }
            settle(&bench, &mut leds);
            assert_eq!(bench.steps(output), [0, 1, 2, 3, 4, 5]);
            assert_only_moved(&bench, &[output]);
        }
    }
}

#[test]
fn the_clearing_of_an_enable_switches_no_other_output_on_early() {
    // G1 is to come on at a new duty, but that flush fails.
    let (bench, mut leds) = with_rates();
    leds.set_enabled(Channel::G1, false);
    leds.flush().unwrap();
    leds.set_enabled(Channel::G1, true);
    leds.set_duty(Channel::G1, 9);
    bench.sim.fail_call(0, Fault::BEFORE);
    leds.flush().unwrap_err();
    leds.fade_in(Channel::R1, 2);
    settle(&bench, &mut leds);
    assert_eq!(bench.steps(1), [0, 9]);

    // R1 is to fade in again on a chip that was reset, and not jump to its duty.
    leds.flush().unwrap();
    bench.chips[0].power_cycle();
    bench.sim.clear_logs();
    leds.invalidate();
    leds.fade_in(Channel::B1, 2);
    settle(&bench, &mut leds);
    assert_eq!(bench.steps(0), [1, 2]);
}
