//! The order of a flush, and the other calls that do I/O.

use std::num::NonZeroU8;

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction as Pause};
use embedded_hal_mock::eh1::digital::{Mock as Pin, State, Transaction as Edge};
use embedded_hal_mock::eh1::i2c::Mock;
use lv52xx::bus::{Capped, I2cBus};
use lv52xx::lv5230bg::registers::{self, Control, FadeControl, ScrollCount};
use lv52xx::lv5230bg::*;
use lv52xx::{Error, Refresh};

use super::{PALETTE, Script, first_flush, write};
use crate::bench::{FAST, NACK, STEP};

#[test]
fn what_darkens_goes_first_and_what_reveals_goes_last() {
    let mut script = Script::new();
    script.display.set_dot(0, 0, Dot::FULL);
    script.display.set_blanked(true);
    script.display.set_standby(true);
    script.sends(&[&[0x00, 0x10, 0x80], &[0x20, 0x07]]);
    script.display.set_standby(false);
    script.display.set_blanked(false);
    script.display.set_flashing(Some(STEP));
    script.display.set_dot(0, 0, Dot::OFF);
    script.sends(&[&[0x20, 0x00], &[0x01, 0x00, 0x80], &[0x00, 0x90]]);
}

#[test]
fn a_bridge_never_crosses_an_animation() {
    let mut script = Script::new();
    script
        .display
        .start_fade(Fade::new(FadeDirection::Out, FAST));
    script.sends(&[&[0x06, 0xA0], &[0x00, 0x92], &[0x06, 0xE0]]);
    script
        .display
        .start_scroll(Scroll::by(1, Direction::Right, STEP))
        .unwrap();
    script.display.set_row_enabled(0, false).unwrap();
    script.sends(&[
        &[0x04, 0x80, 0x01],
        &[0x07, 0x81],
        &[0x00, 0x91],
        &[0x05, 0x81],
    ]);
}

#[test]
fn typed_one_shot_bits_go_out_once_and_in_order() {
    let mut script = Script::new();
    let fade = FadeControl::new().with_enabled(true).with_start(true);
    let control = Control::new().with_running(true).with_clear_scroll(true);
    script
        .display
        .set_register(registers::FADE_CONTROL, fade)
        .unwrap();
    script
        .display
        .set_register(registers::CONTROL, control)
        .unwrap();
    assert_eq!(script.display.register(registers::FADE_CONTROL), fade);
    script.sends(&[&[0x06, 0x80], &[0x00, 0x83], &[0x06, 0xC0]]);

    let neighbour = script
        .display
        .register(registers::FADE_CONTROL)
        .with_repeating(true);
    script
        .display
        .set_register(registers::FADE_CONTROL, neighbour)
        .unwrap();
    script.display.set_ring_tone_sync(false);
    script.sends(&[&[0x06, 0x90], &[0x00, 0x90]]);

    let not_enabled = ScrollCount::new().with_dots(3).unwrap().with_start(true);
    script
        .display
        .set_register(registers::SCROLL_COUNT, not_enabled)
        .unwrap();
    script.sends(&[&[0x05, 0x03]]);
}

#[test]
fn changes_that_are_taken_back_send_nothing() {
    let mut script = Script::new();
    script.display.fill(Dot::FULL);
    script.display.fill(Dot::OFF);
    script
        .display
        .start_scroll(Scroll::by(3, Direction::Up, Interval::MAX))
        .unwrap();
    script.display.stop_scroll();
    script
        .display
        .start_fade(Fade::new(FadeDirection::In, FAST));
    script.display.stop_fade();
    script.display.present();
    script.sends(&[]);
}

#[test]
fn a_retry_sends_what_failed_and_a_missing_acknowledge_sends_everything() {
    let Script {
        mut i2c,
        mut display,
    } = Script::new();
    let dot = write(&[0x20, 0x07]);
    i2c.update_expectations(&[dot.clone().with_error(ErrorKind::Bus), dot]);
    display.set_dot(0, 0, Dot::FULL);
    assert_eq!(
        display.flush(),
        Err(Error::Bus {
            address: 0x77,
            cause: ErrorKind::Bus
        })
    );
    display.flush().unwrap();

    i2c.update_expectations(&[
        write(&[0x00]),
        write(&[0x00]).with_error(NACK),
        write(&PALETTE),
        write(&[&[0x20, 0x07][..], &[0; 125]].concat()),
        write(&[0x09, 0, 0, 0x01, 0, 0x3F]),
        write(&[0x02, 0, 0, 0, 0, 0, 0, 0]),
        write(&[0x01, 0]),
        write(&[0x00, 0x90]),
    ]);
    display.probe().unwrap();
    assert!(display.is_flushed());
    assert_eq!(
        display.probe(),
        Err(Error::NoAcknowledge {
            address: 0x77,
            cause: NACK
        })
    );
    display.flush().unwrap();
    i2c.done();
}

#[test]
fn a_round_of_refresh() {
    let Script {
        mut i2c,
        mut display,
    } = Script::new();
    let mut refresh = Refresh::new(100).unwrap();
    assert_eq!(display.refresh_calls(&refresh), 2);
    display.set_max_duty(Duty::MIN);
    i2c.update_expectations(&[write(&PALETTE), write(&[&[0x20][..], &[0; 89]].concat())]);
    display.refresh(&mut refresh).unwrap();
    i2c.update_expectations(&[
        write(&[&[0x79][..], &[0; 37]].concat()),
        first_flush().remove(2),
        write(&[0x00, 0x90]),
    ]);
    display.refresh(&mut refresh).unwrap();
    i2c.done();
}

#[test]
fn a_capped_bus_on_loan() {
    let mut expected = first_flush();
    let halves = [0x20, 0x5F].map(|register| write(&[&[register][..], &[0; 63]].concat()));
    expected.splice(1..2, halves);
    let mut i2c = Mock::new(&expected);
    let mut bus = Capped::new(I2cBus::new(i2c.clone()), NonZeroU8::new(63).unwrap());
    Lv5230bg::detached(FrameLayout::PRESUMED)
        .flush_on(&mut bus)
        .unwrap();
    i2c.update_expectations(&expected);
    Lv5230bg::new(&mut bus, FrameLayout::PRESUMED)
        .flush()
        .unwrap();
    i2c.done();
}

#[test]
fn reset_pulses_low() {
    let mut display = Script::new().display;
    let mut pin = Pin::new(&[Edge::set(State::Low), Edge::set(State::High)]);
    let mut delay = CheckedDelay::new(&[Pause::delay_us(100), Pause::delay_us(100)]);
    display.reset(&mut pin, &mut delay).unwrap();
    assert!(!display.is_flushed());
    pin.done();
    delay.done();
}

#[cfg(feature = "async")]
#[test]
fn async_sends_the_same() {
    let mut i2c = Mock::new(&[first_flush(), first_flush(), vec![write(&[0x00])]].concat());
    let mut bus = I2cBus::new(i2c.clone());
    embassy_futures::block_on(async {
        Lv5230bg::detached(FrameLayout::PRESUMED)
            .flush_on_async(&mut bus)
            .await
            .unwrap();
        let mut display = Lv5230bg::new(bus, FrameLayout::PRESUMED);
        display.flush_async().await.unwrap();
        display.probe_async().await.unwrap();
    });
    i2c.done();
}

#[test]
fn the_driver_keeps_its_state_from_one_bus_to_the_next() {
    let mut display = Script::new().display;
    display.set_dot(0, 0, Dot::FULL);
    let (_, display) = display.detach();

    let mut display = display.attach(I2cBus::new(Mock::new(&[write(&[0x20, 0x07])])));
    display.flush().unwrap();
    display.release().release().done();
}
