//! The LV5230BG's still picture.

mod common;

use common::{display, lit, lv5230bg};
use lv52xx_sim::{Layout, PinState, Style};

#[test]
fn a_picture_in_both_sizes() {
    let (bench, matrix) = display(lv5230bg());
    bench.write(&[0x20, 0x21, 0, 0, 0, 0, 0, 0, 0x06, 0x07, 0x30]);
    bench.write(&[0x5E, 0x04]);
    let picture = "\
        12............6.7\n\
        .3...............\n\
        .................\n\
        .................\n\
        .................\n\
        .................\n\
        ................4";
    assert_eq!(bench.chip.draw(Style::Plain), picture);
    assert_eq!(bench.chip.draw(Style::TrueColor).matches('●').count(), 119);
    bench.write(&[0x00, 0xB0]);
    assert_eq!(matrix.size(), (15, 5));
    assert_eq!(lit(&matrix), [(0, 0, 1), (1, 0, 2), (14, 0, 6), (1, 1, 3)]);
    assert_eq!(matrix.dot(16, 0).brightness, 0.0);
    bench.write(&[0x01, 0b110]);
    assert_eq!(lit(&matrix)[0], (13, 3, 3));
    assert_eq!(bench.problems(), []);
}

#[test]
fn layouts_place_a_nibble() {
    let presumed = Layout::PRESUMED;
    for (layout, register, value, dot) in [
        (presumed, 0x29, 0x0D, (0, 1, 5)),
        (presumed.high_nibble_first(), 0x29, 0x05, (1, 1, 5)),
        (presumed.flag_in_bit_0(), 0x29, 0x0D, (0, 1, 6)),
        (presumed.row_major(17), 0x28, 0x50, (0, 1, 5)),
        (presumed.column_major(7), 0x27, 0x50, (2, 1, 5)),
        (
            presumed.column_major(8).bases(0xBC, 0x17),
            0xFF,
            0x05,
            (16, 6, 5),
        ),
    ] {
        let (bench, matrix) = display(lv5230bg().layout(layout));
        bench.write(&[register, value]);
        assert_eq!(lit(&matrix), [dot], "{layout:?}");
    }
}

#[test]
fn control_registers_move_and_hide_dots() {
    let corner = (16, 6, 2);
    let both = vec![(1, 0, 1), corner];
    for (bytes, dots) in [
        (&[0x00, 0x10][..], vec![]),
        (&[0x00, 0x80], vec![]),
        (&[0x01, 0x80], vec![]),
        (&[0x0D, 0], vec![]),
        (&[0x10, 0], vec![corner]),
        (&[0x01, 0b001], vec![(0, 0, 3)]),
        (&[0x01, 0b010], vec![(16, 0, 2), (1, 6, 1)]),
        (&[0x01, 0b100], vec![(15, 0, 1), (0, 6, 2)]),
        (&[0x07, 0x7F, 0x01, 0xFF, 0xFF], both.clone()),
        (&[0x07, 0x81], vec![corner]),
        (&[0x08, 0x81], vec![(1, 0, 1)]),
        (&[0x08, 0x80, 0x00, 0x02], vec![corner]),
        (&[0x08, 0x80, 0xFF, 0xFD], both.clone()),
    ] {
        let (bench, matrix) = display(lv5230bg());
        bench.write(&[0x20, 0x10]);
        bench.write(&[0x5E, 0x02, 0x03]);
        bench.write(bytes);
        assert_eq!(lit(&matrix), dots, "{bytes:02X?}");
    }
}

#[test]
fn brightness_and_current() {
    let (bench, matrix) = display(lv5230bg());
    bench.write(&[0x20, 0x47]);
    let brightness = || [0, 1].map(|x| matrix.dot(x, 0).brightness);
    assert_eq!(brightness(), [1.0, 0.5]);
    assert_eq!(matrix.dot(0, 0).current_ua, 22_500.0);
    assert_eq!(matrix.dot(0, 0).average_ua, 22_500.0 / 7.0);
    bench.write(&[0x0D, 16]);
    assert_eq!(brightness(), [0.25, 0.125]);
}

#[test]
fn ring_tone_sync_and_the_plain_outputs() {
    let (bench, matrix) = display(lv5230bg());
    bench.write(&[0x20, 0x01]);
    bench.write(&[0x00, 0x80, 0x20]);
    assert_eq!((lit(&matrix).len(), matrix.ledo()), (0, [false, false]));
    matrix.set_gpi(PinState::High);
    assert_eq!((lit(&matrix).len(), matrix.ledo()), (1, [false, true]));
    bench.write(&[0x01, 0x90]);
    assert_eq!((lit(&matrix).len(), matrix.ledo()), (0, [true, false]));
}
