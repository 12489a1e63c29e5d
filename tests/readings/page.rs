//! The page as a whole: no reading is left out, and its marks are true.

use std::time::Duration;

use lv52xx::bus::{BlockingBus, ThreeWireGpio};
use lv52xx::lv5230bg::{FrameLayout, Level, Lv5230bg};
use lv52xx::{Leds, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_sim::{Line, Model, Part, PinState, Protocol, Reading};

use crate::bench::*;

const PAGE: &str = include_str!("../../docs/assumptions.md");
const TESTS: [&str; 7] = [
    include_str!("lv5230bg_animations.rs"),
    include_str!("lv5230bg_picture.rs"),
    include_str!("lv5235v.rs"),
    include_str!("lv5235v_dimmed.rs"),
    include_str!("lv5237ja_and_lv52511mn.rs"),
    include_str!("rewrites.rs"),
    include_str!("several_chips.rs"),
];

#[test]
fn every_reading_has_a_row_and_its_tests() {
    let tests: String = TESTS.concat().split_whitespace().collect();
    for reading in Reading::ALL {
        let is_its_row =
            |line: &&str| line.starts_with('|') && line.contains(&format!("`{reading:?}`"));
        let row = PAGE.lines().find(is_its_row);
        let row = row.unwrap_or_else(|| panic!("{reading:?} has no row"));
        let is_judged_by = |judge| tests.contains(&format!("{judge}({reading:?},"));
        assert!(is_judged_by("shows"), "nothing shows {reading:?}");
        assert!(
            is_judged_by("mended") || is_judged_by("avoided") || row.ends_with("| none |"),
            "the way round {reading:?} has no test"
        );
    }
}

/// A chip with these straps, 100 µs after power-on.
fn powered_up(model: Model, straps: u8, protocol: Protocol, case: Case) -> Bench {
    let bench = Bench::new(Part::new(model, straps), protocol, case);
    bench.chip.power_off();
    bench.chip.power_on();
    bench.sim.advance(Duration::from_micros(100));
    bench
}

/// Whether a few pictures in a row come out right, with no breach of the datasheet.
fn shows_colours(bench: &Bench, mut leds: impl Leds<Bus: BlockingBus>) -> bool {
    let mut rng = fastrand::Rng::with_seed(1);
    let outputs = 3 * leds.led_count();
    let mut duties = vec![0; outputs];
    let is_right = [outputs, 3, outputs].into_iter().all(|changes| {
        for _ in 0..changes {
            let (output, duty) = (rng.usize(..outputs), rng.u8(..));
            leds.set_output(output, duty).unwrap();
            duties[output] = duty.into();
        }
        let is_sent = leds.flush().is_ok();
        bench.wait_ms(1);
        is_sent && bench.chip.duties() == duties
    });
    is_right && bench.sim.problems().is_empty()
}

fn shows_a_still_picture(bench: &Bench) -> bool {
    let mut display = Lv5230bg::new(bench.i2c(), FrameLayout::PRESUMED);
    let is_right = [1, 3].into_iter().all(|stride| {
        let level = |x: usize, y: usize| (stride * x + y) % 7;
        for (x, y) in (0..17).flat_map(|x| (0..7).map(move |y| (x, y))) {
            display.set_dot(x as i32, y as i32, Level::ALL[level(x, y)]);
        }
        let row = |y| Vec::from_iter((0..17).map(|x| level(x, y) as u8 + 1));
        display.flush().is_ok() && bench.matrix().levels() == Vec::from_iter((0..7).map(row))
    });
    is_right && bench.sim.problems().is_empty()
}

/// Whether every chip, on each of its buses and at its highest straps, shows plain pictures. Chips
/// that the reading does not concern are left out.
fn plain_pictures_are_right(case: Case) -> bool {
    let concerns = |model, protocol| case.is_none_or(|it| it.concerns(model, protocol));
    let three_wire = |bench: &Bench| {
        let [sclk, sdata, sden] =
            [Line::Sclk, Line::Sdata, Line::Sden].map(|line| bench.wires.pin(line, PinState::Low));
        ThreeWireGpio::new(sclk, sdata, sden, bench.sim.delay())
    };
    macro_rules! is_right {
        ($module:ident::$chip:ident, $straps:literal, $protocol:ident, $bus:expr) => {
            !concerns(Model::$chip, Protocol::$protocol) || {
                let bench = powered_up(Model::$chip, $straps, Protocol::$protocol, case);
                let address = $module::Address::new($straps).unwrap();
                shows_colours(&bench, $module::$chip::new($bus(&bench), address))
            }
        };
    }
    let chips = [
        is_right!(lv5235v::Lv5235v, 31, I2c, Bench::i2c),
        is_right!(lv5235v::Lv5235v, 31, ThreeWire, three_wire),
        is_right!(lv5237ja::Lv5237ja, 26, ThreeWire, three_wire),
        is_right!(lv5237ja::Lv5237ja, 80, TwoWire, Bench::two_wire),
        is_right!(lv5239ta::Lv5239ta, 31, ThreeWire, three_wire),
        is_right!(lv5239ta::Lv5239ta, 31, TwoWire, Bench::two_wire),
        is_right!(lv52511mn::Lv52511mn, 55, I2c, Bench::i2c),
        is_right!(lv52511mn::Lv52511mn, 55, ThreeWire, three_wire),
        is_right!(lv52511mn::Lv52511mn, 55, TwoWire, Bench::two_wire),
        !concerns(Model::Lv5230bg, Protocol::I2c)
            || shows_a_still_picture(&powered_up(Model::Lv5230bg, 0, Protocol::I2c, case)),
    ];
    !chips.contains(&false)
}

#[test]
fn exactly_the_marked_readings_spoil_plain_colours_or_a_still_picture() {
    assert!(plain_pictures_are_right(None));
    for &reading in Reading::ALL {
        let is_marked = PAGE.contains(&format!("`{reading:?}`‡"));
        assert_eq!(
            plain_pictures_are_right(Some(reading)),
            !is_marked,
            "{reading:?}"
        );
    }
}
