//! The LV5235V's fades and modes, with no dimmer. Fades are at 4 ms a step.

use embedded_hal::i2c::I2c;
use lv52xx::lv5235v::Channel::R1;
use lv52xx::lv5235v::{
    Address, Channel, Color, CurrentCode, FadeRate, Led, Lv5235v, OutputMode, registers,
};
use lv52xx::power::{Board, Limited};
use lv52xx::{Microamps, Millivolts, Ohms};
use lv52xx_sim::Reading::*;
use lv52xx_sim::{Model, ProblemKind};

use crate::bench::*;

const BOARD: Board = Board::new_const::<22_000>(Millivolts(1000));

/// Makes a change, and flushes it. Returns how long R1 then ramps, in ms, and where it ends.
fn ramp(bench: &Bench, leds: &mut Fader, change: impl FnOnce(&mut Fader)) -> (u64, u16) {
    change(leds);
    bench.ramp(|| leds.flush().unwrap())
}

fn in_and_out(case: Case, duty: u8) -> [(u64, u16); 2] {
    let (bench, mut leds) = fader(case);
    [
        ramp(&bench, &mut leds, |leds| leds.fade_in(R1, duty)),
        ramp(&bench, &mut leds, |leds| leds.fade_out(R1)),
    ]
}

const WHOLE_FADES: [(u64, u16); 2] = [(1020, 255), (1020, 0)];

#[test]
fn with_another_trigger_fades_switch_at_once() {
    let scene = |case| in_and_out(case, 255);
    shows(
        FadeBitGivesDirection,
        scene,
        WHOLE_FADES,
        [(1020, 255), (0, 0)],
    );
    shows(FadeBitStartsFade, scene, WHOLE_FADES, [(0, 255), (0, 0)]);
}

#[test]
fn the_fade_bit_fades_an_enabled_output_in_and_out() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        ramp(&bench, &mut leds, |leds| {
            leds.set_output_mode(R1, OutputMode::Fade)
        });
        let waiting = ramp(&bench, &mut leds, |leds| leds.set_duty(R1, 255));
        assert_eq!(waiting, (0, 0));
        [true, false].map(|on| ramp(&bench, &mut leds, |leds| leds.set_fade_enabled(R1, on)))
    };
    mended(FadeBitGivesDirection, scene, WHOLE_FADES);
}

#[test]
fn setting_the_fade_bit_last_starts_either_fade() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        leds.set_output_mode(R1, OutputMode::Fade);
        leds.set_duty(R1, 255);
        [true, false].map(|on| {
            leds.set_fade_enabled(R1, false);
            leds.set_enabled(R1, on);
            leds.flush().unwrap();
            ramp(&bench, &mut leds, |leds| leds.set_fade_enabled(R1, true))
        })
    };
    mended(FadeBitStartsFade, scene, WHOLE_FADES);
}

#[test]
fn a_dim_fade_takes_all_256_steps() {
    let scene = |case| in_and_out(case, 64)[0];
    shows(FadeTakes256Steps, scene, (256, 64), (1024, 64));
}

#[test]
fn every_fade_has_ended_after_256_steps() {
    for duty in [1, 64, 255] {
        let scene = |case| in_and_out(case, duty).map(|(ms, end)| (ms <= 256 * 4, end));
        avoided(FadeTakes256Steps, scene, [(true, duty.into()), (true, 0)]);
    }
}

#[test]
fn a_fade_that_ignores_its_duty_ends_bright_and_outlasts_all_off() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        let (_, faded_in) = ramp(&bench, &mut leds, |leds| leds.fade_in(R1, 64));
        [faded_in, ramp(&bench, &mut leds, |leds| leds.all_off()).1]
    };
    shows(FadeEndsAtFullDuty, scene, [64, 0], [255, 255]);
}

#[test]
fn a_fade_that_ignores_its_duty_exceeds_a_budget() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        for channel in Channel::ALL {
            leds.fade_in(channel, 255);
        }
        let mut leds = Limited::new(leds, BOARD, Microamps(100_000));
        bench.peaks(|| leds.flush().unwrap()).1 > 100_000.0
    };
    shows(FadeEndsAtFullDuty, scene, false, true);
}

#[test]
fn a_whole_fade_at_a_lower_current_ends_dim_and_fades_out() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        leds.set_current_code(Color::Red, CurrentCode::new(7).unwrap());
        ramp(&bench, &mut leds, |leds| leds.fade_in(R1, 255));
        let lit_ma = bench.draw_ma();
        (lit_ma, ramp(&bench, &mut leds, |leds| leds.fade_out(R1)))
    };
    avoided(FadeEndsAtFullDuty, scene, (8, (1020, 0)));
}

#[test]
fn a_new_duty_jumps() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        ramp(&bench, &mut leds, |leds| leds.fade_in(R1, 100));
        [200, 50].map(|duty| ramp(&bench, &mut leds, |leds| leds.set_duty(R1, duty)))
    };
    let (ramps, jumps) = ([(400, 200), (600, 50)], [(0, 200), (0, 50)]);
    shows(NewDutySkipsFade, scene, ramps, jumps);
    shows(FadeTakes256Steps, scene, ramps, jumps);
}

#[test]
fn duties_that_are_stepped_in_pwm_mode_ramp() {
    let scene = |case| {
        let (bench, mut leds) = fader(case);
        ramp(&bench, &mut leds, |leds| leds.fade_in(R1, 100));
        leds.set_output_mode(R1, OutputMode::Pwm);
        [101, 102, 101].map(|duty| ramp(&bench, &mut leds, |leds| leds.set_duty(R1, duty)))
    };
    let steps = [(0, 101), (0, 102), (0, 101)];
    avoided(NewDutySkipsFade, scene, steps);
    avoided(FadeTakes256Steps, scene, steps);
}

/// How long a fade out goes on after `change`, which comes 1 ms after its 55th step.
fn interrupt_a_fade_out(case: Case, change: impl FnOnce(&mut Fader)) -> (u64, u16) {
    let (bench, mut leds) = fader(case);
    ramp(&bench, &mut leds, |leds| leds.fade_in(R1, 255));
    leds.fade_out(R1);
    leds.flush().unwrap();
    bench.wait_ms(55 * 4 + 1);
    ramp(&bench, &mut leds, change)
}

fn instant_rate(case: Case) -> (u64, u16) {
    interrupt_a_fade_out(case, |leds| leds.set_fade_out_rate(FadeRate::Instant))
}

fn pwm_mode(case: Case) -> (u64, u16) {
    interrupt_a_fade_out(case, |leds| leds.set_output_mode(R1, OutputMode::Pwm))
}

#[test]
fn a_new_rate_reaches_a_running_fade_late_or_never() {
    shows(FadeRateIsReadAtEachStep, instant_rate, (0, 0), (3, 0));
    shows(FadeRateIsReadAtStart, instant_rate, (0, 0), (799, 0));
}

#[test]
fn pwm_mode_ends_a_fade_whenever_the_rate_is_read() {
    avoided(FadeRateIsReadAtEachStep, pwm_mode, (0, 0));
    avoided(FadeRateIsReadAtStart, pwm_mode, (0, 0));
}

#[test]
fn a_fade_runs_on_in_pwm_mode() {
    shows(FadeRunsOnInPwmMode, pwm_mode, (0, 0), (799, 0));
}

#[test]
fn an_instant_rate_ends_a_fade_that_pwm_mode_does_not() {
    avoided(FadeRunsOnInPwmMode, instant_rate, (0, 0));
}

#[test]
fn an_output_that_enters_fade_mode_lit_goes_dark_first() {
    let scene = |case| {
        let enter_fade_mode: fn(&mut Fader) = |leds| {
            leds.set_output_mode(R1, OutputMode::Fade);
            leds.set_fade_enabled(R1, true);
        };
        [enter_fade_mode, |leds| leds.fade_out(R1)].map(|change| {
            let (bench, mut leds) = fader(case);
            ramp(&bench, &mut leds, |leds| leds.set_duty(R1, 100));
            ramp(&bench, &mut leds, change)
        })
    };
    shows(
        FadeModeStartsFromDark,
        scene,
        [(0, 100), (400, 0)],
        [(400, 100), (0, 0)],
    );
}

#[test]
fn an_output_that_enters_fade_mode_dark_fades_both_ways() {
    avoided(
        FadeModeStartsFromDark,
        |case| in_and_out(case, 255),
        WHOLE_FADES,
    );
}

/// What R1 and the estimate say, in mA, once a full-on output has been switched off by `off`.
fn switch_off_full_on(case: Case, off: impl FnOnce(&mut Fader)) -> [u32; 2] {
    let (bench, mut leds) = fader(case);
    assert_eq!(
        ramp(&bench, &mut leds, |leds| leds.set_full_on(R1, true)).1,
        256
    );
    ramp(&bench, &mut leds, off);
    [
        bench.draw_ma(),
        leds.estimate(&BOARD).supply_current.0 / 1000,
    ]
}

#[test]
fn a_disabled_output_that_is_full_on_stays_lit_and_is_not_estimated() {
    let scene = |case| switch_off_full_on(case, |leds| leds.set_enabled(R1, false));
    shows(ForcedOutputIgnoresEnable, scene, [0, 0], [31, 0]);
}

#[test]
fn ending_full_on_darkens_an_output() {
    let scene = |case| switch_off_full_on(case, |leds| leds.set_full_on(R1, false));
    avoided(ForcedOutputIgnoresEnable, scene, [0, 0]);
}

fn problems(bench: &Bench) -> Vec<ProblemKind> {
    bench.sim.problems().iter().map(|it| it.kind).collect()
}

#[test]
fn the_first_flush_writes_register_08h() {
    let (register, value) = (0x08, 0);
    let fault = vec![ProblemKind::UndocumentedWrite { register, value }];
    shows(
        Register08hForbidsWrites,
        |case| problems(&fader(case).0),
        vec![],
        fault,
    );
}

#[test]
fn typed_registers_that_are_sent_by_hand_leave_08h_out() {
    let scene = |case| {
        let bench = Bench::on_i2c(Model::Lv5235v, case);
        let mut leds = Lv5235v::detached(Address::new(0).unwrap());
        leds.set_current(Color::Red, Microamps(10_000), Ohms(22_000))
            .unwrap();
        leds.set_duty(R1, 128);
        let (current, duty) = (registers::current(Color::Red), registers::duty(R1));
        let enables = registers::enables(Led::L1);
        for frame in [
            [current.address(), leds.register(current).into()],
            [duty.address(), leds.register(duty)],
            [enables.address(), leds.register(enables).into()],
        ] {
            bench.wires.i2c(400_000).write(0x40, &frame).unwrap();
        }
        (bench.draw_ma(), problems(&bench))
    };
    avoided(Register08hForbidsWrites, scene, (5, vec![]));
}
