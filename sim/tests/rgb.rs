//! The light, current and heat of the RGB chips.

mod common;

use common::Bench;
use lv52xx_sim::Model::{Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Protocol::ThreeWire;
use lv52xx_sim::{Model, Outsct, Part, Style};

/// A chip whose outputs are all at duty 128.
fn half_lit(part: Part) -> Bench {
    let bench = Bench::with(ThreeWire, part);
    let first = match bench.chip.id().model {
        Lv5235v => 0x15,
        Lv5237ja => 0x04,
        _ => 0x06,
    };
    bench.write(&[vec![first], vec![128; bench.chip.outputs().len()]].concat());
    if first == 0x15 {
        bench.write(&[0x05, 0x77, 0x77, 0x77]);
    }
    bench
}

fn outputs_at(bench: &Bench, duty: u16) -> Vec<usize> {
    let duties = bench.chip.duties();
    (0..duties.len()).filter(|&at| duties[at] == duty).collect()
}

#[test]
fn currents_follow_the_tables() {
    for (model, red_register, codes, tens_of_ua) in [
        (Lv5235v, 2, [0, 13, 31], [96, 1344, 3072]),
        (Lv5237ja, 1, [0, 13, 31], [86, 1360, 3124]),
        (Lv5239ta, 0, [0, 3, 4], [640, 1765, 2115]),
        (Lv5239ta, 0, [1, 6, 7], [1015, 2865, 3240]),
        (Lv52511mn, 0, [0, 1, 31], [81, 161, 2578]),
    ] {
        let bench = half_lit(Part::new(model, 0));
        bench.write(&[red_register, codes[0], codes[1], codes[2]]);
        let outputs = bench.chip.outputs();
        let currents = [3, 4, 5].map(|at| (outputs[at].current_ua / 10.0).round() as u32);
        assert_eq!(currents, tens_of_ua, "{model}");
        assert_eq!(outputs[3].average_ua, outputs[3].current_ua / 2.0);
    }
}

#[test]
fn resistors_set_the_current() {
    let bench = half_lit(Part::new(Lv5235v, 0).resistor_ohms(11_000));
    assert_eq!(bench.chip.outputs()[0].current_ua, 1_920.0);
    let bench = half_lit(Part::new(Lv52511mn, 0).color_resistors_ohms([12_000, 24_000, 48_000]));
    let currents = [0, 1, 2].map(|at| bench.chip.outputs()[at].current_ua);
    assert_eq!(currents, [58_000.0, 29_000.0, 14_500.0]);
}

#[test]
fn outsct_picks_the_open_drain_outputs() {
    let open_drain = |model: Model, level| -> String {
        let bench = half_lit(Part::new(model, 0).outsct(level).open_drain_ua(77_000));
        let outputs = bench.chip.outputs();
        let symbol = |at: usize| {
            if outputs[at].current_ua == 77_000.0 {
                'o'
            } else {
                '-'
            }
        };
        (0..outputs.len()).step_by(3).map(symbol).collect()
    };
    for (model, middle, high) in [
        (Lv5235v, "oooooo", "-----o"),
        (Lv5237ja, "--o", "ooo"),
        (Lv5239ta, "------oo", "oooooooo"),
        (Lv52511mn, "------oo", "oooooooo"),
    ] {
        assert_eq!(open_drain(model, Outsct::Middle), middle);
        assert_eq!(open_drain(model, Outsct::High), high);
        assert!(!open_drain(model, Outsct::Low).contains('o'));
    }
}

#[test]
fn supply_current_and_dissipation() {
    let part = Part::new(Lv5239ta, 0).outsct(Outsct::Middle);
    let bench = half_lit(part.open_drain_ua(50_000).output_mv(2_000));
    // Half of 18 × 6.4 mA at 2 V, and of 6 × 50 mA through 10 Ω.
    assert_eq!(bench.chip.supply_current_ua(), 57_600.0 + 150_000.0);
    assert!((bench.chip.dissipation_mw() - (115.2 + 75.0)).abs() < 1e-9);
}

#[test]
fn full_on_bits() {
    for (model, bytes, full) in [
        (
            Lv5237ja,
            [1, 0b0010_0000, 0b0100_0000, 0b1000_0000],
            [0, 4, 8],
        ),
        (
            Lv5239ta,
            [3, 0b0000_0001, 0b0000_0010, 0b1000_0000],
            [0, 4, 23],
        ),
        (
            Lv52511mn,
            [3, 0b1000_0000, 0b0000_0001, 0b0000_0100],
            [1, 8, 21],
        ),
    ] {
        let bench = half_lit(Part::new(model, 0));
        bench.write(&bytes);
        assert_eq!(outputs_at(&bench, 256), full, "{model}");
    }
}

#[test]
fn a_group_write_overwrites_its_duties() {
    for (group, members) in [
        (0x20, vec![0, 3, 6, 9, 12, 15, 18, 21]),
        (0x22, vec![2, 5, 8, 11, 14, 17, 20, 23]),
        (0x23, vec![0, 1, 2, 3, 4, 5]),
        (0x26, vec![18, 19, 20, 21, 22, 23]),
    ] {
        let bench = half_lit(Part::new(Lv52511mn, 0));
        bench.sim.clear_logs();
        bench.write(&[group, 9]);
        assert_eq!(outputs_at(&bench, 9), members);
        let writes = bench.chip.writes();
        assert_eq!((writes[0].register, writes[0].via_group), (group, None));
        let effects = writes.iter().filter(|it| it.via_group == Some(group));
        assert!(effects.map(|it| usize::from(it.register) - 6).eq(members));
    }
}

#[test]
fn lv5235v_switches_and_forced_mode() {
    let bench = half_lit(Part::new(Lv5235v, 0));
    // G4 and B5 are forced; only G4 has its xxCM bit.
    bench.write(&[0x0C, 0b00_10_00, 0b10_00_00]);
    bench.write(&[0x13, 0b00_1000]);
    assert_eq!(
        (outputs_at(&bench, 256), outputs_at(&bench, 0)),
        (vec![10], vec![14])
    );
    // Only R1, G2 and B6 stay on.
    bench.write(&[0x05, 0b0010_0001, 0, 0b0100_0000]);
    assert_eq!(
        (outputs_at(&bench, 128), outputs_at(&bench, 256)),
        (vec![0, 4, 17], vec![])
    );
}

#[test]
fn lv5235v_fades_one_step_a_period_from_where_it_was() {
    let bench = Bench::new(ThreeWire, Lv5235v, 0);
    bench.write(&[0x01, 0b0100_0010]); // out 4 ms, in 1 ms
    bench.write(&[0x09, 0b01, 0, 0b01]); // R1 and G1 in fade mode
    bench.write(&[0x0F, 1]); // R1FD only
    bench.write(&[0x15, 10, 10]);
    bench.write(&[0x05, 0b011]);
    bench.wait_ms(3);
    assert_eq!(bench.chip.duties()[..2], [3, 10]);
    bench.write(&[0x05, 0]);
    bench.wait_ms(1_000);

    let history = bench.chip.history();
    let on_ns = bench.chip.writes()[7].time_ns;
    let red = history.iter().filter(|change| change.index == 0);
    let steps = red.map(|it| ((it.time_ns - on_ns) / 1_000_000, it.to.duty()));
    assert_eq!(
        steps.collect::<Vec<_>>(),
        [(1, 1), (2, 2), (3, 3), (7, 2), (11, 1), (15, 0)]
    );

    bench.write(&[0x05, 1]);
    bench.wait_ms(1_000);
    assert_eq!(bench.chip.duties()[0], 10, "it stops at its duty");
    bench.write(&[0x01, 0]);
    bench.write(&[0x05, 0]);
    assert_eq!(bench.chip.duties()[0], 0, "no slope");
}

#[test]
fn history_shows_a_glitch_and_a_power_cut_but_no_rewrite() {
    let bench = half_lit(Part::new(Lv5237ja, 0));
    bench.sim.clear_logs();
    bench.write(&[0x04, 128, 0]);
    bench.write(&[0x05, 128]);
    let history = bench.chip.history();
    let changes = history
        .iter()
        .map(|it| (it.index, it.from.duty(), it.to.duty()));
    assert_eq!(changes.collect::<Vec<_>>(), [(1, 128, 0), (1, 0, 128)]);
    bench.chip.power_off();
    assert_eq!(bench.chip.history().len(), 2 + 9);
}

#[test]
fn leds_are_drawn() {
    let bench = Bench::new(ThreeWire, Lv5237ja, 0);
    bench.write(&[0x03, 0x80, 0x10, 0x20, 0x30]);
    assert_eq!(bench.chip.draw(Style::Plain), "102030 000000 0000ff");
    let picture = bench.chip.draw(Style::TrueColor);
    assert!(picture.ends_with("\x1b[38;2;40;40;40m●\x1b[0m \x1b[38;2;40;40;255m●\x1b[0m "));
}
