//! Captures that have few samples, and that begin and end anywhere.

use lv52xx_sim::{Model, Protocol};

use crate::analyser::Capture;
use crate::rig::{RATE_HZ, bits, bus_option, framed, i2c, run, three_wire};

const FRAMES: [&[u8]; 3] = [
    &[0x80, 0x06, 0xC8],
    &[0x82, 0x07, 0xFF, 0x01],
    &[0x80, 0x08, 0x55],
];
const LINES: [&str; 3] = ["80 06 c8", "82 07 ff 01", "80 08 55"];

#[test]
fn a_legal_5_mhz_at_24_ms_s_has_no_problem_in_any_format() {
    for (format, file) in Capture::of(&three_wire(&FRAMES), RATE_HZ).in_every_format() {
        let run = run(file, "--bus 3-wire --chip lv52511mn");
        run.assert_problems(&[]);
        run.assert_says(&[
            "Within one sample period, 41.7 ns, of the limit",
            "SCLK's high time",
        ]);
        assert!(!run.says("too long to judge"), "{format}");
        assert_eq!(run.says("inferred"), !format.starts_with('s'), "{format}");
    }
}

#[test]
fn a_given_sample_rate_replaces_the_inferred_one() {
    let file = Capture::of(&three_wire(&FRAMES), RATE_HZ).vcd(0);
    run(file, "--bus 3-wire --sample-rate 1GHz").assert_problems(&["The clock is too fast"]);
}

#[test]
fn a_period_that_is_too_long_to_judge_is_said_to_be() {
    let run = run(
        Capture::of(&three_wire(&FRAMES), 10_000_000).vcd(0),
        "--bus 3-wire",
    );
    run.assert_problems(&[]);
    run.assert_says(&["The sample period, 100 ns, is too long to judge SCLK's high time"]);
}

#[test]
fn data_in_the_sample_of_the_rise_is_read_as_new_and_marked() {
    // Two samples a clock, with SDA changing between the low one and the high one.
    let wires = i2c(100_000, &[(Model::Lv52511mn, 0)], &[(0x40, &[0x06, 0xC8])]);
    let file = Capture::delayed(&wires, 200_000, [4_000; 3]).session(100);
    let run = run(file, "--bus i2c --chip lv52511mn");
    run.assert_says(&[
        "LEDR1 Duty = C8h",
        "SDATA changed in the same sample as SCLK rose",
    ]);
    run.assert_problems(&[]);
}

#[test]
fn a_spreadsheet_may_keep_more_decimals_of_small_times() {
    let text = Capture::of(&three_wire(&FRAMES), RATE_HZ).logic_1_csv(0.0);
    let round = |(nth, line): (usize, &str)| {
        let (time, levels) = line.split_once(',').unwrap();
        match time.parse::<f64>() {
            Ok(time) if nth > 20 => format!("{time:.9},{levels}\n"),
            _ => format!("{line}\n"),
        }
    };
    let rounded: String = text.lines().enumerate().map(round).collect();
    run(rounded, "--bus 3-wire").assert_problems(&[]);
}

fn on_each_bus() -> [(String, Capture); 3] {
    let chips = [(Model::Lv52511mn, 0), (Model::Lv52511mn, 1)];
    let writes = FRAMES.map(|frame| (frame[0] >> 1, &frame[1..]));
    let two_wire = bits(Protocol::TwoWire, &FRAMES.map(framed).concat());
    let buses = [
        (i2c(400_000, &chips, &writes), 2_000_000),
        (three_wire(&FRAMES), 12_000_000),
        (two_wire, 6_000_000),
    ];
    buses.map(|(wires, rate_hz)| {
        let arguments = bus_option(wires.protocol()) + " --chip lv52511mn";
        (arguments, Capture::of(&wires, rate_hz))
    })
}

#[test]
fn a_capture_may_begin_anywhere() {
    for (arguments, whole) in on_each_bus() {
        let mut marked = 0;
        for first in (0..whole.samples.len() / 2).step_by(7) {
            let mut capture = whole.clone();
            capture.samples.drain(..first);
            let bare = run(capture.vcd(0), &format!("{arguments} --frames"));
            let lines: Vec<_> = bare.out.lines().collect();
            assert!(
                !lines.is_empty() && LINES.ends_with(&lines),
                "{arguments} {first}: {bare:?}"
            );
            let full = run(capture.vcd(0), &arguments);
            full.assert_problems(&[]);
            marked += u32::from(full.says("cut off by the start of the capture"));
        }
        assert!(marked > 10, "{arguments}");
    }
}

#[test]
fn a_capture_may_end_anywhere() {
    for (arguments, whole) in on_each_bus() {
        for length in (whole.samples.len() / 2..whole.samples.len()).step_by(7) {
            let mut capture = whole.clone();
            capture.samples.truncate(length);
            let bare = run(capture.vcd(0), &format!("{arguments} --frames"));
            let seen = bare.out.trim_end();
            assert!(
                LINES.join("\n").starts_with(seen),
                "{arguments} {length}: {bare:?}"
            );
            let full = run(capture.vcd(0), &arguments);
            full.assert_problems(&[]);
            if !LINES.contains(&seen.lines().last().unwrap()) {
                full.assert_says(&["cut off by the end of the capture"]);
            }
        }
    }
}
