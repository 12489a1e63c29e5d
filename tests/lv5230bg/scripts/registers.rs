//! Every documented register, byte for byte.

use embedded_hal_mock::eh1::i2c::Mock;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::*;

use super::Script;
use crate::bench::{FAST, STEP};

#[test]
fn ctrl1() {
    let mut script = Script::new();
    assert!(!script.display.is_standby() && !script.display.is_ring_tone_sync());
    script
        .display
        .set_matrix_size(MatrixSize::Dots5x15)
        .unwrap();
    script.sends(&[&[0x00, 0b1011_0000]]);
    script.display.set_ring_tone_sync(true);
    script.sends(&[&[0x00, 0b1010_0000]]);
    for (animation, byte) in Animation::ALL.into_iter().zip([0xA1, 0xA2, 0xA4]) {
        script.display.clear_interrupt(animation);
        script.display.clear_interrupt(animation);
        script.sends(&[&[0x00, byte]]);
    }
    script.display.set_standby(true);
    script.sends(&[&[0x00, 0b0010_0000]]);
    assert!(script.display.is_standby() && script.display.is_ring_tone_sync());
    assert_eq!(script.display.matrix_size(), MatrixSize::Dots5x15);
}

#[test]
fn ctrl2() {
    type Driver = Lv5230bg<I2cBus<Mock>>;
    type Switch = (fn(&mut Driver, bool), fn(&Driver) -> bool, u8);
    let switches: [Switch; 5] = [
        (
            Driver::set_mirrored_vertically,
            Driver::is_mirrored_vertically,
            0x02,
        ),
        (
            Driver::set_mirrored_horizontally,
            Driver::is_mirrored_horizontally,
            0x04,
        ),
        (Driver::set_led1_on, Driver::is_led1_on, 0x10),
        (Driver::set_led2_on, Driver::is_led2_on, 0x20),
        (Driver::set_blanked, Driver::is_blanked, 0x80),
    ];
    let mut script = Script::new();
    for (set, get, bit) in switches {
        for (on, byte) in [(true, bit), (false, 0)] {
            set(&mut script.display, on);
            assert_eq!(get(&script.display), on);
            script.sends(&[&[0x01, byte]]);
        }
    }
    script.display.set_page(Page::Two);
    script.sends(&[&[0x01, 0x01]]);
}

#[test]
fn dotmode_and_autopage() {
    let mut script = Script::new();
    let interval = Interval::from_millis(300).ok();
    script.display.set_flashing(interval);
    script.sends(&[&[0x02, 0x85]]);
    script.display.set_flash_mode(FlashMode::Inversion);
    script.display.set_auto_page(Some(Interval::MAX));
    script.sends(&[&[0x02, 0xC5, 0x8F]]);
    assert_eq!(script.display.flashing(), interval);
    assert_eq!(script.display.flash_mode(), FlashMode::Inversion);
    assert_eq!(script.display.auto_page(), Some(Interval::MAX));
    script.display.set_flashing(None);
    script.display.set_auto_page(None);
    script.sends(&[&[0x02, 0x45, 0x0F]]);
    assert_eq!(
        (script.display.flashing(), script.display.auto_page()),
        (None, None)
    );
}

#[test]
fn scon1_and_scon2() {
    let mut script = Script::new();
    let directions = [
        Direction::Right,
        Direction::Left,
        Direction::Up,
        Direction::Down,
    ];
    for (direction, scon1) in directions.into_iter().zip([0x80, 0xA0, 0xC0, 0xE0]) {
        script
            .display
            .start_scroll(Scroll::by(9, direction, STEP))
            .unwrap();
        script.sends(&[&[0x04, scon1, 0x09], &[0x00, 0x91], &[0x05, 0x89]]);
    }
    let scroll = Scroll::continuous(Direction::Left, Interval::MAX).over_both_pages();
    script.display.stop_scroll();
    script.display.start_scroll(scroll).unwrap();
    script.sends(&[
        &[0x04, 0, 0],
        &[0x04, 0xBF, 0],
        &[0x00, 0x91],
        &[0x05, 0x80],
    ]);
    assert_eq!(script.display.scroll(), Some(scroll));
    script.display.stop_scroll();
    script.sends(&[&[0x04, 0, 0]]);
    assert_eq!(script.display.scroll(), None);
}

#[test]
fn fadecon() {
    let mut script = Script::new();
    script.display.start_fade(Fade::new(
        FadeDirection::In,
        FadeRate::from_millis(8).unwrap(),
    ));
    script.sends(&[&[0x06, 0x83], &[0x00, 0x92], &[0x06, 0xC3]]);
    let fade = Fade::new(FadeDirection::Out, FadeRate::MAX).repeating();
    script.display.start_fade(fade);
    script.sends(&[&[0x06, 0xBF], &[0x00, 0x92], &[0x06, 0xFF]]);
    assert_eq!(script.display.fade(), Some(fade));
    script.display.stop_fade();
    script.sends(&[&[0x06, 0x00]]);
    assert_eq!(script.display.fade(), None);
}

#[test]
fn rowsw_and_colsw() {
    let mut script = Script::new();
    script.display.set_row_enabled(0, false).unwrap();
    script.display.set_row_enabled(6, false).unwrap();
    script.sends(&[&[0x07, 0b1100_0001]]);
    for column in [1, 8, 15] {
        script.display.set_column_enabled(column, false).unwrap();
    }
    script.sends(&[&[0x09, 0x81, 0x02], &[0x08, 0x80]]);
    script.display.set_column_enabled(16, false).unwrap();
    script.sends(&[&[0x08, 0x81]]);
    let rows = (0..=255).filter(|&row| script.display.is_row_enabled(row));
    assert!(rows.eq(1..6));
    let columns = (0..=255).filter(|&column| script.display.is_column_enabled(column));
    assert!(columns.eq([0, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14]));

    let error = script.display.set_row_enabled(7, false).unwrap_err();
    assert_eq!(error.to_string(), "the row cannot be 7: it must be 0 to 6");
    assert_eq!(
        script
            .display
            .set_column_enabled(17, false)
            .unwrap_err()
            .max(),
        16
    );
    script.sends(&[]);
    script.display.set_row_enabled(0, true).unwrap();
    script.display.set_row_enabled(6, true).unwrap();
    script.sends(&[&[0x07, 0]]);
}

#[test]
fn dfcon1_and_dfcon2() {
    let mut script = Script::new();
    let fade = PaletteFade::new(
        Level::L5,
        FadeDirection::Out,
        FadeRate::from_millis(20).unwrap(),
    );
    script.display.start_palette_fade(fade);
    script.sends(&[&[0x0C, 0x09], &[0x0B, 0x8D], &[0x00, 0x94], &[0x0B, 0xCD]]);
    assert_eq!(script.display.palette_fade(), Some(fade));
    script
        .display
        .start_palette_fade(PaletteFade::new(Level::L7, FadeDirection::In, FAST));
    script.sends(&[&[0x0B, 0x87], &[0x0C, 0x00], &[0x00, 0x94], &[0x0B, 0xC7]]);
    script.display.stop_palette_fade();
    script.sends(&[&[0x0B, 0x01]]);
    assert_eq!(script.display.palette_fade(), None);
}

#[test]
fn maxduty_and_pwmduty() {
    let mut script = Script::new();
    let duty = Duty::new(0x2A).unwrap();
    script.display.set_max_duty(duty);
    script.sends(&[&[0x0D, 0x2A]]);
    assert_eq!(script.display.max_duty(), duty);
    for (level, register) in Level::ALL.into_iter().zip(0x10..=0x16) {
        script.display.set_palette(level, duty);
        script.sends(&[&[register, 0x2A]]);
        assert_eq!(script.display.palette(level), duty);
    }
    // 0Eh and 0Fh are not bridged.
    script.display.set_max_duty(Duty::MIN);
    script.display.set_palette(Level::L1, Duty::MAX);
    script.sends(&[&[0x10, 0x3F], &[0x0D, 0x00]]);
}

#[test]
fn the_presumed_frames() {
    let mut script = Script::new();
    script.display.set_dot(0, 0, Level::L1);
    script.display.set_dot(1, 0, Dot::new(Level::L2).flashing());
    script.display.set_dot(16, 6, Dot::FULL);
    script.display.canvas(Page::Two).set_dot(3, 0, Level::L4);
    script.sends(&[&[0x20, 0xA1], &[0x5E, 0x07, 0x00, 0x40]]);
}
