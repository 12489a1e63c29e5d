//! Captures, written as strings of bits.

use lv52xx_sim::replay::{Event, Interval, Replay};
use lv52xx_sim::{Chip, Model, Part, Protocol, Sim, Timing};

const SCLK: usize = 0;
const SDATA: usize = 1;
const SDEN: usize = 2;

struct Outcome {
    story: String,
    chip: Chip,
    intervals: Vec<Interval>,
}

/// `[` and `]` are a START and a STOP, or SDEN's edges; `_` is a rest. A bit's data changes in the
/// same sample as its clock rises.
fn samples(protocol: Protocol, first: [bool; 3], script: &str) -> Vec<[bool; 3]> {
    let mut samples = vec![first];
    let mut step = |changes: &[(usize, bool)]| {
        let mut levels = *samples.last().unwrap();
        for &(line, high) in changes {
            levels[line] = high;
        }
        samples.push(levels);
    };
    for symbol in script.chars() {
        match symbol {
            '0' | '1' => {
                step(&[(SDATA, symbol == '1'), (SCLK, true)]);
                step(&[(SCLK, false)]);
            }
            '[' | ']' if protocol == Protocol::I2c => {
                step(&[(SDATA, symbol == '['), (SCLK, true)]);
                step(&[(SDATA, symbol == ']')]);
                step(&[(SCLK, symbol == ']')]);
            }
            '[' | ']' => step(&[(SDEN, symbol == '[')]),
            '\\' => step(&[(SCLK, false), (SDATA, false)]),
            '_' => (0..5).for_each(|_| step(&[])),
            _ => {}
        }
    }
    samples
}

fn play(protocol: Protocol, first: [bool; 3], script: &str) -> Outcome {
    let mut replay = Replay::new(&Sim::new(), protocol);
    let chip = replay.attach(Part::new(Model::Lv52511mn, 0)).unwrap();
    let mut words = Vec::new();
    let mut note = |event| {
        words.push(match event {
            Event::Start { .. } => "start".to_owned(),
            Event::Byte { value, refused, .. } if refused => format!("{value:02x}!"),
            Event::Byte {
                value, register, ..
            } => match register {
                Some(register) => format!("{register:02x}={value:02x}"),
                None => format!("{value:02x}"),
            },
            Event::End { ending, .. } => format!("{ending:02x?}"),
            Event::Unframed { clocks, .. } => format!("{clocks}?"),
            Event::Problem(problem) => format!("{:?}", problem.kind),
            _ => unreachable!(),
        });
    };
    let mut time_ns = 0;
    for levels in samples(protocol, first, script) {
        time_ns += 50;
        replay.sample(time_ns, levels, &mut note);
    }
    let intervals = replay.finish(time_ns, &mut note);
    Outcome {
        story: words.join(" "),
        chip,
        intervals,
    }
}

#[test]
fn two_wire_tells_padding_from_a_cut_and_from_a_blank_of_one() {
    let (start, head) = ("111111111 0", "10000000 0 00000110 0");
    for (tail, ending) in [
        ("", "Whole"),
        ("0000000", "Whole"),
        ("111", "Whole"),
        ("000 11", "Whole"),
        ("1010", "MidByte(04)"),
        ("11001000 1", "BlankOfOne(c8)"),
        ("00000000 1", "BlankOfOne(00)"),
        ("00001111 1 01010101 0", "BlankOfOne(0f)"),
    ] {
        let script = format!("{start} {head} {tail} {start} {head} {tail} _");
        let frame = format!("start 80 06 {ending}");
        let outcome = play(Protocol::TwoWire, [false; 3], &script);
        assert_eq!(outcome.story, format!("{frame} {frame}"), "{tail}");
    }
}

#[test]
fn frames_that_the_capture_cuts_off_are_marked() {
    let two_wire = "0110 0 111111111 0 10000000 0 00000110 0 00000101 0 10";
    assert_eq!(
        play(Protocol::TwoWire, [false; 3], two_wire).story,
        "5? start 80 06 06=05 CutOff"
    );
    let three_wire = "10000000 00000110 00000001] 1111 [10000000 000";
    let outcome = play(Protocol::ThreeWire, [false, false, true], three_wire);
    assert_eq!(outcome.story, "24? start 80 CutOff");
    assert_eq!(outcome.chip.duties()[0], 0);
}

#[test]
fn a_capture_that_begins_with_sda_low_has_no_start_there() {
    let script = "\\ 10000000 0 ] [ 10000000 0 00000110";
    let outcome = play(Protocol::I2c, [true, false, false], script);
    assert_eq!(outcome.story, "9? start 80 06 CutOff");
}

#[test]
fn both_lines_falling_at_once_are_a_start_only_after_a_stop() {
    let script = "\\ 10000000 0 ] \\ 10000000 0 ]";
    let outcome = play(Protocol::I2c, [true, true, false], script);
    assert_eq!(outcome.story, "9? start 80 Whole");
}

#[test]
fn a_chip_takes_only_what_the_capture_shows_acknowledged() {
    let script = "[10000000 1 00000110 0 00000001 0] [10000000 0 00000111 0 00000010 0 00000011 1]";
    let outcome = play(Protocol::I2c, [true, true, false], script);
    assert_eq!(
        outcome.story,
        "start 80! 06! 01! Whole start 80 07 07=02 03! Whole"
    );
    assert_eq!(outcome.chip.duties()[..3], [0, 2, 0]);
}

#[test]
fn a_master_code_and_the_last_byte_of_a_read_need_no_acknowledge() {
    let script = "[00001001 1 [11010001 0 01010101 1] [101]";
    assert_eq!(
        play(Protocol::I2c, [true, true, false], script).story,
        "start 09 Whole start d1 55 Whole start MidByte(03)"
    );
}

#[test]
fn only_a_read_may_stop_within_the_ninth_clock() {
    for (script, story) in [
        ("[11010001 0 01010101 ]", "start d1 55 Whole"),
        ("[11010001 0 01010101 [", "start d1 55 Whole"),
        ("[11010001 0 0101010 ]", "start d1 MidByte(07)"),
        ("[11010001 ]", "start d1 MidByte(08)"),
        (
            "[11010000 0 01010101 0 01010101 ]",
            "start d0 55 55 MidByte(08)",
        ),
    ] {
        assert_eq!(
            play(Protocol::I2c, [true, true, false], script).story,
            story
        );
    }
}

#[test]
fn timing_is_measured_and_left_to_the_caller_to_judge() {
    let outcome = play(Protocol::ThreeWire, [false; 3], "[1000_00000000]");
    assert_eq!(outcome.story, "start 80 MidByte(04)");
    let is_period = |it: &&Interval| it.rule == Timing::ClockPeriod;
    let periods = outcome.intervals.iter().filter(is_period);
    let periods: Vec<_> = periods
        .map(|it| (it.count, it.actual_ns, it.minimum_ns))
        .collect();
    assert_eq!(periods, [(1, 100, 200), (7, 700, 1_400)]);
}
