//! A flush leaves its plain order only where that would glitch.

use embedded_hal_mock::eh1::i2c::Mock;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::*;

use super::{PALETTE, Script, write};

/// A chip that shows a dot at (0, 0).
fn showing(level: Level) -> Script {
    let mut script = Script::new();
    script.display.set_dot(0, 0, level);
    script.sends(&[&[0x20, level as u8]]);
    script
}

#[test]
fn the_maximum_duty_falls_before_a_dot_lights_but_after_one_goes_dark() {
    let mut script = showing(Level::L7);
    script.display.set_max_duty(Duty::new_const::<20>());
    script.display.set_dot(1, 0, Dot::FULL);
    script.sends(&[&[0x0D, 20], &[0x20, 0x77]]);
    script.display.set_max_duty(Duty::new_const::<10>());
    script.display.set_dot(1, 0, Dot::OFF);
    script.sends(&[&[0x20, 0x07], &[0x0D, 10]]);
}

#[test]
fn a_level_brightens_after_a_dot_leaves_it_but_before_one_joins_it() {
    let mut script = showing(Level::L1);
    script
        .display
        .set_palette(Level::L1, Duty::new_const::<40>());
    script.display.set_dot(0, 0, Level::L2);
    script.sends(&[&[0x20, 0x02], &[0x10, 40]]);
    script
        .display
        .set_palette(Level::L1, Duty::new_const::<50>());
    script.display.set_dot(0, 0, Level::L1);
    script.sends(&[&[0x10, 50], &[0x20, 0x01]]);
}

#[test]
fn a_page_is_redrawn_after_it_is_hidden() {
    let mut script = showing(Level::L1);
    script.display.set_dot(0, 0, Dot::FULL);
    script.display.set_page(Page::Two);
    script.display.set_dot(0, 0, Level::L2);
    script.sends(&[&[0x5F, 0x02], &[0x01, 0x01], &[0x20, 0x07]]);
}

#[test]
fn dots_go_dark_before_a_mirror_and_light_after_it() {
    let mut script = showing(Level::L7);
    script.display.set_dot(0, 0, Dot::OFF);
    script.display.set_dot(1, 0, Dot::FULL);
    script.display.set_mirrored_vertically(true);
    script.sends(&[&[0x20, 0x00], &[0x01, 0x02], &[0x20, 0x70]]);
}

/// Checks the first flush of a dot at (0, 0), from the end of the dots on.
#[track_caller]
fn first_flush_ends_with(set_up: fn(&mut Lv5230bg<I2cBus<Mock>>), settings: &[&[u8]]) {
    let dots = [&[0x20, 0x07][..], &[0; 125]].concat();
    let writes = [&PALETTE[..], &dots]
        .into_iter()
        .chain(settings.iter().copied());
    let mut i2c = Mock::new(&writes.map(write).collect::<Vec<_>>());
    let mut display = Lv5230bg::new(I2cBus::new(i2c.clone()), FrameLayout::PRESUMED);
    display.set_dot(0, 0, Dot::FULL);
    set_up(&mut display);
    display.flush().unwrap();
    i2c.done();
}

#[test]
fn a_first_flush_splits_its_settings_only_if_they_hold_back_a_lit_dot() {
    first_flush_ends_with(
        |display| display.set_row_enabled(1, false).unwrap(),
        &[
            &[0x01, 0, 0, 0, 0, 0, 0, 0x82, 0, 0, 0, 0x01, 0, 0x3F],
            &[0x00, 0x97],
        ],
    );
    first_flush_ends_with(
        |display| display.set_max_duty(Duty::new_const::<20>()),
        &[
            &[0x0C, 0, 20],
            &[0x02, 0, 0, 0, 0],
            &[0x07, 0, 0, 0, 0, 0x01],
            &[0x01, 0],
            &[0x00, 0x97],
            &[0x06, 0],
        ],
    );
}

#[test]
fn assume_flushed_skips_the_first_full_write() {
    let mut i2c = Mock::new(&[write(&[0x20, 0x17])]);
    let mut display = Lv5230bg::new(I2cBus::new(i2c.clone()), FrameLayout::PRESUMED);
    let fade = Fade::new(FadeDirection::In, FadeRate::MIN);
    display.set_dot(0, 0, Dot::FULL);
    display.start_fade(fade);
    display.assume_flushed();
    assert!(display.is_flushed());
    assert_eq!(display.fade(), Some(fade));
    display.set_dot(1, 0, Level::L1);
    display.flush().unwrap();
    i2c.done();
}
