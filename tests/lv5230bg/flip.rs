//! Double buffering.

use std::collections::BTreeSet;

use embedded_hal::i2c::ErrorKind;
use lv52xx::lv5230bg::*;
use lv52xx_sim::Fault;

use crate::bench::*;

/// Two dots in opposite corners, which take two bursts.
fn draw(display: &mut Display, level: Level) {
    display.fill(Dot::OFF);
    display.set_dot(0, 0, level);
    display.set_dot(16, 6, level);
    display.present();
}

/// Checks that the light changed only at writes of PAGE, and that both corners always agreed.
#[track_caller]
fn assert_untorn(bench: &MatrixBench) {
    let flips = bench
        .chip
        .writes()
        .into_iter()
        .filter(|write| write.register == 0x01);
    let flips: BTreeSet<_> = flips.map(|write| write.time_ns).collect();
    let history = bench.chip.history();
    assert!(history.iter().all(|change| flips.contains(&change.time_ns)));
    let corner = |index| {
        let changes = history.iter().filter(move |change| change.index == index);
        changes.map(|change| (change.time_ns, change.to))
    };
    assert!(corner(0).eq(corner(118)));
}

#[test]
fn the_hidden_page_is_written_before_the_flip() {
    let (bench, mut display) = one_dot(part());
    draw(&mut display, Level::L1);
    display.flush().unwrap();
    assert_eq!(bench.sent(), [[0x5F, 0x01], [0x9D, 0x01], [0x01, 0x01]]);
    draw(&mut display, Level::L2);
    display.flush().unwrap();
    assert_eq!(bench.lit(), [(0, 0, 2), (16, 6, 2)]);
    assert_eq!(display.page(), Page::One);
    assert_untorn(&bench);

    draw(&mut display, Level::L2);
    assert!(display.is_flushed());
}

#[test]
fn two_flips_before_a_flush_show_the_later_picture() {
    let (bench, mut display) = one_dot(part());
    draw(&mut display, Level::L1);
    draw(&mut display, Level::L2);
    display.present();
    display.flush().unwrap();
    assert_eq!(bench.sent(), [[0x5F, 0x02], [0x9D, 0x02], [0x01, 0x01]]);
}

#[test]
fn no_two_failures_tear_the_picture() {
    let faults = [
        Fault::BEFORE,
        Fault::AFTER,
        Fault::AFTER.i2c_kind(ErrorKind::Other),
    ];
    let failures = |calls| (0..calls).flat_map(move |call| faults.map(|fault| (call, fault)));
    for first in failures(3) {
        for second in failures(5) {
            let (bench, mut display) = one_dot(part());
            for (level, (call, fault)) in [(Level::L1, first), (Level::L2, second)] {
                draw(&mut display, level);
                bench.sim.fail_call(call, fault);
                let failed = display.flush().is_err();
                assert_eq!(failed, bench.sim.cancel_faults() == 0);
            }
            draw(&mut display, Level::L3);
            display.flush().unwrap();
            assert_eq!(bench.lit(), [(0, 0, 3), (16, 6, 3)]);
            assert_untorn(&bench);
        }
    }
}
