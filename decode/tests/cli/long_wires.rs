//! Rings, shared buses and spare channels: how often seeded captures get the right first problem.
//!
//! The manual's shares are from `SEEDS=30000..31000 cargo test -p lv52xx-decode long_wires --
//! --nocapture`. A ring has one to three pulses of one to three samples, and fills up to half a phase.

use std::ops::Range;

use lv52xx_sim::Protocol::{self, I2c, ThreeWire, TwoWire};

use crate::analyser::Capture;
use crate::breadboard::{Breadboard, SCLK, SDATA, SDEN, cut, edges};
use crate::rig::{RATE_HZ, Run, bits, bus_option, framed, run};

const BUSES: [Protocol; 3] = [I2c, ThreeWire, TwoWire];

/// A ring needs a sample at each level, and as many again until the next edge.
const ROOM_FOR_RINGS: Range<f64> = 10.0..150.0;

/// The report, unless it is the right one.
type Outcome = Result<(), String>;

#[track_caller]
fn assert_share(
    kind: &str,
    percent: usize,
    buses: &[Protocol],
    trial: fn(u64, Protocol) -> Outcome,
) {
    let seeds = std::env::var("SEEDS").unwrap_or("0..20".to_owned());
    let (first, end) = seeds.split_once("..").expect("SEEDS is a range");
    let seeds: Range<u64> = first.parse().unwrap()..end.parse().unwrap();
    for &bus in buses {
        let miss = |seed| Some(format!("seed {seed}: {}", trial(seed, bus).err()?));
        let misses: Vec<_> = seeds.clone().filter_map(miss).collect();
        let (all, right) = (seeds.clone().count(), seeds.clone().count() - misses.len());
        println!("{kind} on {bus}: {right} of {all}");
        assert!(100 * right >= percent * all, "{}", misses.join("\n"));
    }
}

fn expect(run: &Run, is_right: bool, context: impl std::fmt::Debug) -> Outcome {
    let report = || {
        format!(
            "{context:?} {:?}\n{}{}",
            run.problems(),
            run.out,
            run.message
        )
    };
    is_right.then_some(()).ok_or_else(report)
}

/// Whether there are just these problems, each of which begins so.
fn has_only(run: &Run, expected: &[&str]) -> bool {
    let problems = run.problems();
    run.code == Some((!expected.is_empty()).into())
        && problems.len() == expected.len()
        && problems
            .iter()
            .zip(expected)
            .all(|(title, start)| title.contains(start))
}

/// Frames to 40h.
fn busy(seed: u64, bus: Protocol, samples_a_clock: Range<f64>) -> Breadboard {
    let mut board = Breadboard::new(seed, bus, samples_a_clock);
    (0..board.random.u8(1..5)).for_each(|_| board.write(0x40));
    board
}

fn decode_with(board: &mut Breadboard, capture: &Capture, chip: &str) -> Run {
    let file = match board.random.u8(..3) {
        0 => capture.session(1 << 20),
        1 => capture.vcd(0).into(),
        _ => capture.logic_2_csv(0.0).into(),
    };
    run(file, &(bus_option(board.bus) + chip))
}

fn decode(board: &mut Breadboard, capture: &Capture) -> Run {
    let chip = ["", " --chip lv52511mn", " --chip 40h=lv52511mn"][board.random.usize(..3)];
    decode_with(board, capture, chip)
}

/// Whether a title names a pulse on a line, with the length and the time of these samples.
fn names_pulse(title: &str, line: &str, capture: &Capture, pulse: Range<usize>) -> bool {
    let Some(rest) = title.strip_prefix(&format!("A short pulse on {line}, of ")) else {
        return false;
    };
    let words: Vec<_> = rest.split(' ').collect();
    let number = |nth: usize| words[nth].parse::<f64>().unwrap();
    let length_ns = number(0) * if words[1] == "ns" { 1.0 } else { 1e3 };
    let sample_ns = 1e9 / capture.rate_hz as f64;
    (length_ns / sample_ns).round() as usize == pulse.len()
        && (number(3) * 1e6 / sample_ns).round() as usize == pulse.start
}

/// The ring is the first problem, and there is no other that the window lacks without it.
fn ring_on(line: u8, seed: u64, bus: Protocol) -> Outcome {
    let mut board = busy(seed, bus, ROOM_FOR_RINGS);
    let clean = board.capture();
    let ring = board.ring(board.samples_a_phase() / 2);
    let ringing = board.some_of(&edges(&clean, line));
    let mut capture = clean.clone();
    ringing
        .iter()
        .for_each(|&edge| ring.add(&mut capture, line, edge));

    let seen = ringing[board.random.usize(..ringing.len())];
    let window = board.window_around(seen - 1..seen + ring.length() + 1);
    let run = decode(&mut board, &cut(&capture, window.clone()));
    let problems = run.problems();
    let name = capture.names[line.ilog2() as usize];
    // A ring that the window's start cuts, or nearly so, may be passed over.
    let early = ringing.iter().filter(|&&edge| edge > window.start).take(2);
    let is_first = early
        .map(|edge| edge + ring.delay - window.start)
        .any(|first| {
            let pulse = first..first + ring.width;
            problems
                .first()
                .is_some_and(|title| names_pulse(title, name, &capture, pulse))
        });
    let is_alone = problems.len() == 1 || {
        let without = decode(&mut board, &cut(&clean, window.clone()));
        problems
            .iter()
            .skip(1)
            .all(|title| without.problems().iter().any(|it| it.contains(title)))
    };
    let is_right = is_first && is_alone && run.says("probably rings") && run.code == Some(1);
    expect(
        &run,
        is_right,
        (
            ring,
            board.rate_hz,
            board.samples_a_phase(),
            ringing.len(),
            seen,
            window,
        ),
    )
}

#[test]
fn a_ring_on_the_clock_is_the_first_problem() {
    assert_share("SCLK rings", 95, &BUSES, |seed, bus| {
        ring_on(SCLK, seed, bus)
    });
}

#[test]
fn a_ring_on_sden_is_the_first_problem() {
    assert_share("SDEN rings", 95, &[ThreeWire], |seed, bus| {
        ring_on(SDEN, seed, bus)
    });
}

/// A window with a whole frame in it, whose data rings before the clock rises.
fn with_ringing_data(seed: u64, bus: Protocol) -> (Breadboard, Capture) {
    let mut board = busy(seed, bus, ROOM_FOR_RINGS);
    let mut capture = board.capture();
    let frame = board.any_frame();
    let ring = board.ring(board.samples_a_phase() / 2);
    let mut edges = edges(&capture, SDATA);
    if board.random.bool() {
        edges.retain(|edge| frame.contains(edge));
    }
    let mut ringing = board.some_of(&edges);
    if !ringing.iter().any(|edge| frame.contains(edge)) {
        ringing.extend(edges.iter().find(|edge| frame.contains(edge)));
    }
    ringing
        .iter()
        .for_each(|&edge| ring.add(&mut capture, SDATA, edge));
    let window = board.window_around(frame);
    (board, cut(&capture, window))
}

#[test]
fn a_ring_on_the_data_is_only_noted() {
    assert_share("SDATA rings", 95, &BUSES, |seed, bus| {
        let (mut board, capture) = with_ringing_data(seed, bus);
        let run = decode(&mut board, &capture);
        let is_noted = run.says(&format!("{} probably rings", capture.names[1]));
        expect(
            &run,
            has_only(&run, &[]) && is_noted,
            (board.rate_hz, board.samples_a_phase()),
        )
    });
}

#[test]
fn a_ring_on_the_data_hides_no_wrong_address() {
    assert_share("SDATA rings, wrong address", 95, &BUSES, |seed, bus| {
        let (mut board, capture) = with_ringing_data(seed, bus);
        let run = decode_with(&mut board, &capture, " --chip 45h=lv52511mn");
        let problem = match bus {
            I2c => "No named chip took a write, but 40h answered",
            _ => "A frame goes to 40h, where --chip names no chip",
        };
        expect(
            &run,
            has_only(&run, &[problem]) && !run.says("two samples a clock"),
            (),
        )
    });
}

#[test]
fn too_few_samples_are_not_taken_for_rings() {
    assert_share("Under two samples a clock", 95, &BUSES, |seed, bus| {
        let mut board = Breadboard::new(seed, bus, 0.7..1.8);
        board.jitter = 1.0;
        (0..6).for_each(|_| board.write(0x40));
        let window = board.window_around(board.frames[1].start..board.frames[4].end);
        let capture = cut(&board.capture(), window);
        let run = decode(&mut board, &capture);
        let is_told = match bus {
            // The data of I²C changes while the clock is high, too, so it gives nothing away.
            I2c => !run.says("probably rings"),
            _ => run.problems().len() == 1 && run.says("under two samples a clock"),
        };
        expect(&run, is_told, ())
    });
}

/// Frames to 40h, with another device's traffic among them.
fn shared(seed: u64) -> Breadboard {
    let mut board = Breadboard::new(seed, ThreeWire, 4.0..60.0);
    for nth in 0..board.random.u8(2..5) {
        if nth > 0 || board.random.bool() {
            board.lend();
        }
        board.write(0x40);
    }
    board.lend();
    board
}

#[test]
fn another_device_is_no_problem() {
    assert_share("Another device", 95, &[ThreeWire], |seed, _| {
        let mut board = shared(seed);
        // Any window that has a frame's start and its first byte. With less, no frame is the problem.
        let (capture, frame) = (board.capture(), board.any_frame());
        let clock = edges(&capture, SCLK)
            .into_iter()
            .filter(|&it| it > frame.start);
        let window = board.window_around(frame.start..clock.take(17).last().unwrap());
        let run = decode(&mut board, &cut(&capture, window.clone()));
        expect(&run, has_only(&run, &[]), window)
    });
}

#[test]
fn another_device_is_no_problem_between_two_frames_that_are_cut_off() {
    assert_share(
        "Another device, no whole frame",
        95,
        &[ThreeWire],
        |seed, _| {
            let mut board = shared(seed);
            let [first, last] = [0, 1].map(|nth| board.random.usize(board.frames[nth].clone()));
            let capture = cut(&board.capture(), first..last);
            let run = decode(&mut board, &capture);
            let lacks_frame = ["The capture holds no frame", "No frame has a whole byte"];
            let is_right = has_only(&run, &[])
                || !run.says("address") && has_only(&run, &lacks_frame[..1])
                || has_only(&run, &lacks_frame[1..]);
            expect(&run, is_right, (first, last))
        },
    );
}

#[test]
fn an_sden_that_is_active_low_is_still_found() {
    assert_share("SDEN active low", 95, &[ThreeWire], |seed, bus| {
        let mut board = if seed % 3 == 0 {
            shared(seed)
        } else {
            busy(seed, bus, 4.0..60.0)
        };
        let (mut capture, frame) = (board.capture(), board.any_frame());
        capture.samples.iter_mut().for_each(|it| *it ^= SDEN);
        let window = board.window_around(frame);
        let run = decode(&mut board, &cut(&capture, window));
        expect(&run, has_only(&run, &["SDEN looks active low"]), seed % 3)
    });
}

#[test]
fn a_chip_select_is_found_although_the_chips_hear_nothing_wrong() {
    // The other device may be any, or one of these chips. The window cuts its first frame off.
    for (other, end) in [
        ("00011011 00000010 01111111", ""),
        ("10000010 00000110 01111111", "[[[[[[[[ ] 1000"),
    ] {
        let pause = "[".repeat(8);
        let script =
            format!("[ {other} {pause} ] 10000000 00000110 11001000 {pause} {other} {end}");
        let capture = Capture::of(&bits(ThreeWire, &script), RATE_HZ);
        let window = cut(&capture, edges(&capture, SCLK)[1]..capture.samples.len());
        run(window.session(1 << 20), "--bus 3-wire").assert_problems(&["SDEN looks active low"]);
    }
}

#[test]
fn a_channel_that_never_changes_is_no_rival() {
    assert_share("Spare channels", 100, &BUSES, |seed, bus| {
        let mut board = busy(seed, bus, 4.0..30.0);
        let frame = board.any_frame();
        let mut capture = cut(
            &board.capture(),
            board.window_around(frame.clone()).start..frame.end,
        );
        let count = capture.names.len();
        capture.names = ["SCLK", "MOSI", "CS"][..count].to_vec();
        let mut spares = ["LED_EN", "DATA_READY", "CLK_OUT", "SPI2_CLK", "FLASH_CS"];
        board.random.shuffle(&mut spares);
        for name in &spares[..board.random.usize(1..=4)] {
            let (place, level) = (
                board.random.usize(..=capture.names.len()),
                board.random.u8(..2),
            );
            capture.names.insert(place, name);
            let insert = |it: u8| (it >> place << 1 | level) << place | it & ((1 << place) - 1);
            capture.samples.iter_mut().for_each(|it| *it = insert(*it));
        }
        let run = decode(&mut board, &capture);
        let has_channels = run.says(r#"SCLK is "SCLK", SDATA is "MOSI""#);
        expect(&run, has_channels && has_only(&run, &[]), capture.names)
    });
}

#[test]
fn a_clean_capture_has_no_problem_however_uneven_its_clock() {
    assert_share("Clean", 100, &BUSES, |seed, bus| {
        let mut board = Breadboard::new(seed, bus, 2.6..[5.0, 40.0][seed as usize % 2]);
        board.jitter = [1.0, 2.0, 4.0, 10.0][board.random.usize(..4)];
        board.stretching = [0.0, 0.05, 0.2][board.random.usize(..3)];
        let factor = [1.0, 1.0, 8.0][board.random.usize(..3)];
        board.lengthen_lows(factor);
        (0..board.random.u8(1..4)).for_each(|_| board.write(0x40));
        let frame = board.any_frame();
        let capture = cut(&board.capture(), board.window_around(frame));
        let run = decode(&mut board, &capture);
        // 2-wire marks no end, so a window that ends in a long pause ends a frame.
        let is_fine =
            has_only(&run, &[]) || bus == TwoWire && has_only(&run, &["A frame is cut short"]);
        expect(
            &run,
            is_fine && !run.says("rings"),
            (board.jitter, board.stretching, factor),
        )
    });
}

#[test]
fn the_end_of_a_2_wire_frame_is_not_taken_for_3_wire() {
    // The window begins in a pause, and the bits up to the next frame happen to suit a chip.
    let tail = "10000000 00000110 11001000 01010101 010";
    let wires = bits(TwoWire, &format!("{tail} {}", framed(&[0x80, 0x06, 0xC8])));
    run(
        Capture::of(&wires, RATE_HZ).session(1 << 20),
        "--bus 2-wire",
    )
    .assert_problems(&[]);
}
