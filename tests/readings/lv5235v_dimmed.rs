//! A steady dimmer that raises its current step while an LV5235V output is in fade mode.

use lv52xx::Dimmer;
use lv52xx::lv5235v::Channel::R1;
use lv52xx::lv5235v::OutputMode;
use lv52xx_sim::Reading::*;
use lv52xx_sim::{Model, Part};

use crate::bench::*;

#[derive(Clone, Copy, Debug)]
enum Doing {
    Nothing,
    FadingOut,
    RampingDown,
}
use Doing::*;

/// R1 has faded in at brightness 7, and began `doing` so many ms ago. Brightness 8 is set but not
/// flushed, and needs the next current step.
fn about_to_brighten(part: Part, case: Case, doing: Doing, ms: u64) -> (Bench, Dimmer<Fader>) {
    let (bench, leds) = fader_from(part, case);
    let mut lamp = Dimmer::new(leds);
    lamp.set_steady(true);
    lamp.set_brightness(7);
    lamp.undimmed_mut().fade_in(R1, 255);
    bench.ramp(|| lamp.flush().unwrap());
    match doing {
        Nothing => {}
        FadingOut => lamp.undimmed_mut().fade_out(R1),
        RampingDown => lamp.undimmed_mut().set_duty(R1, 128),
    }
    lamp.flush().unwrap();
    bench.wait_ms(ms);
    lamp.set_brightness(8);
    (bench, lamp)
}

fn glitches(part: Part, case: Case, ms: u64) -> [bool; 3] {
    [Nothing, FadingOut, RampingDown].map(|doing| {
        let (bench, mut lamp) = about_to_brighten(part, case, doing, ms);
        let red_current = || bench.chip.register(0x02);
        assert_eq!(red_current(), 0);
        let glitches = bench.glitches(|| lamp.flush().unwrap());
        assert_eq!(red_current(), 1);
        glitches
    })
}

fn plain() -> Part {
    Part::new(Model::Lv5235v, 0)
}

#[test]
fn a_steady_dimmer_shows_no_glitch_if_either_way_to_end_a_fade_works() {
    let scene = |case| glitches(plain(), case, 101);
    avoided(FadeRateIsReadAtEachStep, scene, [false; 3]);
    avoided(FadeRateIsReadAtStart, scene, [false; 3]);
    avoided(FadeRunsOnInPwmMode, scene, [false; 3]);
}

#[test]
fn if_neither_works_it_glitches_while_an_output_fades_down() {
    for late_rate in [FadeRateIsReadAtEachStep, FadeRateIsReadAtStart] {
        let scene = |case| glitches(plain().reading(late_rate), case, 101);
        shows(FadeRunsOnInPwmMode, scene, [false; 3], [false, true, true]);
    }
}

#[test]
fn once_the_fades_have_ended_it_shows_no_glitch() {
    for late_rate in [FadeRateIsReadAtEachStep, FadeRateIsReadAtStart] {
        let scene = |case| glitches(plain().reading(late_rate), case, 256 * 4);
        avoided(FadeRunsOnInPwmMode, scene, [false; 3]);
    }
}

/// Whether R1 goes dark on its way to the new brightness.
fn goes_dark(case: Case, doing: Doing, leaves_fade_mode: bool) -> bool {
    let (bench, mut lamp) = about_to_brighten(plain(), case, doing, 256 * 4);
    if leaves_fade_mode {
        lamp.undimmed_mut().set_output_mode(R1, OutputMode::Pwm);
    }
    bench.ramp(|| lamp.flush().unwrap());
    bench
        .chip
        .history()
        .iter()
        .any(|it| it.index == 0 && it.to.duty() == 0)
}

#[test]
fn an_output_whose_duty_was_lowered_goes_dark_on_its_way_through_pwm_mode() {
    let scene = |case| [Nothing, RampingDown].map(|doing| goes_dark(case, doing, false));
    shows(FadeModeStartsFromDark, scene, [false; 2], [false, true]);
}

#[test]
fn an_output_that_stays_in_pwm_mode_stays_lit() {
    avoided(
        FadeModeStartsFromDark,
        |case| goes_dark(case, RampingDown, true),
        false,
    );
}
