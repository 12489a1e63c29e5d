//! The 3-wire and 2-wire transfer examples and address tables of the datasheets.

mod common;

use common::Bench;
use embedded_hal::spi::SpiBus;
use lv52xx_sim::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Protocol::{I2c, ThreeWire, TwoWire};
use lv52xx_sim::{AttachError, Layout, MODE_0, Outsct, Part, Protocol, Sim};

/// What an LV5237JA at address 0000001 latches, as in its Figures 8 to 19.
fn lv5237ja_takes(protocol: Protocol, bits: &str) -> Vec<(u8, u8)> {
    let bench = Bench::new(protocol, Lv5237ja, 1);
    bench.bits(bits);
    assert_eq!(bench.problems(), []);
    bench.latched()
}

#[test]
fn three_wire_examples() {
    let takes = |bits| lv5237ja_takes(ThreeWire, bits);
    let three = [(2, 0xA5), (3, 0x0F), (4, 0xC3)];
    assert_eq!(takes("[00000010 00000010 10100101]"), [(2, 0xA5)]);
    assert_eq!(
        takes("[00000010 00000010 10100101 00001111 11000011]"),
        three
    );
    assert_eq!(
        takes("[00000010 00000010 10100101 00001111 11000011 101]"),
        three
    );
    assert_eq!(takes("[00001000 00000010 10100101]"), [], "another address");
    assert_eq!(takes("[00000010 00000010 1010010]"), [], "23 clocks");
    assert_eq!(takes("00000010 00000010 10100101"), [], "SDEN low");
    assert_eq!(takes("[0000] [00000010 00000100 00000001]"), [(4, 1)]);
}

#[test]
fn two_wire_examples() {
    let takes = |bits: &str| lv5237ja_takes(TwoWire, &format!("111111111 0 {bits}"));
    assert_eq!(takes("00000010 0 00000010 0 10100101 0"), [(2, 0xA5)]);
    assert_eq!(
        takes("00000010 0 00000010 0 10100101 0 11111111 0 11000011 0"),
        [(2, 0xA5), (3, 0xFF), (4, 0xC3)]
    );
    assert_eq!(
        takes("00000010 0 00000010 0 10100101 0 00001111 1 00000001 0"),
        [(2, 0xA5)]
    );
    assert_eq!(takes("00000010 0 00000010 1 10100101 0"), []);
    assert_eq!(takes("00001000 0 00000010 0 10100101 0"), []);
    assert_eq!(takes("00000010 0 00000010 0 10100101"), [], "26 clocks");
}

#[test]
fn two_wire_starts_on_nine_or_more_ones_in_any_state() {
    let after =
        |bits: &str| lv5237ja_takes(TwoWire, &format!("{bits} 00000010 0 00000100 0 00000001 0"));
    assert_eq!(after("11111111 0"), []);
    assert_eq!(after("1111111111111 0"), [(4, 1)]);
    assert_eq!(
        after("111111111 0 00000010 0 00000101 0 010 111111111 0"),
        [(4, 1)]
    );
}

#[test]
fn bit_0_of_the_address_matters_only_to_the_lv52511mn() {
    for (model, taken) in [(Lv5239ta, 1), (Lv52511mn, 0)] {
        let bench = Bench::new(ThreeWire, model, 1);
        bench.bits("[10000011 00000010 00000001]");
        assert_eq!(bench.latched().len(), taken);
        bench.bits("[10000010 00000010 00000011]");
        assert_eq!(bench.chip.register(2), 3);
    }
}

#[test]
fn auto_increment_wraps() {
    for (model, last) in [
        (Lv5235v, 0x2C),
        (Lv5237ja, 0x0F),
        (Lv5239ta, 0x1F),
        (Lv52511mn, 0x26),
    ] {
        let bench = Bench::new(ThreeWire, model, 0);
        bench.write(&[last - 1, 0, 0, 2]);
        assert_eq!(bench.latched().last(), Some(&(0x00, 2)), "{model}");
    }
}

#[test]
fn straps_give_the_addresses_of_the_tables() {
    for (model, straps, address) in [
        (Lv5237ja, 0, "0000000"),
        (Lv5237ja, 63, "0111111"),
        (Lv5237ja, 64, "1100000"),
        (Lv5237ja, 80, "1110000"),
        (Lv5239ta, 31, "1011111"),
        (Lv52511mn, 55, "1110111"),
    ] {
        let bench = Bench::new(TwoWire, model, straps);
        bench.bits(&format!("111111111 0 {address}0 0 00000110 0 00000001 0"));
        assert_eq!(bench.latched(), [(6, 1)], "{model} {straps}");
    }
}

#[test]
fn a_frame_reaches_only_its_own_chip_on_a_mixed_bus() {
    let bench = Bench::new(TwoWire, Lv52511mn, 2);
    for straps in 0..81 {
        bench.wires.attach(Part::new(Lv5237ja, straps)).unwrap();
    }
    bench.write(&[0x06, 9]);
    bench.bits("111111111 0 00000010 0 00000100 0 00000001 0");
    let writes = bench.sim.writes();
    let chips: Vec<_> = writes.iter().map(|it| it.chip.to_string()).collect();
    assert_eq!(chips, ["LV52511MN at 42h", "LV5237JA at 01h"]);
}

#[test]
fn impossible_parts_are_refused() {
    let refusal = |protocol, part| Sim::new().wires(protocol).attach(part).unwrap_err();
    for (model, protocol) in [
        (Lv5235v, TwoWire),
        (Lv5237ja, I2c),
        (Lv5239ta, I2c),
        (Lv5230bg, ThreeWire),
        (Lv5230bg, TwoWire),
    ] {
        let error = refusal(protocol, Part::new(model, 0));
        assert_eq!(error, AttachError::NoSuchBus { model, protocol });
    }
    for (model, protocol, straps) in [
        (Lv5235v, I2c, 32),
        (Lv5237ja, ThreeWire, 27),
        (Lv5237ja, TwoWire, 81),
        (Lv5239ta, TwoWire, 32),
        (Lv52511mn, I2c, 56),
        (Lv5230bg, I2c, 1),
    ] {
        let highest = straps - 1;
        let error = refusal(protocol, Part::new(model, straps));
        assert_eq!(error, AttachError::NoSuchStraps { straps, highest });
    }
    let (rgb, matrix) = (Part::new(Lv5235v, 0), Part::new(Lv5230bg, 0));
    assert_eq!(
        refusal(I2c, rgb.resistor_ohms(0)),
        AttachError::ZeroResistor
    );
    for (protocol, part, option) in [
        (
            I2c,
            rgb.color_resistors_ohms([1; 3]),
            "color_resistors_ohms",
        ),
        (
            ThreeWire,
            rgb.without_auto_increment(),
            "without_auto_increment",
        ),
        (I2c, rgb.endless_scroll(), "endless_scroll"),
        (I2c, matrix.outsct(Outsct::High), "outsct"),
    ] {
        assert_eq!(
            refusal(protocol, part),
            AttachError::NoSuchOption { option }
        );
    }
    for layout in [
        Layout::PRESUMED.row_major(16),
        Layout::PRESUMED.bases(0x16, 0x80),
        Layout::PRESUMED.bases(0x20, 0x5E),
        Layout::PRESUMED.bases(0x20, 0xC2),
    ] {
        assert_eq!(refusal(I2c, matrix.layout(layout)), AttachError::BadLayout);
    }
}

#[test]
fn frames_give_bytes_clocks_and_times() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 1);
    bench.bits("[10000010 00000010 00000001 11]");
    let frame = &bench.wires.frames()[0];
    assert_eq!(frame.bytes, [0x82, 0x02, 0x01]);
    assert_eq!(
        (frame.clocks, frame.start_ns, frame.end_ns),
        (26, 1_000, 6_400)
    );
    assert_eq!(bench.chip.writes()[0].time_ns, 5_700, "the 24th rise");

    // The shortest 2-wire frame, with three ones before it to fill five bytes.
    let bench = Bench::new(TwoWire, Lv5239ta, 1);
    let packed = [0b11111111, 0b11110100, 0b00010000, 0b00001000, 0b00000010];
    let mut spi = bench.wires.spi(5_000_000, MODE_0);
    spi.write(&[packed, packed].concat()).unwrap();
    let frames = bench.wires.frames();
    assert_eq!(frames[1].bytes, [0x82, 0x02, 0x01]);
    assert_eq!(
        (frames[0].clocks, frames[0].start_ns, frames[0].end_ns),
        (37, 600, 8_000)
    );
    assert_eq!(
        (bench.wires.clocks(), bench.wires.wire_time_ns()),
        (80, 14_800)
    );
}

#[test]
fn logs_can_be_cleared_and_turned_off() {
    let bench = Bench::new(TwoWire, Lv5239ta, 0);
    bench.write(&[0x1D, 1, 2]);
    bench.sim.clear_logs();
    assert_eq!((bench.wires.clocks(), bench.wires.wire_time_ns()), (0, 0));
    bench.write(&[0x06, 1]);
    assert_eq!(bench.wires.frames().len(), 1);
    assert_eq!(bench.chip.history().len(), 1);
    assert_eq!(bench.latched(), [(6, 1)]);

    bench.sim.set_logging(false);
    bench.write(&[0x06, 2]);
    assert!(bench.wires.edges().is_empty() && bench.wires.frames().is_empty());
    assert!(bench.chip.writes().is_empty() && bench.chip.history().is_empty());
    assert_eq!((bench.chip.register(6), bench.wires.clocks()), (2, 37));
    assert_eq!(bench.problems().len(), 1, "the write to 1Eh");
    bench.sim.clear_problems();
    assert_eq!(bench.problems(), []);
}
