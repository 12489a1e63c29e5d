//! An output that was in fade mode goes full on, and is dimmed.

use std::cell::RefCell;

use embedded_hal::pwm::SetDutyCycle;
use lv52xx::PwmPin;

use super::*;

const R1: Channel = Channel::R1;

#[test]
fn it_does_not_lag_behind_a_limit() {
    const BUDGET: u32 = 30_000;
    for (by_pin, in_one_flush) in [(false, false), (true, false), (false, true)] {
        let (bench, leds) = fading_lamp(false, 255);
        let mut leds = Limited::new(leds.release(), LAMP_BOARD, Microamps(BUDGET));
        leds.unlimited_mut().fade_in(R1, 255);
        // The limit dims already, so that the output cannot go to forced mode.
        leds.set_led(2, [0, 255, 0]).unwrap();
        run(&bench, &mut leds);

        if by_pin {
            let leds = RefCell::new(&mut leds);
            PwmPin::new(&leds, R1).set_duty_cycle_fully_on().unwrap();
        } else {
            leds.unlimited_mut().set_full_on(R1, true);
        }
        if !in_one_flush {
            run(&bench, &mut leds);
        }
        leds.set_led(1, [255; 3]).unwrap();
        run(&bench, &mut leds);
        bench.assert_never_over(BUDGET);
    }
}

#[test]
fn a_dim_neighbour_gets_its_low_current_step_back() {
    let (bench, mut leds) = fading_lamp(false, 8);
    leds.set_gamma(Gamma::LINEAR);
    leds.set_led(1, [10, 0, 0]).unwrap();
    leds.undimmed_mut().fade_in(R1, 255);
    run(&bench, &mut leds);
    assert_eq!(light(&bench)[3], 0.0);

    leds.undimmed_mut().set_full_on(R1, true);
    run(&bench, &mut leds);
    // 19,556 µA, times 10/256 and 8/255.
    assert_near(light(&bench)[3], 24.0, 0.15);
}

#[test]
fn one_flush_is_enough_even_if_its_fade_was_disabled() {
    let (bench, mut leds) = fading_lamp(false, 16);
    leds.undimmed_mut().fade_in(R1, 255);
    run(&bench, &mut leds);
    leds.undimmed_mut().set_fade_enabled(R1, false);
    leds.undimmed_mut().set_full_on(R1, true);
    run(&bench, &mut leds);
    assert!(leds.is_flushed());
    // 16/255 of 25 steps takes the second one.
    assert_eq!(bench.chips[0].register(0x02), 1);
}
