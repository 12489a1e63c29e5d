//! The order of a flush after an error, an absence, `invalidate` or a raw write.

use lv52xx::Refresh;
use lv52xx::lv52511mn::Channel::*;
use lv52xx::lv52511mn::Color::*;
use lv52xx::lv52511mn::{CurrentCode, registers};
use lv52xx_sim::Fault;

use crate::meter::*;
use crate::rig::*;

const LOW: CurrentCode = CurrentCode::new_const::<0x01>();
const MIDDLE: CurrentCode = CurrentCode::new_const::<0x10>();
const HIGH: CurrentCode = CurrentCode::MAX;

/// One frame to an LV52511MN with strap number 1, of all its registers: 0 but for `values`.
fn every_register(values: &[(usize, u8)]) -> Vec<u8> {
    let mut registers = [0; 0x1E];
    for &(register, value) in values {
        registers[register] = value;
    }
    [&[0x82, 0x00][..], &registers].concat()
}

#[test]
fn a_chip_that_a_refresh_has_begun_to_restore_no_longer_counts_as_dark() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_current_code(Red, LOW);
    leds.set_duty(R1, 255);
    bench.chips[0].power_off();
    leds.flush().unwrap_err();
    bench.chips[0].power_cycle();
    leds.refresh(&mut Refresh::new_const::<12>()).unwrap();
    assert_eq!(bench.levels()[0], 255);

    leds.set_current_code(Red, HIGH);
    leds.set_duty(R1, 8);
    without_glitch(&bench, || leds.flush().unwrap());
}

#[test]
fn a_flush_with_nothing_to_send_leaves_nothing_in_doubt() {
    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.set_duty(R1, 0);
    leds.flush().unwrap();
    leds.invalidate();
    // If a duty were in doubt, this would have to wait for it in a frame of its own.
    leds.set_current_code(Red, HIGH);
    leds.flush().unwrap();
    assert_eq!(bench.take_frames(), [every_register(&[(0x00, 0x1F)])]);
}

#[test]
fn a_round_of_small_refreshes_leaves_a_flush_nothing_to_send() {
    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.invalidate();
    let mut refresh = Refresh::new_const::<12>();
    for _ in 0..leds.refresh_calls(&refresh) {
        leds.refresh(&mut refresh).unwrap();
    }
    bench.sim.clear_logs();
    leds.flush().unwrap();
    assert_eq!(bench.wires.frames(), []);
}

#[cfg(feature = "async")]
#[test]
fn a_new_bus_is_no_reason_to_heal_an_old_drop_again() {
    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.set_duty(R1, 1);
    assert!(poll_then_drop(leds.flush_async(), 1).is_none());
    leds.flush().unwrap();
    bench.sim.clear_logs();
    leds.detach().1.flush_on(&mut I2c::on(&bench)).unwrap();
    assert_eq!(bench.wires.frames(), []);
}

#[test]
fn assume_flushed_holds_no_current_back_although_one_was_in_doubt() {
    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.set_current_code(Red, HIGH);
    bench.sim.fail_call(0, Fault::BEFORE);
    leds.flush().unwrap_err();
    leds.set_current_code(Red, MIDDLE);
    leds.assume_flushed();
    assert!(leds.is_flushed());
}

#[test]
fn a_current_that_rises_by_a_raw_write_waits_for_a_falling_duty() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_duty(R1, 255);
    leds.flush().unwrap();
    leds.set_register(
        registers::current(Red),
        registers::Current::new().with_code(HIGH),
    );
    leds.set_duty(R1, 8);
    without_glitch(&bench, || leds.flush().unwrap());
}

#[test]
fn a_rising_current_waits_for_the_end_of_full_on_on_a_chip_that_is_half_restored() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_full_on(R1, true);
    leds.flush().unwrap();
    leds.invalidate();
    leds.set_full_on(R1, false);
    leds.set_duty(R1, 8);
    // The duties arrive, and the frame of currents and full-on bits does not.
    bench.sim.fail_call(1, Fault::BEFORE);
    leds.flush().unwrap_err();
    leds.set_current_code(Red, HIGH);
    without_glitch(&bench, || leds.flush().unwrap());
}

#[test]
fn a_low_current_counts_although_it_was_sent_to_a_chip_that_had_never_answered() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_current_code(Red, MIDDLE);
    bench.sim.fail_call(0, Fault::BEFORE);
    leds.flush().unwrap_err();
    leds.set_current_code(Red, HIGH);
    bench.chips[0].power_off();
    leds.flush().unwrap_err();
    bench.chips[0].power_cycle();
    leds.set_current_code(Red, LOW);
    leds.set_duty(R1, 255);
    bench.sim.fail_call(0, Fault::AFTER);
    leds.flush().unwrap_err();

    leds.set_current_code(Red, MIDDLE);
    leds.set_duty(R1, 8);
    without_glitch(&bench, || leds.flush().unwrap());
}

#[test]
fn until_a_flush_completes_its_rising_currents_stay_last() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_full_on(R1, true);
    leds.set_duty(G1, 255);
    leds.flush().unwrap();
    leds.set_current_code(Green, HIGH);
    leds.set_duty(G1, 8);
    bench.sim.fail_call(1, Fault::BEFORE);
    leds.flush().unwrap_err();

    bench.sim.clear_logs();
    leds.set_full_on(R1, false);
    leds.set_duty(R1, 0x40);
    leds.flush().unwrap();
    let (duty, full_on, current) = ([0x82, 0x06, 0x40], [0x82, 0x03, 0x00], [0x82, 0x01, 0x1F]);
    assert_eq!(bench.take_frames(), [duty, full_on, current]);
}
