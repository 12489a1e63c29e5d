//! Each chip's check, watched under each reading.

mod watcher;

use std::sync::LazyLock;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use lv52xx_sim::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Reading::{FadeTakes256Steps, OscillatorRunsAtHalfSpeed};
use lv52xx_sim::{Fault, Layout, Model, Part, Protocol, Reading, Sim};
use watcher::{Watcher, is_dark};

use crate::bench::{WIRINGS, Wiring};
use crate::check::step::{ANYTHING_ELSE, Answer};
use crate::eye::Sight;

const README: &str = include_str!("../README.md");

/// A whole check, by default or under one reading.
struct Run {
    model: Model,
    reading: Option<Reading>,
    watcher: Watcher,
}

static RUNS: LazyLock<Vec<Run>> = LazyLock::new(|| WIRINGS.into_iter().flat_map(runs_of).collect());

/// The default first, and then each reading that the steps or the README know of.
fn runs_of(wiring: Wiring) -> Vec<Run> {
    let run = |reading: Option<Reading>| {
        let part = reading.into_iter().fold(wiring.part(), Part::reading);
        Run {
            model: wiring.model,
            reading,
            watcher: Watcher::of_whole_check(wiring, part),
        }
    };
    let mut runs = vec![run(None)];
    for &reading in Reading::ALL {
        let is_known = is_asked(&runs[0], reading) || is_left_open(wiring.model, reading);
        if is_known && reading.concerns(wiring.model, wiring.protocol) {
            runs.push(run(Some(reading)));
        }
    }
    runs
}

fn run_of(model: Model, reading: Option<Reading>) -> &'static Run {
    let is_it = |run: &&Run| (run.model, run.reading) == (model, reading);
    RUNS.iter().find(is_it).unwrap()
}

fn defaults() -> impl Iterator<Item = &'static Run> {
    RUNS.iter().filter(|run| run.reading.is_none())
}

fn wiring_of(model: Model) -> Wiring {
    WIRINGS.into_iter().find(|it| it.model == model).unwrap()
}

fn names(answer: &Answer, reading: Reading) -> bool {
    let name = format!("{reading:?}");
    answer.reading.split(" or ").any(|it| it == name)
}

fn is_asked(run: &Run, reading: Reading) -> bool {
    let mut answers = run.watcher.notes.iter().flat_map(|note| &note.answers);
    answers.any(|answer| names(answer, reading))
}

/// Whether the README's table has it as one that the eye cannot settle on this chip.
fn is_left_open(model: Model, reading: Reading) -> bool {
    let (_, table) = README.split_once("## What the eye cannot settle").unwrap();
    table
        .lines()
        .any(|row| match Vec::from_iter(row.split('|'))[..] {
            [_, readings, chips, ..] => {
                readings.contains(&format!("`{reading:?}`")) && chips.contains(&model.to_string())
            }
            _ => false,
        })
}

#[test]
fn each_step_gets_the_answer_that_names_the_reading_or_else_the_first() {
    for Run {
        model,
        reading,
        watcher,
    } in &*RUNS
    {
        for note in watcher.notes.iter().filter(|note| note.counts) {
            let is_named = |answer| reading.is_some_and(|reading| names(answer, reading));
            let expected = note.answers.iter().position(is_named).unwrap_or(0);
            let (step, seen) = (note.number, &note.seen);
            assert_eq!(
                note.given,
                Some(expected),
                "{model}, {reading:?}, step {step}: it {seen}"
            );
        }
    }
}

#[test]
fn the_steps_tell_each_reading_from_the_default_and_from_the_others() {
    for default in defaults() {
        let mut sheets = vec![default.watcher.departures()];
        for run in RUNS.iter().filter(|run| run.model == default.model) {
            if run.reading.is_some_and(|reading| is_asked(run, reading)) {
                let sheet = run.watcher.departures();
                assert!(!sheets.contains(&sheet), "{}, {:?}", run.model, run.reading);
                sheets.push(sheet);
            }
        }
        assert!(sheets.len() > 1, "the {} has no question", default.model);
    }
}

#[test]
fn each_answer_names_readings_of_its_chip() {
    for run in defaults() {
        let played = RUNS
            .iter()
            .filter(|it| it.model == run.model)
            .flat_map(|it| it.reading);
        let mut known = Vec::from_iter(played.map(|reading| format!("{reading:?}")));
        known.extend(["none", "another layout"].map(String::from));
        for note in &run.watcher.notes {
            let (first, others) = note.answers.split_first().unwrap();
            assert_eq!(first.reading, "default");
            for answer in others {
                assert_ne!(answer.way_round, "", "{}", answer.reading);
                for name in answer.reading.split(" or ") {
                    assert!(known.iter().any(|it| it == name), "{}: {name}", run.model);
                }
            }
        }
    }
}

#[test]
fn each_reading_is_either_asked_or_listed_as_open() {
    // `.ci/released` runs a renamed copy of this against later simulators, which have more readings.
    let is_current = env!("CARGO_PKG_NAME") == "lv52xx";
    for run in defaults() {
        for &reading in Reading::ALL {
            let protocols = [Protocol::I2c, Protocol::ThreeWire, Protocol::TwoWire];
            let concerns = protocols
                .into_iter()
                .any(|it| reading.concerns(run.model, it));
            let lists =
                u8::from(is_asked(run, reading)) + u8::from(is_left_open(run.model, reading));
            if is_current || lists > 0 {
                assert_eq!(lists, u8::from(concerns), "{}, {reading:?}", run.model);
            }
        }
    }
}

#[test]
fn no_step_counts_on_a_fade_of_fewer_than_256_steps_even_at_half_speed() {
    let wiring = wiring_of(Lv5235v);
    let both = [FadeTakes256Steps, OscillatorRunsAtHalfSpeed];
    let watcher =
        Watcher::of_whole_check(wiring, both.into_iter().fold(wiring.part(), Part::reading));
    let mut expected = both
        .map(|it| run_of(Lv5235v, Some(it)).watcher.departures())
        .concat();
    expected.sort();
    assert_eq!(watcher.departures(), expected);
}

#[test]
fn under_another_layout_only_the_border_gets_another_answer() {
    let wiring = wiring_of(Lv5230bg);
    for layout in [
        Layout::PRESUMED.flag_in_bit_0(),
        Layout::PRESUMED
            .bases(0x80, 0x40)
            .row_major(17)
            .high_nibble_first(),
        Layout::PRESUMED.bases(0x17, 0x5B).column_major(8),
        Layout::PRESUMED.bases(0x20, 0x60),
    ] {
        let watcher = Watcher::of_whole_check(wiring, wiring.part().layout(layout));
        let [(step, Some(given))] = watcher.departures()[..] else {
            panic!("{layout:?}: {:?}", watcher.departures());
        };
        assert_eq!(
            watcher.notes[usize::from(step) - 1].answers[given].light,
            ANYTHING_ELSE
        );
    }
}

#[test]
fn every_step_ends_dark() {
    for Run {
        model,
        reading,
        watcher,
    } in &*RUNS
    {
        assert!(
            watcher.notes.iter().all(|note| note.ends_dark),
            "{model}, {reading:?}"
        );
        watcher.bench.sim.delay().delay_ms(20_000);
        assert!(is_dark(&watcher.bench.chip), "{model}, {reading:?}");
    }
}

/// With 2 V LEDs on 5 V, or on the matrix 4.5 V, and the highest current that is specified.
#[test]
fn no_step_exceeds_a_rating() {
    for Run {
        model,
        reading,
        watcher,
    } in &*RUNS
    {
        let (most_ma, most_mw, volts, over_typical) = match model {
            Lv5235v => (50.0, 1_360.0, 3.0, 1.075),
            Lv5237ja => (100.0, 1_220.0, 3.0, 1.075),
            Lv5239ta => (50.0, 1_250.0, 3.0, 1.075),
            Lv52511mn => (30.0, 4_150.0, 3.0, 1.075),
            _ => (25.0, 1_150.0, 2.5, 1.11),
        };
        let [ma, total_ma] =
            [watcher.most_ua, watcher.most_total_ua].map(|it| it * over_typical / 1e3);
        assert!(ma <= most_ma, "{model}, {reading:?}: {ma} mA");
        assert!(
            total_ma * volts <= most_mw,
            "{model}, {reading:?}: {total_ma} mA"
        );
        assert!(
            *model == Lv5230bg || watcher.most_ua <= 15_000.0,
            "the README says 15 mA"
        );
    }
    for run in defaults() {
        assert_eq!(run.watcher.bench.sim.problems(), []);
    }
}

#[test]
fn a_check_fits_ten_minutes_and_a_plain_terminal() {
    const WORDS_A_MINUTE: f64 = 200.0;
    for wiring in WIRINGS {
        let lines = &run_of(wiring.model, None).watcher.lines;
        for line in lines {
            assert!(line.is_ascii() && line.len() <= 80, "{line}");
        }
        // Nobody reads the prompts anew each time.
        let read = lines.iter().filter(|line| !line.starts_with("Enter"));
        let words = read.flat_map(|line| line.split_whitespace()).count();
        let watching = run_of(wiring.model, None).watcher.last_look_ns as f64 / 60e9;
        let minutes = watching + words as f64 / WORDS_A_MINUTE;
        println!("{}: {watching:.1} min and {words} words", wiring.model);
        assert!(minutes <= 10.0, "{}: {minutes:.1} minutes", wiring.model);
    }
}

#[test]
fn the_readme_quotes_a_step_as_it_is_printed() {
    let (_, rest) = README.split_once("```text\n").unwrap();
    let (quote, _) = rest.split_once("```").unwrap();
    assert!(
        run_of(Lv5235v, None)
            .watcher
            .lines
            .join("\n")
            .contains(quote)
    );
}

#[test]
fn a_step_can_be_skipped_and_repeated() {
    let wiring = wiring_of(Lv52511mn);
    let mut watcher = Watcher::new(
        wiring,
        wiring
            .part()
            .reading(Reading::GroupDutyOutranksSingleDuties),
    );
    watcher.keys.extend(b"S\nr");
    watcher.watch().unwrap();
    let shown = watcher.notes.iter().map(|note| (note.number, note.given));
    assert_eq!(Vec::from_iter(shown), [(2, Some(1)); 2]);
}

#[test]
fn a_failure_stops_the_check_with_the_chip_dark() {
    let wiring = wiring_of(Lv5235v);
    let mut watcher = Watcher::new(wiring, wiring.part());
    // Two edges of RESET, 39 registers and duty 64 get through, and duty 255 does not.
    watcher.bench.sim.fail_call(42, Fault::BEFORE);
    let error = watcher.watch().unwrap_err().to_string();
    assert!(error.ends_with("switch the chip off."), "{error}");
    assert!(Sight::of(&watcher.bench.chip.history()).is("blinks once"));
    assert!(is_dark(&watcher.bench.chip));
}

#[test]
fn the_eye_misses_what_is_slight_or_brief() {
    let sight = |duties_and_millis: &[(u8, u32)]| {
        let sim = Sim::new();
        let wires = sim.wires(Protocol::I2c);
        let chip = wires.attach(Part::new(Lv52511mn, 0)).unwrap();
        for &(duty, millis) in duties_and_millis.iter().chain(&[(0, 0)]) {
            wires.i2c(400_000).write(0x40, &[0x06, duty]).unwrap();
            sim.delay().delay_ms(millis);
        }
        Sight::of(&chip.history()).to_string()
    };
    assert_eq!(sight(&[(100, 1_000), (125, 1_000)]), "blinks once");
    assert_eq!(
        sight(&[(100, 1_000), (255, 8), (100, 1_000)]),
        "blinks once"
    );
    assert_eq!(
        sight(&[(100, 1_000), (150, 1_000)]),
        "snaps on, snaps brighter, snaps off"
    );
}
