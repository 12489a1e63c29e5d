//! The Pico examples on I²C: with every chip there, with one missing, and with dropped flushes.

use std::ops::Range;

use anyhow::{Result, ensure};
use lv52xx_checker::image::Image;
use lv52xx_checker::trace::{Event, Trace};
use lv52xx_sim::Model::{Lv5230bg, Lv52511mn};
use lv52xx_sim::Protocol::I2c;

use crate::replay::Wiring;
use crate::{LV52511MN_STEP_UA, failure, run};

/// `i2c_race` holds this high while its last flush has failed.
const FAULT_PIN: u8 = 22;

/// Each absence is an address and a range of milliseconds, such as `0x40:0-20`.
fn run_without(image: &str, millis: u32, absences: &[&str]) -> Result<Trace> {
    let millis = millis.to_string();
    let mut options = vec!["--millis", &millis];
    options.extend(absences.iter().flat_map(|absence| ["--absent", absence]));
    Image::open(image)?.emulate(&options)
}

/// Returns the addresses that were missing in each frame.
fn check_tour(trace: &Trace) -> Result<Vec<Vec<u8>>> {
    let i2c = Wiring::of("tour", Lv5230bg, I2c)?;
    let mut missing = Vec::new();
    i2c.replay(trace, 3, |after| {
        missing.push(Vec::from_iter(after.missing.iter().copied()));
        let bar: Vec<_> = (0..7).map(|row| (after.frame, row)).collect();
        ensure!(
            after.lit_dots() == bar || after.missing.contains(&0x77),
            "the matrix shows {:?}",
            after.lit_dots()
        );
        // The LV5235V has steps of 640 µA at 33 kΩ.
        after.shows_stripes(15.0 * 640.0)
    })?;
    Ok(missing)
}

#[test]
fn the_tour_lights_both_chips_and_reports_nothing() -> Result<()> {
    let trace = run("tour", 80)?;
    assert!(check_tour(&trace)?.iter().all(Vec::is_empty));
    assert_eq!(trace.text(), "");
    Ok(())
}

#[test]
fn the_tour_reports_a_missing_chip_and_catches_up() -> Result<()> {
    // A frame takes a little over 30 ms. One chip starts late, and the other loses its supply.
    let trace = run_without("tour", 120, &["0x40:0-20", "0x77:20-85"])?;
    assert_eq!(check_tour(&trace)?, [&[0x40][..], &[0x77], &[0x77], &[]]);

    let text = trace.text();
    let expected = [
        ("LV5235V: no acknowledge", "0x40"),
        ("LV5230BG: no acknowledge", "0x77"),
        ("LV5235V: ", "answers again"),
        ("LV5230BG: ", "answers again"),
    ];
    assert_eq!(text.lines().count(), expected.len(), "{text}");
    for (line, (start, detail)) in text.lines().zip(expected) {
        assert!(line.starts_with(start) && line.contains(detail), "{text}");
    }
    Ok(())
}

/// Checks that `layout` names each dot's nibble. Returns how often the chip began to be missing.
fn check_bring_up(trace: &Trace) -> Result<usize> {
    const NIBBLES: usize = 2 * (0x100 - 0x17);
    let text = trace.text();
    let mut lines = text.lines().filter(|line| !line.starts_with("Press"));

    let (mut steps, mut notes) = (0, Vec::new());
    let (mut absences, mut was_missing) = (0, false);
    let mut i2c = Wiring::of("layout", Lv5230bg, I2c)?;
    i2c.explores = true;
    i2c.replay(trace, NIBBLES, |after| {
        let Some(line) = lines.next().filter(|_| steps < NIBBLES) else {
            return Ok(());
        };
        let is_missing = !after.missing.is_empty();
        let is_complaint = line.starts_with("no acknowledge") && line.contains("0x77");
        ensure!(is_complaint == is_missing, "it printed `{line}`");
        absences += usize::from(is_missing && !was_missing);
        was_missing = is_missing;
        steps += usize::from(!is_missing);
        notes.extend(after.lit_dots().into_iter().map(|dot| (dot, line.into())));
        Ok(())
    })?;

    // The simulated chip has nine bytes a row from 20h on, with the even column in the low nibble.
    let dots = (0..7).flat_map(|row| (0..17).map(move |column| (column, row)));
    let expected = dots.map(|(column, row)| {
        let (address, half) = (0x20 + 9 * row + column / 2, ["low", "high"][column % 2]);
        ((column, row), format!("{address:#04x}, {half} nibble"))
    });
    assert_eq!(notes, expected.collect::<Vec<_>>());
    Ok(absences)
}

#[test]
fn the_bring_up_names_the_nibble_of_each_dot() -> Result<()> {
    assert_eq!(check_bring_up(&run("layout", 100)?)?, 0);
    Ok(())
}

#[test]
fn the_bring_up_waits_for_a_missing_chip() -> Result<()> {
    // The second absence falls among the nibbles that light a dot.
    let trace = run_without("layout", 110, &["0x77:0-2", "0x77:16-18"])?;
    assert_eq!(check_bring_up(&trace)?, 2);
    Ok(())
}

#[test]
fn a_chip_whose_reset_is_not_driven_stays_in_reset() -> Result<()> {
    let without = |gpio, mut trace: Trace| {
        let is_reset = |event: &Event| matches!(event, Event::Pin { pin, .. } if *pin == gpio);
        trace.0.retain(|(_, event)| !is_reset(event));
        trace
    };
    let (tour, layout) = (run("tour", 80)?, run("layout", 100)?);
    for (failure, address) in [
        (failure(check_tour(&without(2, tour.clone()))), "77h"),
        (failure(check_tour(&without(3, tour))), "40h"),
        (failure(check_bring_up(&without(2, layout))), "77h"),
    ] {
        assert_eq!(failure, format!("no acknowledge from {address}"));
    }
    Ok(())
}

/// The level of `pin` at a time, if it started low.
fn is_high(trace: &Trace, pin: u8, nanos: u64) -> bool {
    let last_edge = |high| trace.edges(pin, high).take_while(|&at| at <= nanos).last();
    last_edge(true) > last_edge(false)
}

/// Checks each frame of `i2c_race`, and returns in how many a chip was missing.
fn check_race(trace: &Trace, frames: usize) -> Result<usize> {
    let flushes = trace.flushes();
    let mut faults = 0;
    Wiring::of("i2c_race", Lv52511mn, I2c)?.replay(trace, frames, |after| {
        let fault = is_high(trace, FAULT_PIN, flushes[after.frame].end);
        ensure!(
            fault != after.missing.is_empty(),
            "the fault pin is {fault}, with {:02X?} missing",
            after.missing
        );
        faults += usize::from(fault);
        after.ends_on_stripes(LV52511MN_STEP_UA)
    })?;
    Ok(faults)
}

#[test]
fn embassy_reports_a_missing_chip_and_catches_up() -> Result<()> {
    // A frame takes about 12 ms, and these early ones have time enough.
    let trace = run_without("i2c_race", 150, &["0x40:0-28", "0x41:62-98"])?;
    assert_eq!(check_race(&trace, 12)?, 2 + 3);
    Ok(())
}

#[test]
fn on_embassy_a_dropped_flush_heals() -> Result<()> {
    let trace = run("i2c_race", 1700)?;
    assert_eq!(check_race(&trace, 128)?, 0);

    // A frame that is left alone is a register and 24 duties to each chip.
    let was_disturbed = |flush: &&Range<u64>| {
        let lengths = trace.0.iter().filter_map(|(nanos, event)| match event {
            Event::I2c { bytes, .. } if flush.contains(nanos) => Some(bytes.len()),
            _ => None,
        });
        lengths.ne([25, 25])
    };
    let disturbed = trace.flushes()[1..128].iter().filter(was_disturbed).count();
    ensure!(
        (60..100).contains(&disturbed),
        "not a fair race: {disturbed}"
    );
    Ok(())
}

#[test]
fn on_embassy_chips_that_come_and_go_among_dropped_flushes_catch_up() -> Result<()> {
    let absences = [
        "0x40:700-800",
        "0x41:900-1000",
        "0x41:1150-1250",
        "0x40:1400-1500",
    ];
    let faults = check_race(&run_without("i2c_race", 1700, &absences)?, 128)?;
    // Each absence lasts for eight or nine frames.
    ensure!((30..=38).contains(&faults), "{faults} faults");
    Ok(())
}
