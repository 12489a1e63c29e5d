//! Short pulses beside other faults. `long_wires` varies each kind alone.

use lv52xx_sim::PinState::High;
use lv52xx_sim::{MODE_0, MODE_1, MODE_3, Model, Protocol};

use crate::analyser::Capture;
use crate::breadboard::{Ring, SCLK, SDATA, SDEN, edges};
use crate::rig::{RATE_HZ, Run, bits, framed, i2c, run, spi};

const FRAME: &[u8] = &[0x80, 0x06, 0xC8, 0x55];
const RING: Ring = Ring {
    delay: 1,
    width: 1,
    count: 1,
};

fn three_wire(hz: u32, frames: &[&[u8]]) -> Capture {
    Capture::of(&spi(hz, MODE_0, High, frames), RATE_HZ)
}

fn ringing(mut capture: Capture, line: u8, is_chosen: impl Fn(usize) -> bool) -> Capture {
    for (nth, edge) in edges(&capture, line).into_iter().enumerate() {
        if is_chosen(nth) {
            RING.add(&mut capture, line, edge);
        }
    }
    capture
}

/// Flips a line for one sample, so many samples after one of the clock's edges.
fn spiked(mut capture: Capture, line: u8, clock_edge: usize, delay: usize) -> Capture {
    let edge = edges(&capture, SCLK)[clock_edge];
    capture.samples[edge + delay] ^= line;
    capture
}

fn decode(capture: &Capture, bus: &str) -> Run {
    run(
        capture.session(1 << 20),
        &format!("--bus {bus} --chip 40h=lv52511mn"),
    )
}

#[test]
fn the_samples_of_a_breadboard() {
    let file = include_bytes!("../faults/scl-rings-on-fall.sr");
    run(file, "--bus i2c").assert_problems(&["A short pulse on SCL, of 42 ns at 0.702167 ms."]);

    let file = include_bytes!("../faults/sclk-rings-3-wire.sr");
    let report = run(file, "--bus 3-wire --chip lv52511mn");
    report.assert_problems(&["A short pulse on SCLK, of 42 ns at 0.120625 ms."]);
    report.assert_says(&["= 08h ! A short pulse", "The line probably rings"]);
    // The frames are those of a chip that takes the pulse for a clock: 06h, with its fourth bit twice.
    assert_eq!(
        run(file, "--bus 3-wire --frames").out.lines().nth(1),
        Some("80 03 7f b0 08")
    );

    let report = run(
        include_bytes!("../faults/data-rings.sr"),
        "--bus 2-wire --chip 45h=lv52511mn",
    );
    report.assert_problems(&["A frame goes to 40h"]);
    report.assert_says(&["SDATA probably rings: a pulse of 42 ns at 0.335083 ms"]);

    run(include_bytes!("../faults/shared-3-wire.sr"), "--bus 3-wire").assert_problems(&[]);
}

#[test]
fn a_ring_on_the_clock_hides_no_problem_that_does_not_follow_from_it() {
    let pulse = "A short pulse on SCLK";
    let frames = [FRAME, &[0x8A, 0x06, 0xC8]];
    let capture = ringing(three_wire(1_000_000, &frames), SCLK, |nth| nth == 4);
    decode(&capture, "3-wire").assert_problems(&[pulse, "A frame goes to 45h"]);

    let too_fast = Capture::of(&spi(8_000_000, MODE_0, High, &[FRAME]), 200_000_000);
    let capture = ringing(too_fast, SCLK, |_| true);
    let report = decode(&capture, "3-wire");
    report.assert_problems(&[pulse, "The clock is too fast: about 8 MHz"]);

    let mut inverted = three_wire(1_000_000, &[FRAME; 2]);
    inverted.samples.iter_mut().for_each(|it| *it ^= SDATA);
    let capture = ringing(inverted, SCLK, |_| true);
    decode(&capture, "3-wire").assert_problems(&[pulse, "SDATA looks inverted"]);
}

#[test]
fn every_line_may_ring_at_once() {
    let lines = [SCLK, SDATA, SDEN].into_iter();
    let capture = three_wire(500_000, &[FRAME; 2]);
    let report = decode(
        &lines.fold(capture, |it, line| ringing(it, line, |_| true)),
        "3-wire",
    );
    report.assert_problems(&["A short pulse on SCLK", "A short pulse on SDEN"]);
    report.assert_says(&["SDATA probably rings"]);
}

#[test]
fn a_ring_on_sden_spoils_no_frame() {
    let capture = ringing(three_wire(1_000_000, &[&[0x8A, 0x06, 0xC8]]), SDEN, |_| {
        true
    });
    let mut late = capture.clone();
    // The clock comes only once SDEN has settled.
    let first = edges(&capture, SDEN)[2];
    late.samples
        .splice(first..first, [capture.samples[first]; 10]);
    decode(&late, "3-wire").assert_problems(&["A short pulse on SDEN", "A frame goes to 45h"]);
}

#[test]
fn a_pulse_may_come_far_from_any_edge() {
    let capture = three_wire(250_000, &[FRAME]);
    for (line, name) in [(SCLK, "SCLK"), (SDEN, "SDEN")] {
        for edge in [20, 21] {
            let report = decode(&spiked(capture.clone(), line, edge, 24), "3-wire");
            report.assert_problems(&[&format!("A short pulse on {name}, of 42 ns")]);
        }
    }
    // A sample of 250 ns would be a legal clock, were it not within another.
    let slow = Capture::of(&spi(50_000, MODE_0, High, &[FRAME]), 4_000_000);
    let report = decode(&spiked(slow, SCLK, 20, 22), "3-wire");
    report.assert_problems(&["A short pulse on SCLK, of 250 ns"]);
}

#[test]
fn a_pulse_on_the_data_is_a_problem_only_where_it_is_sampled() {
    let capture = three_wire(250_000, &[FRAME]);
    let at_rise = decode(&spiked(capture.clone(), SDATA, 40, 0), "3-wire");
    at_rise.assert_problems(&["A short pulse on SDATA, of 42 ns"]);
    decode(&spiked(capture, SDATA, 40, 20), "3-wire").assert_problems(&[]);

    // While SCL is high, it is a START and a STOP.
    let wires = i2c(100_000, &[(Model::Lv52511mn, 0)], &[(0x40, &FRAME[1..]); 2]);
    let capture = Capture::of(&wires, RATE_HZ);
    let while_high = decode(&spiked(capture.clone(), SDATA, 25, 40), "i2c");
    while_high.assert_problems(&["A short pulse on SDA, of 42 ns"]);
    decode(&spiked(capture, SDATA, 24, 100), "i2c").assert_problems(&[]);
}

#[test]
fn a_ring_on_the_data_hides_no_mistake_of_set_up() {
    let mode_1 = Capture::of(&spi(1_000_000, MODE_1, High, &[FRAME; 2]), RATE_HZ);
    let capture = ringing(mode_1, SDATA, |_| true);
    decode(&capture, "3-wire").assert_problems(&["The data changes on the sampling edge"]);

    let two_wire = Capture::of(
        &bits(Protocol::TwoWire, &framed(FRAME).repeat(2)),
        100_000_000,
    );
    let capture = ringing(two_wire, SDATA, |nth| nth == 3);
    let report = decode(&capture, "2-wire --sclk sdata --sdata sclk");
    assert_eq!(report.problems().len(), 1);
    report.assert_says(&["SCLK and SDATA look swapped"]);
}

#[test]
fn sden_with_no_delay_between_frames_is_no_ring() {
    let mut capture = three_wire(100_000, &[FRAME; 2]);
    let [fall, rise] = [1, 2].map(|nth| edges(&capture, SDEN)[nth]);
    capture.samples.drain(fall + 2..rise);
    decode(&capture, "3-wire").assert_problems(&["Too little time: SDEN's low time"]);
}

#[test]
fn the_data_tells_a_ring_at_every_edge_from_a_faster_clock() {
    // Both clocks have phases of 1, 1 and 2 samples, over and over.
    let frame: &[u8] = &[0x80, 0x06, 0xFF, 0x00, 0x00, 0xFF, 0xFF, 0x00, 0xA5];
    let at_8_ms_s = |hz| Capture::of(&spi(hz, MODE_3, High, &[frame]), 8_000_000);
    decode(&at_8_ms_s(3_000_000), "3-wire").assert_problems(&[]);
    let capture = ringing(at_8_ms_s(1_000_000), SCLK, |_| true);
    decode(&capture, "3-wire").assert_problems(&["A short pulse on SCLK, of 125 ns"]);
}

#[test]
fn a_faster_frame_or_one_hasty_clock_is_no_ring() {
    let mut capture = three_wire(100_000, &[FRAME]);
    let hasty = edges(&capture, SCLK)[20];
    capture.samples.drain(hasty + 5..hasty + 120);
    decode(&capture, "3-wire").assert_problems(&[]);

    let mut capture = three_wire(100_000, &[FRAME]);
    let (slow, fast) = (capture.samples.len(), three_wire(4_000_000, &[FRAME]));
    capture.samples.extend(&fast.samples);
    decode(&capture, "3-wire").assert_problems(&[]);
    // The capture ends three clocks into it.
    capture.samples.truncate(slow + edges(&fast, SCLK)[6] + 1);
    decode(&capture, "3-wire").assert_problems(&[]);
}

#[test]
fn each_ring_of_a_long_capture_is_counted_once() {
    // 64 edges to a frame, of which every seventh rings.
    let capture = three_wire(1_000_000, &[FRAME; 140]);
    let report = decode(&ringing(capture, SCLK, |nth| nth % 7 == 0), "3-wire");
    report.assert_problems(&["A short pulse on SCLK"]);
    report.assert_says(&["and 1279 more like it"]);
}

#[test]
fn a_spike_in_a_pause_of_the_clock_is_named_if_it_breaks_the_frame() {
    // A sample of 125 ns could be a legal clock, and here it splits no ordinary phase.
    let mut capture = Capture::of(&spi(100_000, MODE_0, High, &[FRAME]), 8_000_000);
    let fall = edges(&capture, SCLK)[15];
    let pause = [capture.samples[fall]; 200];
    capture.samples.splice(fall..fall, pause);
    decode(&capture, "3-wire").assert_problems(&[]);
    let report = decode(&spiked(capture, SCLK, 15, 100), "3-wire");
    report.assert_problems(&["A short pulse on SCLK, of 125 ns"]);
}

#[test]
fn a_spike_on_sda_is_not_joined_to_the_next_bit_s_edge() {
    let wires = i2c(100_000, &[(Model::Lv52511mn, 0)], &[(0x40, &FRAME[1..]); 2]);
    let capture = Capture::of(&wires, RATE_HZ);
    // Late in each high phase of C8h.
    for fall in (38..54).step_by(2) {
        let mut capture = capture.clone();
        let spike = edges(&capture, SCLK)[fall] - 10;
        capture.samples[spike] ^= SDATA;
        decode(&capture, "i2c").assert_problems(&["A short pulse on SDA, of 42 ns"]);
    }
}

#[test]
fn a_ring_on_the_data_of_a_fast_bus_is_not_undersampling() {
    // At 5 MHz and 24 MS/s, the ring lasts until the clock rises.
    let capture = ringing(three_wire(5_000_000, &[FRAME; 2]), SDATA, |_| true);
    decode(&capture, "3-wire").assert_problems(&["A short pulse on SDATA, of 4"]);

    // A ring that ends just before the rise breaks the setup time, but leaves the bits.
    let frames: [&[u8]; 2] = [&[0x8A, 0x06, 0xC8]; 2];
    let mut capture = Capture::of(&spi(5_000_000, MODE_0, High, &frames), 100_000_000);
    let long_ring = Ring {
        delay: 4,
        width: 4,
        ..RING
    };
    for edge in edges(&capture, SDATA) {
        long_ring.add(&mut capture, SDATA, edge);
    }
    let problems = ["A short pulse on SDATA", "A frame goes to 45h"];
    decode(&capture, "3-wire").assert_problems(&problems);

    // Here it ends within the 125 ns before the rise, which may be soon enough.
    let capture = Capture::of(&spi(2_000_000, MODE_0, High, &frames), 8_000_000);
    let report = decode(&ringing(capture, SDATA, |nth| nth % 8 > 0), "3-wire");
    report.assert_problems(&["A frame goes to 45h"]);
    report.assert_says(&["SDATA probably rings"]);
}

#[test]
fn a_spike_within_the_data_s_hold_time_is_not_the_wrong_mode() {
    let capture = Capture::of(&spi(1_000_000, MODE_0, High, &[FRAME]), 100_000_000);
    let after_rise = |samples| decode(&spiked(capture.clone(), SDATA, 40, samples), "3-wire");
    after_rise(5).assert_problems(&["A short pulse on SDATA, of 10 ns"]);
    after_rise(6).assert_problems(&[]);
}
