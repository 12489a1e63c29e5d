//! The Pico examples, from the emulator into the simulator. `.ci/firmware` builds their images.

mod by_eye;
#[path = "../../../../../examples/by_eye/eye.rs"]
#[expect(dead_code, reason = "the example uses the rest")]
mod eye;
mod i2c;
mod replay;
mod table;

use anyhow::{Result, ensure};
use lv52xx_checker::image::Image;
use lv52xx_checker::trace::{Event, Trace};
use lv52xx_sim::Model::{Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Protocol::{ThreeWire, TwoWire};
use replay::Wiring;

/// One step of an LV52511MN's current at 27 kΩ.
const LV52511MN_STEP_UA: f64 = 696e3 / 27.0 / 32.0;
/// Two steps of an LV5239TA at 68 kΩ, from the table for 30 kΩ.
const LV5239TA_LOWEST_UA: f64 = 6_400.0 * 30.0 / 68.0;
const LV5239TA_FIFTH_UA: f64 = 21_150.0 * 30.0 / 68.0;

fn run(image: &str, millis: u32) -> Result<Trace> {
    Image::open(image)?.run(millis)
}

fn check_wall(program: &str, trace: &Trace) -> Result<()> {
    Wiring::of(program, Lv52511mn, TwoWire)?.replay(trace, 3, |after| {
        after.shows_stripes(6.0 * LV52511MN_STEP_UA)
    })
}

/// Returns in how many frames a flush was dropped and its work done again.
fn check_race(trace: &Trace, wiring: Wiring, microamps: f64) -> Result<usize> {
    let mut dropped = 0;
    wiring.replay(trace, 64, |after| {
        dropped += usize::from(after.frame > 0 && after.wires.frames().len() > after.chips.len());
        after.shows_stripes(microamps)
    })?;
    Ok(dropped)
}

fn failure(check: Result<impl Sized>) -> String {
    format!("{:#}", check.err().expect("the check should fail"))
}

#[test]
fn the_tour_lights_every_chip_on_3_wire_and_2_wire() -> Result<()> {
    let trace = run("tour", 120)?;
    // The most that each can give up to 10 mA, from its datasheet.
    let rgb_chips = [
        (Lv5239ta, ThreeWire, LV5239TA_FIFTH_UA),
        (Lv5237ja, ThreeWire, 860.0 + 9.0 * 980.0),
        (Lv52511mn, TwoWire, 12.0 * LV52511MN_STEP_UA),
        (Lv5237ja, TwoWire, 860.0 + 9.0 * 980.0),
    ];
    for (model, protocol, microamps) in rgb_chips {
        let wiring = Wiring::of("tour", model, protocol)?;
        wiring.replay(&trace, 3, |after| after.shows_stripes(microamps))?;
    }
    Ok(())
}

#[test]
fn the_blocking_wall_shows_each_frame() -> Result<()> {
    check_wall("wall", &run("wall", 45)?)
}

#[test]
fn the_dma_wall_shows_each_frame() -> Result<()> {
    check_wall("dma_wall", &run("dma_wall", 45)?)
}

#[test]
fn a_flush_that_loses_its_race_does_no_harm() -> Result<()> {
    let trace = run("race", 800)?;
    let dropped = [
        check_race(
            &trace,
            Wiring::of("race", Lv5239ta, ThreeWire)?,
            LV5239TA_LOWEST_UA,
        )?,
        check_race(
            &trace,
            Wiring::of("race", Lv52511mn, TwoWire)?,
            LV52511MN_STEP_UA,
        )?,
    ];
    ensure!(
        dropped.iter().all(|count| (10..60).contains(count)),
        "not a fair race: {dropped:?}"
    );
    Ok(())
}

/// If this fails because embassy-rp has come to wait for the wire, `race` needs no `FinishOnDrop`.
#[test]
fn without_finish_on_drop_a_lost_race_breaks_three_wire() -> Result<()> {
    let trace = run("race_undrained", 800)?;
    let failure = failure(check_race(
        &trace,
        Wiring::of("race", Lv5239ta, ThreeWire)?,
        LV5239TA_LOWEST_UA,
    ));
    ensure!(
        failure.contains("Sden") || failure.contains("stray frame"),
        "{failure}"
    );
    Ok(())
}

#[test]
fn the_checks_notice_a_spoiled_trace() -> Result<()> {
    let trace = run("wall", 45)?;
    let second = trace.flushes()[1].clone();

    let mut too_fast = trace.clone();
    too_fast
        .0
        .iter_mut()
        .for_each(|(nanos, _)| *nanos -= *nanos / 10);
    assert!(failure(check_wall("wall", &too_fast)).contains("ClockPeriod"));

    let mut cut_short = trace.clone();
    let tail = second.end - 20_000..second.end;
    cut_short.0.retain(|(nanos, _)| !tail.contains(nanos));
    assert!(failure(check_wall("wall", &cut_short)).contains("at 77h shows"));

    let mut wrong_pin = trace;
    wrong_pin
        .0
        .retain(|(_, event)| !matches!(event, Event::Pin { pin: 11, .. }));
    assert!(failure(check_wall("wall", &wrong_pin)).contains("at 40h shows"));
    Ok(())
}
