//! Each mistake of wiring or set-up, on each bus, is the only problem. A healthy capture has none.

use embedded_hal::i2c::I2c;
use embedded_hal::spi::{Mode, SpiBus};
use fastrand::Rng;
use lv52xx_sim::PinState::High;
use lv52xx_sim::Protocol::{I2c as I2C, ThreeWire, TwoWire};
use lv52xx_sim::{MODE_0, MODE_1, MODE_2, MODE_3, Model, Protocol, Sim, Wires};

use crate::analyser::Capture;
use crate::breadboard::{SCLK, SDATA, SDEN};
use crate::rig::{RATE_HZ, Run, bits, bus_option, decode, framed, i2c, run, spi, three_wire};

const BUSES: [Protocol; 3] = [I2C, ThreeWire, TwoWire];
const CHIP: &str = "--chip lv52511mn";
const MODE: &str = "The data changes on the sampling edge";

/// One frame, a few, and a first flush of seeded colours.
fn traffic() -> [Vec<Vec<u8>>; 3] {
    let mut random = Rng::with_seed(1);
    let mut flush = |address| {
        let duties = (0..24).map(|_| [0x00, 0xFF, random.u8(..)][random.usize(..3)]);
        let head = [address, 0x00, 0x17, 0x17, 0x17, 0, 0, 0];
        head.into_iter().chain(duties).collect()
    };
    [
        vec![vec![0x80, 0x06, 0xFF, 0x60, 0x10]],
        vec![
            vec![0x80, 0x00, 0x17, 0x17, 0x17],
            vec![0x80, 0x06, 0xC8],
            vec![0x84, 0x09, 0x55, 0x12],
        ],
        vec![flush(0x80), flush(0x84)],
    ]
}

/// A 2-wire stream in bytes for an SPI, with ones ahead of it as padding.
fn packed(frames: &[Vec<u8>]) -> Vec<u8> {
    let bits: String = frames
        .iter()
        .map(|frame| framed(frame).replace(' ', ""))
        .collect();
    let padded = format!("{bits:1>0$}", bits.len().next_multiple_of(8));
    let byte = |at: usize| u8::from_str_radix(&padded[at..at + 8], 2).unwrap();
    (0..padded.len()).step_by(8).map(byte).collect()
}

fn reversed(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|byte| byte.reverse_bits()).collect()
}

fn two_wire(mode: Mode, bytes: &[u8]) -> Wires {
    let wires = Sim::new().wires(TwoWire);
    wires.spi(1_000_000, mode).write(bytes).unwrap();
    wires
}

fn send(bus: Protocol, mode: Mode, frames: &[Vec<u8>]) -> Wires {
    let slices: Vec<_> = frames.iter().map(Vec::as_slice).collect();
    let writes: Vec<_> = slices.iter().map(|it| (it[0] >> 1, &it[1..])).collect();
    let chips = [0, 2].map(|straps| (Model::Lv52511mn, straps));
    match bus {
        I2C => i2c(400_000, &chips, &writes),
        ThreeWire => spi(1_000_000, mode, High, &slices),
        _ => two_wire(mode, &packed(frames)),
    }
}

/// Each kind of traffic in each right mode, with the data in step with the clock and behind it.
fn healthy(bus: Protocol) -> Vec<Capture> {
    let mut captures = Vec::new();
    for frames in traffic() {
        for (mode, rate_hz, lag_ns) in [(MODE_0, 8_000_000, 0), (MODE_3, RATE_HZ, 30)] {
            captures.push(Capture::delayed(
                &send(bus, mode, &frames),
                rate_hz,
                [0, lag_ns, 0],
            ));
        }
    }
    captures
}

fn changed(capture: &Capture, change: impl Fn(u8) -> u8) -> Capture {
    Capture {
        names: vec!["SCLK", "SDATA", "SDEN"],
        rate_hz: capture.rate_hz,
        samples: capture.samples.iter().map(|&it| change(it)).collect(),
    }
}

fn swap(sample: u8, one: u8, other: u8) -> u8 {
    match (sample & one == 0) == (sample & other == 0) {
        true => sample,
        false => sample ^ one ^ other,
    }
}

/// The problems' titles, which must be these and no others.
#[track_caller]
fn assert_causes(run: &Run, causes: &[&str]) {
    let prefix = "The capture holds no frame. ";
    assert!(!run.says(prefix) || run.says("No frames."), "{}", run.out);
    let bare = Run {
        code: run.code,
        out: run.out.replace(prefix, ""),
        message: run.message.clone(),
    };
    bare.assert_problems(causes);
}

/// With the chip named and without, and with no mark in the list of frames.
#[track_caller]
fn check(capture: &Capture, bus: Protocol, causes: &[&str]) {
    for chip in [CHIP, ""] {
        let arguments = format!("{} {chip}", bus_option(bus));
        let run = run(capture.session(1 << 20), arguments.trim_end());
        assert_causes(&run, causes);
        assert!(!run.says("!"), "{}", run.out);
    }
}

type Change = fn(u8) -> u8;

fn check_table(buses: &[Protocol], table: &[(Change, &[&str])]) {
    for &bus in buses {
        for capture in healthy(bus) {
            for &(change, causes) in table {
                check(&changed(&capture, change), bus, causes);
            }
        }
    }
}

#[test]
fn a_healthy_capture_has_no_problem() {
    check_table(&BUSES, &[(|it| it, &[])]);
}

#[test]
fn swapped_lines() {
    check_table(
        &BUSES,
        &[(|it| swap(it, SCLK, SDATA), &["SCLK and SDATA look swapped"])],
    );
    check_table(
        &[ThreeWire],
        &[
            (|it| swap(it, SCLK, SDEN), &["SCLK and SDEN look swapped"]),
            (|it| swap(it, SDATA, SDEN), &["SDATA and SDEN look swapped"]),
            (
                |it| it >> 1 | (it & 1) << 2,
                &["SCLK, SDATA and SDEN look swapped"],
            ),
            (
                |it| swap(it ^ SDEN, SCLK, SDATA),
                &["SCLK and SDATA look swapped", "SDEN looks active low"],
            ),
        ],
    );
}

#[test]
fn swapped_lines_whose_frames_suit_no_chip() {
    let capture = Capture::of(&three_wire(&[&[0x03, 0x55, 0xA7, 0x69]]), RATE_HZ);
    let swapped = changed(&capture, |it| swap(it, SCLK, SDATA));
    check(&swapped, ThreeWire, &["SCLK and SDATA look swapped"]);
}

#[test]
fn swapped_i2c_lines_that_no_chip_answers() {
    let capture = Capture::of(&i2c(400_000, &[], &[(0x40, &[6, 1][..]); 2]), RATE_HZ);
    let swapped = changed(&capture, |it| swap(it, SCLK, SDATA));
    check(&swapped, I2C, &["SCLK and SDATA look swapped"]);
}

#[test]
fn another_device_s_long_frame_hides_no_mistake() {
    let wires = i2c(400_000, &[], &[]);
    wires.foreign_i2c(0x50, &[0x35; 1_000]).unwrap();
    wires
        .i2c(400_000)
        .write_read(0x50, &[0], &mut [0; 1_000])
        .unwrap();
    let capture = Capture::of(&wires, 4_000_000);
    check(
        &changed(&capture, |it| it ^ SDATA),
        I2C,
        &["SDATA looks inverted"],
    );
    check(&capture, TwoWire, &["The bus looks like I²C"]);
}

#[test]
fn stuck_lines() {
    check_table(
        &BUSES,
        &[
            (|it| it & !SCLK, &["SCLK never changes"]),
            (|it| it | SCLK, &["SCLK never changes"]),
            (|it| it & !SDATA, &["SDATA never changes"]),
            (|it| it | SDATA, &["SDATA never changes"]),
        ],
    );
    check_table(
        &[ThreeWire],
        &[
            (|it| it & !SDEN, &["SDEN never changes"]),
            (|it| it | SDEN, &["SDEN never changes"]),
        ],
    );
    let held = changed(&healthy(I2C)[0], |_| SCLK);
    check(&held, I2C, &["SDATA never changes"]);
    run(held.vcd(0), "--bus i2c").assert_says(&["it has no pull-up"]);
}

#[test]
fn a_line_that_is_set_up_and_then_stuck() {
    let capture = Capture::of(&send(ThreeWire, MODE_0, &traffic()[2]), RATE_HZ);
    for (line, cause) in [
        (SCLK, "SCLK changes only once"),
        (SDATA, "SDATA never changes while the clock runs"),
        (SDEN, "SDEN never falls"),
    ] {
        let mut capture = changed(&capture, |it| it | line);
        capture.samples[..10].fill(0);
        assert_causes(
            &run(capture.vcd(0), &format!("--bus 3-wire {CHIP}")),
            &[cause],
        );
    }
}

#[test]
fn the_bytes_of_a_frame_on_a_dead_line_stay_on_one_line() {
    let wires = three_wire(&[&[0; 5]]);
    let run = decode(&wires, CHIP);
    run.assert_says(&["address 00h bytes 00 00 00 00 Light", "SDATA never changes"]);
    assert_eq!(
        decode(&wires, &format!("{CHIP} --frames")).out,
        "00 00 00 00 00\n"
    );
}

#[test]
fn zeros_for_a_chip_at_address_zero_are_no_dead_line() {
    decode(&three_wire(&[&[0; 15]]), "--chip lv5237ja").assert_problems(&[]);
    decode(&i2c(400_000, &[], &[(0, &[0])]), "").assert_problems(&["No acknowledge"]);
}

#[test]
fn inverted_lines() {
    check_table(
        &BUSES,
        &[
            (|it| it ^ SDATA, &["SDATA looks inverted"]),
            (|it| it ^ SCLK ^ SDATA, &["SCLK and SDATA look inverted"]),
        ],
    );
    check_table(&[I2C], &[(|it| it ^ SCLK, &["SCLK looks inverted"])]);
    check_table(&[ThreeWire, TwoWire], &[(|it| it ^ SCLK, &[MODE])]);
    check_table(
        &[ThreeWire],
        &[
            (|it| it ^ SDEN, &["SDEN looks active low"]),
            (|it| it ^ 7, &["SCLK, SDATA and SDEN look inverted"]),
        ],
    );
}

/// An I²C frame whose data changes as the clock falls, from a controller that never gives up.
fn hasty_i2c(script: &str) -> Capture {
    let mut samples = vec![SCLK | SDATA, SCLK];
    for bit in script.bytes().filter(|&it| it != b' ') {
        let data = (bit - b'0') * SDATA;
        samples.extend([data, data | SCLK]);
    }
    samples.push(SCLK | SDATA);
    Capture {
        names: vec!["SCL", "SDA"],
        rate_hz: 1_000_000,
        samples: samples.into_iter().flat_map(|it| [it; 5]).collect(),
    }
}

#[test]
fn inverted_acknowledges_are_told_from_missing_ones() {
    let answered = hasty_i2c("10000000 0 00000110 0 11001000 0 0");
    check(
        &changed(&answered, |it| it ^ SDATA),
        I2C,
        &["SDATA looks inverted"],
    );
    let unanswered = hasty_i2c("10000000 1 00000110 1 11001000 1 0");
    run(unanswered.vcd(0), "--bus i2c").assert_problems(&["No acknowledge from address 40h"]);
}

#[test]
fn the_wrong_mode() {
    for bus in [ThreeWire, TwoWire] {
        for frames in traffic() {
            for mode in [MODE_1, MODE_2] {
                for (rate_hz, lag_ns) in [(8_000_000, 0), (15_300_000, 20), (200_000_000, 20)] {
                    let wires = send(bus, mode, &frames);
                    check(
                        &Capture::delayed(&wires, rate_hz, [0, lag_ns, 0]),
                        bus,
                        &[MODE],
                    );
                }
            }
            // Data that follows the rise this late meets the hold time, but is a clock too late.
            let late = Capture::delayed(&send(bus, MODE_1, &frames), RATE_HZ, [0, 150, 0]);
            check(&late, bus, &[MODE]);
        }
    }
}

#[test]
fn the_wrong_bit_order() {
    for frames in traffic() {
        let each: Vec<_> = frames.iter().map(|frame| reversed(frame)).collect();
        let bit_banged_i2c = Sim::new().wires(I2C);
        for frame in &each {
            // The reversed address byte asks for a read, which nothing answers.
            bit_banged_i2c
                .i2c(400_000)
                .read(frame[0] >> 1, &mut [0])
                .unwrap_err();
        }
        for wires in [
            bit_banged_i2c,
            send(ThreeWire, MODE_0, &each),
            send(TwoWire, MODE_0, &each),
            two_wire(MODE_0, &reversed(&packed(&frames))),
            two_wire(MODE_3, &reversed(&packed(&frames))),
        ] {
            let capture = Capture::of(&wires, RATE_HZ);
            check(
                &capture,
                wires.protocol(),
                &["The lowest bit seems to go first"],
            );
        }
    }
}

#[test]
fn the_wrong_bus() {
    for bus in BUSES {
        let cause = format!("The bus looks like {bus}");
        for capture in healthy(bus) {
            for given in BUSES.into_iter().filter(|&given| given != bus) {
                check(&changed(&capture, |it| it), given, &[&cause]);
            }
        }
    }
    let two_channels = healthy(TwoWire)[0].vcd(0);
    run(two_channels, "--bus 3-wire").assert_refused("or give --bus 2-wire or --bus i2c");
}

#[test]
fn the_wrong_address() {
    for bus in BUSES {
        for frames in traffic() {
            let frames = &frames[..1];
            let cause = match bus {
                I2C => "No named chip took a write, but 40h answered",
                _ => "A frame goes to 40h, where --chip names no chip",
            };
            decode(&send(bus, MODE_0, frames), "--chip 41h=lv52511mn").assert_problems(&[cause]);

            // 41h could also be 82h with its lowest bit first.
            for (byte, address) in [(0x40, "20h"), (0x41, "20h"), (0x02, "01h")] {
                let unshifted = [[&[byte], &frames[0][1..]].concat()];
                let cause = match bus {
                    I2C => format!("No acknowledge from address {address}"),
                    _ => format!("No such chip can have the address {address}"),
                };
                decode(&send(bus, MODE_0, &unshifted), CHIP).assert_problems(&[&cause]);
            }
        }
    }
}

#[test]
fn a_probe_does_not_excuse_writes_to_another_strap() {
    let chips = [(Model::Lv52511mn, 0), (Model::Lv52511mn, 1)];
    let wires = i2c(400_000, &chips, &[(0x40, &[0]), (0x41, &[6, 1])]);
    let cause = "No named chip took a write, but 41h answered";
    decode(&wires, "--chip 40h=lv52511mn").assert_problems(&[cause]);
    assert_eq!(
        decode(&wires, "--chip 40h=lv52511mn --frames").code,
        Some(1)
    );
}

#[test]
fn one_bad_frame_among_good_ones_blames_no_line() {
    let mut random = Rng::with_seed(2);
    for _ in 0..40 {
        let frames = &traffic()[1];
        let in_bits = |frame: &Vec<u8>| {
            let bytes: Vec<_> = frame.iter().map(|byte| format!("{byte:08b}")).collect();
            format!("[{}]    ", bytes.concat())
        };
        let (bus, script): (_, String) = match random.bool() {
            true => (TwoWire, frames.iter().map(|it| framed(it)).collect()),
            false => (ThreeWire, frames.iter().map(in_bits).collect()),
        };
        // A clock pulse is lost.
        let places: Vec<_> = script.match_indices(['0', '1']).map(|it| it.0).collect();
        let mut script = script;
        script.remove(random.choice(places).unwrap());
        let run = decode(&bits(bus, &script), CHIP);
        for words in [
            "swapped",
            "inverted",
            "seems to go first",
            "looks like",
            "sampling edge",
        ] {
            assert!(!run.says(words), "{script}: {}", run.out);
        }
    }
}

#[test]
fn a_gained_i2c_clock_is_no_other_bus() {
    // With the STOP's, these are 32 clocks, and the first 24 would suit a chip on 3-wire.
    let mut capture = hasty_i2c("10000000 0 00001110 0 11001000 0 1010 0");
    capture.samples.splice(..0, [SCLK | SDATA; 50]);
    run(capture.vcd(0), "--bus i2c").assert_problems(&["A frame is cut short 4 bits"]);
}

#[test]
fn a_long_capture_is_judged_by_its_start_and_says_that_its_marks_follow() {
    let frames: Vec<_> = traffic()[1].iter().cycle().take(900).cloned().collect();
    let capture = Capture::of(&send(ThreeWire, MODE_0, &frames), 4_000_000);
    let run = run(
        changed(&capture, |it| it ^ SDATA).session(1 << 20),
        &format!("--bus 3-wire {CHIP}"),
    );
    run.assert_problems(&["SDATA looks inverted"]);
    run.assert_says(&["The marks (!) above only follow from the problem below."]);
}

#[test]
fn a_read_may_stop_within_its_ninth_clock() {
    let run = run(hasty_i2c("11010001 0 01010101 0").vcd(0), "--bus i2c");
    run.assert_says(&["read of address 68h bytes 55"]);
    run.assert_problems(&[]);
}
