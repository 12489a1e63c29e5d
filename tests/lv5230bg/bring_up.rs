//! Finding an unknown layout by following the manual's guide.

use std::collections::BTreeMap;
use std::num::NonZeroU8;

use lv52xx::bus::Capped;
use lv52xx::lv5230bg::*;
use lv52xx_sim::{Fault, ProblemKind, Reading};

use crate::bench::*;

/// Which step lit which dot.
fn watch(
    bench: &MatrixBench,
    display: &mut Display,
    mut walk: BringUp,
) -> BTreeMap<(i32, i32), BringUpStep> {
    let mut seen = BTreeMap::new();
    while let Some(step) = display.bring_up(&mut walk).unwrap() {
        match bench.lit()[..] {
            [] => {}
            [(x, y, _)] => assert_eq!(seen.insert((x, y), step), None),
            ref several => panic!("{step} lit {several:?}"),
        }
    }
    assert_eq!(bench.lit(), []);
    seen
}

fn follow_the_guide(bench: &MatrixBench, display: &mut Display) -> FrameLayout {
    let [one, two] = PAGES.map(|page| watch(bench, display, BringUp::new(page)));
    assert_eq!([one.len(), two.len()], [119; 2]);
    let corner = one[&(0, 0)];
    let nibbles_after_corner = |dot| {
        let step: BringUpStep = one[&dot];
        2 * (step.address - corner.address) + u8::from(step.nibble != corner.nibble)
    };
    let (lines, stride) = match [(1, 0), (0, 1)].map(nibbles_after_corner) {
        [1, below] => (Lines::Rows, below),
        [right, _] => (Lines::Columns, right),
    };
    let walk = BringUp::new(Page::One)
        .bit_0_only()
        .between(corner.address, corner.address);
    let dark = watch(bench, display, walk.unwrap()).is_empty();
    FrameLayout::new([corner.address, two[&(0, 0)].address], lines, stride)
        .unwrap()
        .with_first_nibble(corner.nibble)
        .with_dot_bits(if dark {
            DotBits::LevelHigh
        } else {
            DotBits::LevelLow
        })
}

#[test]
fn the_guide_leads_to_the_layout_of_the_chip() {
    let mut rng = fastrand::Rng::with_seed(7);
    for layout in layouts() {
        let bench = MatrixBench::new(part_with(layout));
        bench.sim.set_logging(false);
        bench.chip.preload(|_| rng.u8(..));
        let mut display = bench.driver();
        display.set_blanked(true);
        display.set_max_duty(Duty::MIN);
        assert_eq!(follow_the_guide(&bench, &mut display), layout);
        for problem in bench.sim.problems() {
            assert!(matches!(
                problem.kind,
                ProblemKind::UndocumentedWrite {
                    register: 0x17..,
                    ..
                }
            ));
        }
        bench.sim.clear_problems();
    }
}

fn short_walk() -> BringUp {
    BringUp::new(Page::Two).between(0x5F, 0x60).unwrap()
}

#[test]
fn the_bytes_of_a_short_walk() {
    let bench = MatrixBench::new(part());
    let (mut display, mut walk) = (bench.driver(), short_walk());
    let steps = std::iter::from_fn(|| display.bring_up(&mut walk).unwrap());
    assert!(steps.map(|step| step.to_string()).eq([
        "0x5f, low nibble",
        "0x5f, high nibble",
        "0x60, low nibble",
        "0x60, high nibble"
    ]));
    let expected: [&[u8]; 11] = [
        &[0x01, 0x80],
        &[0x00, 0x90],
        &[0x5F, 0, 0],
        &[0x10, 63, 63, 63, 63, 63, 63, 63],
        &[0x02, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 63],
        &[0x01, 0x01],
        &[0x5F, 0x0F],
        &[0x5F, 0xF0],
        &[0x5F, 0x00, 0x0F],
        &[0x60, 0xF0],
        &[0x60, 0x00],
    ];
    assert_eq!(bench.sent(), expected);
}

fn kinds_of_standby() -> [lv52xx_sim::Part; 3] {
    [
        part(),
        part().reading(Reading::StandbyIgnoresWrites),
        part().reading(Reading::StandbyClearsMemory),
    ]
}

#[test]
fn a_walk_lights_its_dots_whatever_standby_does_to_memory() {
    for part in kinds_of_standby() {
        let bench = MatrixBench::new(part);
        let (mut display, mut walk) = (bench.driver(), short_walk());
        // The first step finds the chip as it was reset, and the others find it sent to sleep.
        for x in 0..4 {
            display.bring_up(&mut walk).unwrap();
            assert_eq!(bench.lit(), [(x, 0, 7)], "{part:?}");
            display.set_standby(true);
            display.flush().unwrap();
        }
    }
}

#[test]
fn the_set_up_shows_nothing_that_earlier_firmware_left() {
    let mut rng = fastrand::Rng::with_seed(11);
    for part in kinds_of_standby().repeat(8) {
        let bench = MatrixBench::new(part);
        bench.chip.preload(|_| rng.u8(..));
        bench.sim.clear_logs();
        let mut walk = BringUp::new(Page::One).between(0x20, 0x5E).unwrap();
        bench.driver().bring_up(&mut walk).unwrap();
        let mut rises = bench.chip.history();
        rises.retain(|change| change.to.average_ua > change.from.average_ua);
        let outputs = Vec::from_iter(rises.iter().map(|change| change.index));
        assert_eq!(outputs, [0], "only the top left dot may light");
    }
}

#[test]
fn a_flush_between_steps_restores_the_picture_and_the_walk_goes_on() {
    let (bench, mut display) = one_dot(part());
    let (healthy, mut walk) = (bench.chip.registers(), short_walk());
    for x in 0..4 {
        display.bring_up(&mut walk).unwrap();
        assert_eq!(bench.lit(), [(x, 0, 7)]);
        display.flush().unwrap();
        assert_eq!(bench.chip.registers(), healthy);
    }
}

#[test]
fn a_walk_goes_on_after_a_reset() {
    let bench = MatrixBench::new(part());
    let (mut display, mut walk) = (bench.driver(), short_walk());
    let mut pin = bench.chip.reset_pin(lv52xx_sim::PinState::High);
    for x in 0..4 {
        display.bring_up(&mut walk).unwrap();
        assert_eq!(bench.lit(), [(x, 0, 7)]);
        display.reset(&mut pin, &mut bench.sim.delay()).unwrap();
    }
}

#[test]
fn a_step_that_failed_is_tried_again_also_on_a_capped_bus() {
    let bench = MatrixBench::new(part().without_auto_increment());
    let mut display = Lv5230bg::new(
        Capped::new(bench.bus(), NonZeroU8::MIN),
        FrameLayout::PRESUMED,
    );
    let mut walk = short_walk();
    for x in 0..4 {
        bench.sim.fail_call(0, Fault::BEFORE);
        display.bring_up(&mut walk).unwrap_err();
        bench.chip.power_cycle();
        display.bring_up(&mut walk).unwrap();
        assert_eq!(bench.lit(), [(x, 0, 7)]);
    }
}

#[test]
fn a_walk_stays_clear_of_the_control_registers() {
    assert_eq!(
        BringUp::new(Page::One)
            .between(0x16, 0x20)
            .unwrap_err()
            .min(),
        0x17
    );
    assert_eq!(
        BringUp::new(Page::One)
            .between(0x30, 0x2F)
            .unwrap_err()
            .min(),
        0x30
    );
}

#[cfg(feature = "async")]
#[test]
fn an_async_walk() {
    let bench = MatrixBench::new(part());
    let (mut display, mut walk) = (bench.driver(), short_walk());
    let mut lit = Vec::new();
    while embassy_futures::block_on(display.bring_up_async(&mut walk))
        .unwrap()
        .is_some()
    {
        lit.extend(bench.lit());
    }
    assert_eq!(lit, [0, 1, 2, 3].map(|x| (x, 0, 7)));
}
