//! Every kind of problem fires just past its limit, and not at it.

mod common;

use std::time::Duration;

use common::{Bench, too_short};
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{I2c as _, Operation};
use embedded_hal::spi::SpiBus;
use lv52xx_sim::Line::{Reset, Sclk, Sdata, Sden};
use lv52xx_sim::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::ProblemKind::{self, ForbiddenCode, ReservedBits, UndocumentedWrite};
use lv52xx_sim::Protocol::{I2c, ThreeWire, TwoWire};
use lv52xx_sim::{Line, MODE_0, MODE_1, MODE_2, MODE_3, Model, Part, PinState, Timing};

/// Toggles lines, each after its wait, and then `last` after `minimum_ns` or 1 ns less.
fn check_limit(rule: Timing, minimum_ns: u64, toggles: &[(u64, Line)], last: Line) {
    let needs_sden = matches!(rule, Timing::SdenSetup | Timing::SdenHold | Timing::SdenLow);
    for protocol in [ThreeWire, TwoWire] {
        for wait_ns in [minimum_ns, minimum_ns - 1] {
            let bench = Bench::new(protocol, Lv5239ta, 0);
            let toggle =
                |wait, line| bench.step(wait, line, bench.wires.level(line) == PinState::Low);
            toggle(0, Sden);
            toggles.iter().for_each(|&(wait, line)| toggle(wait, line));
            // The period is counted from the rise before the last fall.
            toggle(
                wait_ns - if rule == Timing::ClockPeriod { 100 } else { 0 },
                last,
            );
            let fires = wait_ns < minimum_ns && (protocol == ThreeWire || !needs_sden);
            let expected = fires.then_some(too_short(rule, wait_ns, minimum_ns));
            assert_eq!(bench.problems(), expected.as_slice(), "{rule:?} {protocol}");
        }
    }
}

#[test]
fn the_serial_timing_table() {
    check_limit(Timing::ClockPeriod, 200, &[(90, Sclk), (100, Sclk)], Sclk);
    check_limit(Timing::ClockHigh, 90, &[(90, Sclk)], Sclk);
    check_limit(Timing::ClockLow, 90, &[(90, Sclk), (200, Sclk)], Sclk);
    check_limit(Timing::DataSetup, 60, &[(90, Sdata)], Sclk);
    check_limit(Timing::DataHold, 60, &[(90, Sclk)], Sdata);
    check_limit(Timing::SdenSetup, 90, &[], Sclk);
    check_limit(Timing::SdenHold, 200, &[(90, Sclk)], Sden);
    check_limit(Timing::SdenHold, 200, &[(90, Sclk), (500, Sclk)], Sden);
    check_limit(Timing::SdenLow, 1_000, &[(90, Sden)], Sden);
}

#[test]
fn only_spi_modes_0_and_3_are_clean() {
    let hold = too_short(Timing::DataHold, 0, 60);
    for (mode, problem) in [
        (MODE_0, None),
        (MODE_1, Some(hold)),
        (MODE_2, Some(hold)),
        (MODE_3, None),
    ] {
        let bench = Bench::new(ThreeWire, Lv5239ta, 1);
        let mut spi = bench.wires.spi(5_000_000, mode);
        bench.bits("[");
        bench.wait_ms(1);
        spi.write(&[0x82, 0x06, 0x55]).unwrap();
        bench.bits("]");
        assert_eq!(bench.problems(), problem.as_slice(), "{mode:?}");
        assert_eq!(bench.latched() == [(6, 0x55)], mode != MODE_1);
    }
}

#[test]
fn a_fast_clock_is_reported_once_a_frame() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    let mut spi = bench.wires.spi(5_500_000, MODE_0);
    for _ in 0..2 {
        bench.bits("[");
        spi.write(&[0x80, 0x06, 1]).unwrap();
        bench.bits("]");
    }
    assert_eq!(
        bench.problems(),
        [too_short(Timing::ClockPeriod, 182, 200); 2]
    );
}

#[test]
fn each_chip_has_its_own_i2c_clock_limit() {
    let too_fast_for = |hz| -> Vec<Model> {
        let bench = Bench::new(I2c, Lv52511mn, 0);
        bench.wires.attach(Part::new(Lv5235v, 1)).unwrap();
        bench.wires.attach(Part::new(Lv5230bg, 0)).unwrap();
        bench.wires.i2c(hz).write(0x40, &[6, 1]).unwrap();
        let is_clock = |kind| {
            matches!(
                kind,
                ProblemKind::Timing {
                    rule: Timing::I2cClockPeriod,
                    ..
                }
            )
        };
        assert!(bench.problems().into_iter().all(is_clock));
        let problems = bench.sim.problems();
        let is_named = |&model: &Model| problems.iter().any(|it| it.chip.unwrap().model == model);
        [Lv5235v, Lv5230bg, Lv52511mn]
            .into_iter()
            .filter(is_named)
            .collect()
    };
    assert_eq!(too_fast_for(400_000), []);
    assert_eq!(too_fast_for(401_000), [Lv5235v, Lv5230bg]);
    assert_eq!(too_fast_for(1_000_000), [Lv5235v, Lv5230bg]);
    assert_eq!(too_fast_for(3_400_000), [Lv5235v, Lv5230bg]);
    assert_eq!(too_fast_for(3_500_000), [Lv5235v, Lv5230bg, Lv52511mn]);
}

#[test]
fn hs_mode_needs_the_master_code() {
    let bench = Bench::new(I2c, Lv52511mn, 0);
    let mut i2c = bench.wires.i2c(2_000_000);
    i2c.write(0x40, &[6, 1]).unwrap();
    i2c.start_at(0);
    i2c.byte_at(0, 0x80);
    assert_eq!(
        bench.problems(),
        [too_short(Timing::I2cClockPeriod, 500, 1_000)]
    );
}

#[test]
fn a_chip_is_deaf_in_reset_and_for_100_us_after() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    bench.write(&[6, 1]);
    bench.step(0, Reset, false);
    bench.write(&[7, 2]);
    for (wait_ns, register) in [(98_999, 8), (99_000, 9)] {
        bench.step(0, Reset, false);
        bench.step(10, Reset, true);
        bench.sim.advance(Duration::from_nanos(wait_ns));
        bench.write(&[register, 3]);
    }
    assert_eq!(bench.latched(), [(6, 1), (9, 3)]);
    assert_eq!(bench.chip.registers()[6..10], [0, 0, 0, 3]);
    let early = too_short(Timing::StartUp, 99_999, 100_000);
    assert_eq!(bench.problems(), [ProblemKind::HeldInReset, early]);
}

#[test]
fn a_reset_pin_of_its_own_reaches_one_chip_and_never_an_lv5237ja() {
    let bench = Bench::new(TwoWire, Lv5239ta, 0);
    let other = bench.wires.attach(Part::new(Lv5239ta, 1)).unwrap();
    let pinless = bench.wires.attach(Part::new(Lv5237ja, 0)).unwrap();
    let chips = [&bench.chip, &other, &pinless];
    chips.iter().for_each(|chip| chip.preload(|_| 1));
    bench.chip.reset_pin(PinState::High).set_low().unwrap();
    assert_eq!(chips.map(|chip| chip.register(6)), [0, 1, 1]);
    bench.wires.pin(Reset, PinState::Low);
    assert_eq!(chips.map(|chip| chip.register(6)), [0, 0, 1]);
}

fn problems_of(model: Model, register: u8, value: u8) -> Vec<ProblemKind> {
    let protocol = if model == Lv5230bg { I2c } else { ThreeWire };
    let bench = Bench::new(protocol, model, 0);
    bench.write(&[register, value]);
    bench.problems()
}

#[test]
fn undocumented_registers() {
    for (model, documented) in [
        (Lv5235v, vec![0x00..=0x26]),
        (Lv5237ja, vec![0x00..=0x0C]),
        (Lv5239ta, vec![0x00..=0x1D]),
        (Lv52511mn, vec![0x00..=0x1D, 0x20..=0x26]),
        (Lv5230bg, vec![0x00..=0x0D, 0x10..=0x16, 0x20..=0x9D]),
    ] {
        for register in 0..=255 {
            let known = documented.iter().any(|range| range.contains(&register));
            let expected = (!known).then_some(UndocumentedWrite { register, value: 0 });
            assert_eq!(
                problems_of(model, register, 0),
                expected.as_slice(),
                "{model}"
            );
        }
    }
}

#[test]
fn reserved_bits() {
    // Rows of the register tables, with `-` for a bit that has no name.
    for (model, register, row) in [
        (Lv5235v, 0x00, "-xxx--x-"),
        (Lv5235v, 0x01, "-xxx-xxx"),
        (Lv5235v, 0x04, "---xxxxx"),
        (Lv5235v, 0x07, "-xxx-xxx"),
        (Lv5235v, 0x08, "--------"),
        (Lv5235v, 0x14, "--xxxxxx"),
        (Lv5237ja, 0x00, "-----xxx"),
        (Lv5239ta, 0x00, "xxx--xxx"),
        (Lv5239ta, 0x02, "-----xxx"),
        (Lv52511mn, 0x02, "---xxxxx"),
        (Lv5230bg, 0x00, "x-xx-xxx"),
        (Lv5230bg, 0x01, "x-xx-xxx"),
        (Lv5230bg, 0x02, "xx--xxxx"),
        (Lv5230bg, 0x03, "x---xxxx"),
        (Lv5230bg, 0x05, "x-xxxxxx"),
        (Lv5230bg, 0x08, "x------x"),
        (Lv5230bg, 0x0B, "xx--xxxx"),
        (Lv5230bg, 0x0C, "----xxxx"),
        (Lv5230bg, 0x16, "--xxxxxx"),
    ] {
        for (place, symbol) in row.chars().enumerate() {
            let value = 0x80 >> place;
            let expected = (symbol == '-').then_some(ReservedBits { register, value });
            assert_eq!(
                problems_of(model, register, value),
                expected.as_slice(),
                "{model}"
            );
        }
    }
}

#[test]
fn forbidden_codes() {
    for (model, register, allowed, value) in [
        (Lv5235v, 0x00, 0b0100_0000, 0b0101_0000),
        (Lv5235v, 0x09, 0b0001_1000, 0b0000_1100),
        (Lv5235v, 0x0E, 0b0010_0110, 0b0011_0000),
        (Lv5237ja, 0x00, 0b100, 0b101),
        (Lv5239ta, 0x00, 0b1000_0111, 0b1010_0000),
        (Lv5230bg, 0x05, 34, 35),
    ] {
        assert_eq!(problems_of(model, register, allowed), []);
        assert_eq!(
            problems_of(model, register, value),
            [ForbiddenCode { register, value }]
        );
    }
}

#[test]
fn a_restart_after_the_register_byte() {
    let bench = Bench::new(I2c, Lv52511mn, 0);
    let mut split = [Operation::Write(&[0x06]), Operation::Write(&[0x09, 0x01])];
    let mut i2c = bench.wires.i2c(400_000);
    i2c.transaction(0x40, &mut split).unwrap();
    assert_eq!(bench.problems(), []);
    i2c.restart_between_operations()
        .transaction(0x40, &mut split)
        .unwrap();
    assert_eq!(bench.latched(), [(6, 9), (7, 1), (9, 1)]);
    assert_eq!(bench.problems(), [ProblemKind::RestartBeforeData]);
}

#[test]
fn reading_the_lv5230bg() {
    let bench = Bench::new(I2c, Lv5230bg, 0);
    let mut answer = [0];
    bench.wires.i2c(400_000).read(0x77, &mut answer).unwrap();
    assert_eq!(answer, [0xFF]);
    assert_eq!(bench.problems(), [ProblemKind::UndocumentedRead]);
    let message = bench.sim.problems()[0].to_string();
    assert_eq!(message, "21125 ns: LV5230BG at 77h: undocumented read");
}
