//! Outputs as `SetDutyCycle` pins.

use core::cell::RefCell;

use embedded_hal::pwm::{Error as _, ErrorKind, SetDutyCycle};
use lv52xx::lv52511mn::{Channel, Color, Led};
use lv52xx::power::Limited;
use lv52xx::{Microamps, PwmError, PwmPin};
use lv52xx_sim::Fault;

use crate::rig::*;

#[test]
fn the_maximum_is_true_full_on_and_every_change_is_one_step() {
    fn check<M: Kind>() {
        let (bench, leds) = flushed::<M, ThreeWireOnSpi>();
        let leds = RefCell::new(leds);
        for (output, &channel) in M::CHANNELS.iter().enumerate() {
            let mut pin = PwmPin::new(&leds, channel);
            assert_eq!(pin.max_duty_cycle(), 256);
            pin.set_duty_cycle(255).unwrap();
            pin.set_duty_cycle_fully_on().unwrap();
            pin.set_duty_cycle_percent(50).unwrap();
            pin.set_duty_cycle(256).unwrap();
            pin.set_duty_cycle_fully_off().unwrap();
            assert_eq!(bench.steps(output), [255, 256, 128, 256, 0]);
            bench.sim.clear_logs();
        }
    }
    on_every_chip!(check);
}

#[test]
fn three_pins_at_once() {
    let (bench, leds) = single::<Lv52511, I2c>();
    let leds = RefCell::new(leds);
    let mut pins = Led::L2
        .channels()
        .map(|channel| PwmPin::new(&leds, channel));
    (1..)
        .zip(&mut pins)
        .for_each(|(duty, pin)| pin.set_duty_cycle(duty).unwrap());
    assert_eq!(bench.levels()[..7], [0, 0, 0, 1, 2, 3, 0]);
}

#[test]
fn a_pin_of_a_chain_and_of_a_limit() {
    let (bench, wall) = chain::<I2c, _>((detached::<Lv5235>(0), detached::<Lv52511>(1)));
    // Half of one output's 750 µA.
    let wall = RefCell::new(Limited::new(wall, board(), Microamps(375)));
    PwmPin::new(&wall, (13, Color::Green))
        .set_duty_cycle_fully_on()
        .unwrap();
    assert_eq!(bench.levels()[3 * 13 + 1], 128);

    let wall = RefCell::new(wall.into_inner().release());
    PwmPin::new(&wall, (5, Color::Blue))
        .set_duty_cycle(7)
        .unwrap();
    let mut expected = [0; 3 * 14];
    (expected[3 * 5 + 2], expected[3 * 13 + 1]) = (7, 256);
    assert_eq!(bench.levels(), expected);

    let beyond = PwmPin::new(&wall, (14, Color::Red)).set_duty_cycle(1);
    assert!(matches!(beyond, Err(PwmError::OutOfRange(error)) if error.max() == 13));
}

#[test]
fn errors_say_whether_the_duty_was_set() {
    let (bench, leds) = flushed::<Lv52511, I2c>();
    let leds = RefCell::new(leds);
    let mut pin = PwmPin::new(&leds, Channel::R1);

    let error = pin.set_duty_cycle(257).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the duty cycle cannot be 257: it must be 0 to 256"
    );
    assert_eq!(error.kind(), ErrorKind::Other);
    let borrow = leds.borrow();
    assert_eq!(pin.set_duty_cycle(1), Err(PwmError::Borrowed));
    assert!(borrow.is_flushed());
    drop(borrow);

    bench.sim.fail_call(0, Fault::BEFORE);
    assert!(matches!(pin.set_duty_cycle(9), Err(PwmError::Flush(_))));
    leds.borrow_mut().flush().unwrap();
    assert_eq!(bench.steps(0), [9]);
}

#[test]
fn a_pin_and_the_test_pattern_light_an_lv5235v_output_that_was_faded_out() {
    use lv52xx::lv5235v::{Channel::R1, FadeRate};

    let faded_out = || {
        let (bench, mut leds) = flushed::<Lv5235, I2c>();
        leds.set_fade_in_rate(FadeRate::Ms32);
        leds.fade_out(R1);
        leds.flush().unwrap();
        (bench, leds)
    };
    for level in [128, 256] {
        let (bench, mut leds) = faded_out();
        let lent = RefCell::new(&mut leds);
        PwmPin::new(&lent, R1).set_duty_cycle(level).unwrap();
        assert_eq!(bench.steps(0), [level]);
    }
    let (bench, mut leds) = faded_out();
    lv52xx::TestPattern::new(9).advance(&mut leds);
    leds.flush().unwrap();
    assert_eq!(bench.steps(0), [9]);
}
