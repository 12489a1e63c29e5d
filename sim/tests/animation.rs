//! The LV5230BG over time.

mod common;

use common::{Bench, display, lit, lv5230bg};
use embedded_hal::digital::InputPin;
use lv52xx_sim::Animation::{Fade, PaletteFade, Scroll};
use lv52xx_sim::{Matrix, Part, ProblemKind};

/// Frame 1 has level 7 at (0, 0), and frame 2 has level 2 there.
fn two_pages(part: Part) -> (Bench, Matrix) {
    let (bench, matrix) = display(part);
    bench.write(&[0x20, 7]);
    bench.write(&[0x5F, 2]);
    (bench, matrix)
}

#[test]
fn scrolls_go_four_ways_over_one_page_or_two() {
    for (sccon1, dot) in [
        (0b1000_0000, (2, 0, 7)),
        (0b1010_0000, (15, 0, 7)),
        (0b1100_0000, (0, 5, 7)),
        (0b1110_0000, (0, 2, 7)),
        (0b1011_0000, (15, 0, 2)),
        (0b1101_0000, (0, 5, 2)),
    ] {
        let (bench, matrix) = two_pages(lv5230bg());
        bench.write(&[0x04, sccon1, 0x82]);
        bench.wait_ms(1_000);
        assert_eq!(lit(&matrix), [dot], "{sccon1:08b}");
    }
}

#[test]
fn a_scroll_ends_holds_continues_and_is_undone() {
    let (bench, matrix) = two_pages(lv5230bg());
    let mut into = matrix.interrupt_pin();
    bench.write(&[0x04, 0x81, 0x83]);
    bench.write(&[0x05, 0x03]);
    bench.wait_ms(299);
    assert_eq!((lit(&matrix)[0].0, into.is_high()), (2, Ok(false)));
    assert!(matrix.is_running(Scroll));
    bench.wait_ms(1);
    assert_eq!((lit(&matrix)[0].0, into.is_high()), (3, Ok(true)));
    bench.write(&[0x00, 0x96]);
    assert!(matrix.is_pending(Scroll), "those are the other two");
    bench.write(&[0x00, 0x91]);
    assert_eq!((into.is_high(), bench.chip.register(0)), (Ok(false), 0x90));

    bench.write(&[0x05, 0x81]);
    while into.is_low().unwrap() {}
    assert_eq!(lit(&matrix)[0].0, 4);
    bench.write(&[0x04, 0x01]);
    assert_eq!(lit(&matrix)[0].0, 0);
    assert_eq!((matrix.starts(Scroll), matrix.clears(Scroll)), (2, 1));
}

#[test]
fn a_count_of_0_is_one_page_or_endless() {
    for (part, ends, dot) in [
        (lv5230bg(), true, (0, 0, 2)),
        (lv5230bg().endless_scroll(), false, (2, 0, 7)),
    ] {
        let (bench, matrix) = two_pages(part);
        bench.write(&[0x04, 0x90, 0x80]);
        bench.wait_ms(36 * 50);
        assert_eq!((matrix.is_pending(Scroll), lit(&matrix)), (ends, vec![dot]));
    }
}

#[test]
fn go_needs_its_enable_and_an_edge_unless_it_clears_itself() {
    for (part, starts) in [(lv5230bg(), 1), (lv5230bg().self_clearing_go(), 2)] {
        let (bench, matrix) = display(part);
        for bytes in [
            [0x05, 0x80],
            [0x06, 0x40],
            [0x0B, 0x41],
            [0x05, 0],
            [0x06, 0],
            [0x0B, 0],
        ] {
            bench.write(&bytes);
        }
        for _ in 0..2 {
            bench.write(&[0x04, 0x80, 0x80, 0xC0]);
            bench.write(&[0x0B, 0xC1]);
        }
        assert_eq!(
            [Scroll, Fade, PaletteFade].map(|it| matrix.starts(it)),
            [starts; 3]
        );
    }
}

#[test]
fn animations_that_the_chip_lacks_are_forbidden() {
    // (CTRL1, SCCON1, the longest count)
    for (size, direction, limit) in [(0x90, 0xC0, 14), (0xB0, 0x80, 30), (0xB0, 0xE0, 10)] {
        let (bench, matrix) = display(lv5230bg().self_clearing_go());
        let value = 0x80 | (limit + 1);
        bench.write(&[0x00, size]);
        bench.write(&[0x04, direction, value - 1]);
        bench.write(&[0x05, value]);
        bench.write(&[0x0B, 0xC0]);
        let forbidden = |register, value| ProblemKind::ForbiddenCode { register, value };
        assert_eq!(
            bench.problems(),
            [forbidden(0x05, value), forbidden(0x0B, 0xC0)]
        );
        assert_eq!((matrix.starts(Scroll), matrix.starts(PaletteFade)), (1, 0));
    }
}

/// The level of dot (0, 0) now and after each of three more periods.
fn levels_every(ms: u64, bench: &Bench, matrix: &Matrix) -> [u8; 4] {
    [0, ms, ms, ms].map(|ms| {
        bench.wait_ms(ms);
        matrix.levels()[0][0]
    })
}

#[test]
fn flashing_inversion_and_page_switching() {
    for (dot, bytes, levels) in [
        (0x0D, [0x02, 0x81], [5, 0, 5, 0]),
        (0x0D, [0x02, 0xC1], [5, 2, 5, 2]),
        (0x0D, [0x02, 0x41], [5; 4]),
        (0x05, [0x02, 0x81], [5; 4]),
        (0x05, [0x03, 0x83], [5, 5, 2, 2]),
    ] {
        let (bench, matrix) = two_pages(lv5230bg());
        bench.write(&[0x20, dot]);
        bench.write(&bytes);
        assert_eq!(levels_every(100, &bench, &matrix), levels, "{bytes:02X?}");
    }
}

#[test]
fn a_fade_in_is_dark_until_go_and_takes_64_steps() {
    let (bench, matrix) = two_pages(lv5230bg());
    bench.write(&[0x06, 0x81]);
    bench.wait_ms(500);
    assert_eq!(lit(&matrix), []);
    bench.sim.clear_logs();
    bench.write(&[0x06, 0xC1]);
    bench.wait_ms(255);
    assert!(!matrix.is_pending(Fade));
    bench.wait_ms(500);
    bench.write(&[0x06, 0x81]);
    assert!(matrix.is_pending(Fade));
    let go_ns = bench.chip.writes()[0].time_ns;
    let history = bench.chip.history();
    let steps = history.iter().map(|it| (it.time_ns - go_ns, it.to.duty()));
    assert!(steps.eq((1..=64).map(|step| (u64::from(step) * 4_000_000, step * 4))));
}

#[test]
fn a_repeating_fade_goes_back_and_forth_until_disabled() {
    let (bench, matrix) = two_pages(lv5230bg());
    bench.write(&[0x06, 0xF0]);
    assert_eq!(levels_every(128, &bench, &matrix), [7, 0, 7, 0]);
    assert!(!matrix.is_pending(Fade));
    bench.write(&[0x06, 0x00]);
    assert_eq!(matrix.dot(0, 0).brightness, 1.0);
}

#[test]
fn a_palette_fade_dims_one_entry() {
    let (bench, matrix) = display(lv5230bg());
    bench.write(&[0x20, 0x47]);
    bench.write(&[0x0C, 0x02]);
    bench.write(&[0x0B, 0xCF]);
    bench.wait_ms(32 * 6);
    assert_eq!([0, 1].map(|x| matrix.dot(x, 0).brightness), [0.5, 0.5]);
    bench.wait_ms(32 * 6);
    assert_eq!(
        (lit(&matrix), matrix.is_pending(PaletteFade)),
        (vec![(1, 0, 4)], true)
    );
    bench.write(&[0x00, 0x94]);
    assert!(!matrix.is_pending(PaletteFade));
}

#[test]
fn standby_pauses_and_a_power_cut_ends_all() {
    let (bench, matrix) = two_pages(lv5230bg());
    bench.write(&[0x04, 0x80, 0x82]);
    bench.wait_ms(60);
    bench.write(&[0x00, 0x10]);
    bench.wait_ms(1_000);
    bench.write(&[0x00, 0x90]);
    assert_eq!(lit(&matrix), [(1, 0, 7)]);
    bench.wait_ms(40);
    assert_eq!(matrix.interrupt_pin().is_high(), Ok(true));
    bench.chip.power_cycle();
    assert_eq!(matrix.interrupt_pin().is_high(), Ok(false));
    assert_eq!(matrix.starts(Scroll), 1);
}

#[test]
fn a_fade_in_that_earlier_firmware_enabled_keeps_the_display_dark() {
    for (fadecon, dots) in [(0x80, 0), (0xA0, 1)] {
        let (bench, matrix) = two_pages(lv5230bg());
        let mut registers = bench.chip.registers();
        registers[0x06] = fadecon;
        bench.chip.preload(|at| registers[usize::from(at)]);
        assert_eq!(lit(&matrix).len(), dots);
    }
}
