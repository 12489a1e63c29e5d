//! The LV5235V's hardware fades under a steady dimmer.

mod full_on;
mod random;
mod stop;

use std::time::Duration;

use lv52xx::lv5235v::{Channel, FadeRate, Led, OutputMode};
use lv52xx::power::Limited;
use lv52xx::{Dimmer, Gamma, Leds, Microamps};
use lv52xx_sim::{Part, Protocol, Reading};

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

const ORANGE: [u8; 3] = [255, 96, 0];

/// When the chip reads its fade rate: at once, at each step, or only at the start of a fade.
const RATE_READINGS: [Option<Reading>; 3] = [
    None,
    Some(Reading::FadeRateIsReadAtEachStep),
    Some(Reading::FadeRateIsReadAtStart),
];

fn fading_lamp(steady: bool, brightness: u8) -> (Bench, Lamp<Lv5235>) {
    lamp_that_reads(None, steady, brightness)
}

/// A whole fade takes 1,020 ms.
fn lamp_that_reads(
    reading: Option<Reading>,
    steady: bool,
    brightness: u8,
) -> (Bench, Lamp<Lv5235>) {
    let part = reading
        .into_iter()
        .fold(lamp_part::<Lv5235>(1), Part::reading);
    let bench = Bench::new(Protocol::ThreeWire, [part]);
    let mut leds = Dimmer::new(detached::<Lv5235>(1).attach(ThreeWireOnSpi::on(&bench)));
    leds.set_currents(CURRENTS, OHMS).unwrap();
    leds.set_steady(steady);
    leds.set_gamma(Gamma::CIE);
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

/// What `fade_in` warns of.
#[test]
fn a_colour_of_unequal_duties_changes_hue_as_it_fades_in() {
    let (bench, mut leds) = fading_lamp(true, 255);
    leds.set_gamma(Gamma::LINEAR);
    for (channel, duty) in Led::L1.channels().into_iter().zip([255, 96, 16]) {
        leds.undimmed_mut().fade_in(channel, duty);
    }
    leds.flush().unwrap();
    for (wait, color) in [
        (42, [10, 10, 10]),
        (320, [90, 90, 16]),
        (700, [255, 96, 16]),
    ] {
        bench.sim.advance(Duration::from_millis(wait));
        assert_eq!(bench.levels()[..3], color);
    }
}

/// What `fade_out` and `Limited` warn of.
#[test]
fn a_faded_out_led_keeps_its_share_of_a_budget_and_one_with_a_lower_duty_exceeds_it() {
    const BUDGET: u32 = 60_000;
    type Darken = fn(&mut lv52xx::lv5235v::Lv5235v<ThreeWireOnSpi>, Channel);
    let ways: [(Darken, _); 2] = [
        (|it, channel| it.fade_out(channel), (1.0, 0.5)),
        (|it, channel| it.set_duty(channel, 0), (1.95, 0.97)),
    ];
    for (darken, (while_ramping, at_the_end)) in ways {
        let (bench, leds) = fading_lamp(true, 255);
        let mut leds = Limited::new(leds, LAMP_BOARD, Microamps(BUDGET));
        for channel in Led::L1.channels() {
            leds.unlimited_mut().undimmed_mut().fade_in(channel, 255);
        }
        run(&bench, &mut leds);
        for channel in Led::L1.channels() {
            darken(leds.unlimited_mut().undimmed_mut(), channel);
        }
        leds.set_led(1, [255; 3]).unwrap();
        let before = bench.supply_current_ua();
        run(&bench, &mut leds);
        let peak = peak_draw(before, bench.chips[0].history());
        assert_near(peak / f64::from(BUDGET), while_ramping, 0.04);
        assert_near(
            bench.supply_current_ua() / f64::from(BUDGET),
            at_the_end,
            0.04,
        );
    }
}
