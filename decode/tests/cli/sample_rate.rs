//! Sample rates that are too low for the bus, or that are given wrongly.

use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::{Chain, Leds};
use lv52xx_sim::PinState::High;
use lv52xx_sim::{MODE_0, MODE_3, Protocol, Sim, Wires};

use crate::analyser::Capture;
use crate::rig::{RATE_HZ, bits, bus_option, framed, run, spi, three_wire};

const UNDERSAMPLED: &str = "The capture seems to have under two samples a clock";
const FRAME: &[u8] = &[0x80, 0x06, 0xC8, 0x55, 0x12, 0xA7, 0x69, 0x3C, 0x5B];

/// Healthy buses at 4 MHz.
fn healthy() -> Vec<Wires> {
    let two_wire = [MODE_0, MODE_3].map(|mode| {
        let wires = Sim::new().wires(Protocol::TwoWire);
        let bus = TwoWireSpi::new(wires.spi(4_000_000, mode));
        let mut chain = Chain::<_, [Lv52511mn; 2]>::consecutive(bus);
        chain.fill([200, 85, 18]);
        chain.flush().unwrap();
        wires
    });
    let three_wire = spi(4_000_000, MODE_0, High, &[FRAME; 4]);
    two_wire.into_iter().chain([three_wire]).collect()
}

#[test]
fn under_two_samples_a_clock_is_the_only_problem() {
    for wires in healthy() {
        let arguments = bus_option(wires.protocol()) + " --chip lv52511mn";
        for rate_hz in [3_000_000, 5_000_000, 6_000_000, 6_666_666, 7_500_000] {
            let capture = Capture::of(&wires, rate_hz);
            for file in [capture.session(1 << 20), capture.logic_2_csv(0.0).into()] {
                let run = run(file, &arguments);
                run.assert_problems(&[UNDERSAMPLED]);
                run.assert_says(&["Sample faster"]);
            }
        }
        for rate_hz in [8_000_000, 8_500_000, 12_000_000] {
            let run = run(Capture::of(&wires, rate_hz).session(1 << 20), &arguments);
            run.assert_problems(&[]);
            assert!(!run.says("two samples a clock"));
        }
    }
}

#[test]
fn a_real_problem_is_kept_from_two_samples_a_clock_up() {
    let wires = bits(
        Protocol::TwoWire,
        &(framed(FRAME) + "01010100 1 00000001 0"),
    );
    for (rate_hz, is_close) in [(4_000_000, true), (5_000_000, true), (8_000_000, false)] {
        let run = run(
            Capture::of(&wires, rate_hz).session(1 << 20),
            "--bus 2-wire",
        );
        run.assert_problems(&["A BLANK of one"]);
        assert_eq!(run.says("may be false: sample faster"), is_close);
    }
}

#[test]
fn swapped_lines_are_not_taken_for_too_few_samples() {
    let file = Capture::of(&bits(Protocol::TwoWire, &framed(FRAME)), 4_000_000).vcd(0);
    let run = run(file, "--bus 2-wire --sclk sdata --sdata sclk");
    run.assert_says(&["they are swapped"]);
}

#[test]
fn a_rate_needs_a_unit_and_must_fit_the_edges() {
    let capture = Capture::of(&three_wire(&[FRAME]), RATE_HZ);
    let at = |file: &[u8], rate| run(file, &format!("--bus 3-wire --sample-rate {rate}"));
    let vcd = capture.vcd(0).into_bytes();
    for rate in ["24", "24000", "2.4e7"] {
        at(&vcd, rate).assert_refused("with its unit");
    }
    for rate in ["24Hz", "24kHz", "2.4MHz"] {
        at(&vcd, rate).assert_refused("is too low: a sample would last");
    }
    for (_, file) in capture.in_every_format() {
        at(&file, "24MHz").assert_problems(&[]);
    }
}
