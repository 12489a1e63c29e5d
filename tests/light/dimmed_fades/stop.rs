//! A steady dimmer changes its brightness while outputs are in fade mode.

use super::*;

const R1: Channel = Channel::R1;

type Change = fn(&mut Lamp<Lv5235>);

fn flush_and_wait(bench: &Bench, leds: &mut Lamp<Lv5235>, millis: u64) {
    leds.flush().unwrap();
    bench.sim.advance(Duration::from_millis(millis));
}

/// R1 has faded in to 255, with no gamma.
fn faded_in(reading: Option<Reading>, brightness: u8) -> (Bench, Lamp<Lv5235>) {
    println!("{reading:?}, from brightness {brightness}");
    let (bench, mut leds) = lamp_that_reads(reading, true, brightness);
    leds.set_gamma(Gamma::LINEAR);
    leds.undimmed_mut().fade_in(R1, 255);
    run(&bench, &mut leds);
    (bench, leds)
}

/// Calls `check` 100 ms into each way for R1 to ramp down.
fn while_ramping_down(brightness: u8, check: impl Fn(&Bench, &mut Lamp<Lv5235>)) {
    let ways: [Change; 3] = [
        |it| it.undimmed_mut().fade_out(R1),
        |it| it.undimmed_mut().set_duty(R1, 3),
        |it| it.all_off(),
    ];
    for reading in RATE_READINGS {
        for way in ways {
            let (bench, mut leds) = faded_in(reading, brightness);
            let full = light(&bench)[0];
            way(&mut leds);
            flush_and_wait(&bench, &mut leds, 100);
            assert!((0.5 * full..0.95 * full).contains(&light(&bench)[0]));
            check(&bench, &mut leds);
        }
    }
}

#[test]
fn an_output_that_is_ramping_down_does_not_brighten_with_the_brightness() {
    for (from, to) in [
        (16, 254),
        (16, 255),
        (10, 11),
        (255, 10),
        (21, 22),
        (22, 21),
    ] {
        while_ramping_down(from, |bench, leds| {
            leds.set_brightness(to);
            without_glitch(bench, || _ = run(bench, leds));
        });
    }
}

#[test]
fn nor_with_any_other_way_back_to_the_full_current() {
    let ways: [Change; 4] = [
        |it| it.set_steady(false),
        |it| it.set_duty_only(true),
        |it| it.undimmed_mut().flush().unwrap(),
        |it| {
            let mut limited = Limited::new(it.undimmed_mut(), LAMP_BOARD, Microamps(50_000));
            limited.flush().unwrap();
        },
    ];
    for way in ways {
        while_ramping_down(16, |bench, leds| {
            let was = light(bench)[0];
            bench.sim.clear_logs();
            way(leds);
            run(bench, leds);
            assert!(peaks(bench)[0] <= was);
        });
    }
}

#[test]
fn a_higher_current_step_does_not_show_the_old_duty() {
    for reading in RATE_READINGS {
        for from in 8..24 {
            let (bench, mut leds) = faded_in(reading, from);
            leds.set_brightness(from + 1);
            without_glitch(&bench, || _ = run(&bench, &mut leds));
        }
    }
}

#[test]
fn a_fade_out_that_begins_as_the_brightness_rises_does_not_glitch() {
    for reading in RATE_READINGS {
        let (bench, mut leds) = faded_in(reading, 10);
        leds.undimmed_mut().fade_out(R1);
        leds.set_brightness(255);
        without_glitch(&bench, || _ = run(&bench, &mut leds));
    }
}

#[test]
fn a_fade_in_goes_on_through_a_new_brightness() {
    for reading in RATE_READINGS {
        for to in [90, 99, 101, 200] {
            let (bench, mut leds) = faded_in(reading, 100);
            // Neither an earlier fade-out, nor a lower duty that a stop has dealt with, counts.
            leds.undimmed_mut().set_duty(R1, 250);
            run(&bench, &mut leds);
            for brightness in [150, 100] {
                leds.set_brightness(brightness);
                run(&bench, &mut leds);
            }
            leds.undimmed_mut().fade_out(R1);
            run(&bench, &mut leds);
            leds.undimmed_mut().fade_in(R1, 255);
            flush_and_wait(&bench, &mut leds, 202);
            assert_eq!(bench.levels()[0], 50);

            leds.set_brightness(to);
            flush_and_wait(&bench, &mut leds, 200);
            assert_eq!(bench.levels()[0], 100, "{reading:?}, to brightness {to}");
        }
    }
}

#[test]
fn a_lower_budget_holds_at_once_in_fade_mode() {
    for reading in RATE_READINGS {
        let (bench, mut leds) = faded_in(reading, 255);
        leds.fill([255; 3]);
        let mut leds = Limited::new(leds, LAMP_BOARD, Microamps(1_000_000));
        let mut budget = 300_000;
        while budget > 2_000 {
            // Half of the outputs are in fade mode, and a third of those are fading out.
            let chip = leds.unlimited_mut().undimmed_mut();
            (Channel::ALL.into_iter().step_by(2)).for_each(|it| chip.fade_in(it, 255));
            run(&bench, &mut leds);
            let chip = leds.unlimited_mut().undimmed_mut();
            (Channel::ALL.into_iter().step_by(6)).for_each(|it| chip.fade_out(it));
            leds.flush().unwrap();

            leds.set_budget(Microamps(budget));
            leds.flush().unwrap();
            assert!(bench.supply_current_ua() <= f64::from(budget));
            budget = budget * 3 / 4;
        }
    }
}

#[cfg(feature = "async")]
#[test]
fn it_also_goes_on_where_the_driver_is_unsure_of_the_chip_or_the_output_was_full_on() {
    let cases: [[Change; 2]; 3] = [
        [|_| (), |it| it.invalidate()],
        [
            |_| (),
            |it| {
                it.set_output(17, 9).unwrap();
                assert!(poll_then_drop(it.flush_async(), 1).is_none());
            },
        ],
        [|it| it.undimmed_mut().set_full_on(R1, true), |_| ()],
    ];
    for (case, [before, meanwhile]) in cases.into_iter().enumerate() {
        let (bench, mut leds) = fading_lamp(true, 255);
        leds.set_gamma(Gamma::LINEAR);
        before(&mut leds);
        run(&bench, &mut leds);
        leds.undimmed_mut().fade_in(R1, 255);
        leds.set_brightness(100);
        flush_and_wait(&bench, &mut leds, 102);
        meanwhile(&mut leds);
        leds.set_brightness(120);
        flush_and_wait(&bench, &mut leds, 100);
        assert_eq!(bench.levels()[0], 50, "case {case}");
    }
}

#[test]
fn another_setting_in_the_same_flush_or_just_before_it_gets_past_no_stop() {
    let cases: [(u8, Change, Change); 3] = [
        (
            10,
            |it| it.undimmed_mut().set_fade_enabled(R1, false),
            |it| {
                it.undimmed_mut().set_fade_enabled(R1, true);
                it.set_brightness(11);
            },
        ),
        (
            16,
            |it| {
                it.undimmed_mut().fade_out(R1);
                it.flush().unwrap();
                it.undimmed_mut().set_fade_out_rate(FadeRate::Instant);
            },
            |it| it.set_brightness(254),
        ),
        (
            255,
            |it| it.undimmed_mut().fade_out(R1),
            |it| {
                it.set_currents([Microamps(25_000); 3], OHMS).unwrap();
            },
        ),
    ];
    for reading in RATE_READINGS {
        for (brightness, before, change) in cases {
            let (bench, mut leds) = faded_in(reading, brightness);
            before(&mut leds);
            flush_and_wait(&bench, &mut leds, 100);
            change(&mut leds);
            without_glitch(&bench, || _ = run(&bench, &mut leds));
        }
    }
}

#[test]
fn a_new_fade_in_rate_waits_for_the_lower_duty() {
    let (bench, mut leds) = fading_lamp(true, 255);
    leds.undimmed_mut().fade_in(R1, 255);
    flush_and_wait(&bench, &mut leds, 10);
    leds.undimmed_mut().set_fade_in_rate(FadeRate::Instant);
    leds.set_brightness(16);
    without_glitch(&bench, || _ = run(&bench, &mut leds));
}
