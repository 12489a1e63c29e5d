//! How well the Pico examples keep their wires busy.

use anyhow::{Context, Result, ensure};
use lv52xx_sim::{Line, Protocol, Sim};

use super::light::{CHIPS, Stage, attach_wall, shift, stripes};
use super::table::{Figure, Row, Table};
use crate::image::Image;
use crate::trace::{Event, Trace};

/// The start, then the address, the register and 24 duties as nine-bit words, for each chip.
const WALL_BITS: u64 = CHIPS as u64 * (10 + 9 * (2 + 24));
const WALL_CLOCK_PIN: u8 = 10;
const WALL_DATA_PIN: u8 = 11;
/// The first frame sends every register, and is not timed.
const WALL_FRAMES: usize = 4;

pub fn walls() -> Result<Table> {
    let by_one = |frame| frame;
    let rows = vec![
        wall("wall", "blocking", Stage::Plain, by_one)?,
        wall("dma_wall", "with DMA", Stage::Plain, by_one)?,
        wall(
            "dma_limited",
            "with DMA, dimmed and limited",
            Stage::Dimmed(4),
            shift,
        )?,
    ];
    let headings = &[
        "56 chips on an RP2040",
        "Frames a second",
        "Of the wire's limit",
    ];
    Ok(Table { headings, rows })
}

pub fn bit_banging() -> Result<Table> {
    let trace = Image::open("tour")?.run(80)?;
    let rate = |pin| clock_megahertz(&trace, pin).map(Figure::megahertz);
    Ok(Table {
        headings: &["Bit-banged on an RP2040", "Clock"],
        rows: vec![
            Row::new("3-wire", [rate(6)?]),
            Row::new("2-wire", [rate(14)?]),
        ],
    })
}

/// When the clock rose during the second flush, which is the first to carry only duties.
fn clocks(trace: &Trace, pin: u8) -> Result<Vec<u64>> {
    let flushes = trace.flushes();
    let flush = flushes.get(1).context("there was no second flush")?;
    let rises: Vec<_> = trace
        .edges(pin, true)
        .filter(|at| flush.contains(at))
        .collect();
    ensure!(rises.len() > 1, "GP{pin} did not clock");
    Ok(rises)
}

fn wall(name: &str, what: &str, stage: Stage, shift: fn(usize) -> usize) -> Result<Row> {
    let trace = Image::open(name)?.run(100)?;
    let nanos = slowest_frame(&trace, stage, shift).with_context(|| format!("in {name}"))? as f64;
    let rises = clocks(&trace, WALL_CLOCK_PIN)?;
    let period = rises[1] - rises[0];
    ensure!(
        (200..=210).contains(&period),
        "{name} has a clock period of {period} ns"
    );
    let share = (WALL_BITS * period) as f64 / nanos;
    let cells = [Figure::per_second(1e9 / nanos), Figure::percent(share)];
    Ok(Row::new(format!("`{name}`: {what}"), cells))
}

/// Plays the wall's pins into simulated chips, which must show each frame by the time that it ends.
fn slowest_frame(trace: &Trace, stage: Stage, shift: fn(usize) -> usize) -> Result<u64> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    let chips = attach_wall(&wires, CHIPS)?;
    let frames = trace.flushes();
    let frames = frames.get(..WALL_FRAMES).context("too few frames")?;
    let mut events = trace.0.iter().peekable();
    for (number, frame) in frames.iter().enumerate() {
        while let Some((nanos, event)) = events.next_if(|(nanos, _)| *nanos <= frame.end) {
            let (line, high) = match *event {
                Event::Pin {
                    pin: WALL_CLOCK_PIN,
                    high,
                } => (Line::Sclk, high),
                Event::Pin {
                    pin: WALL_DATA_PIN,
                    high,
                } => (Line::Sdata, high),
                _ => continue,
            };
            wires.set_level_at(*nanos, line, high.into());
        }
        let verdict = stage.check(&chips, &stripes(shift(number)));
        verdict.with_context(|| format!("in frame {number}"))?;
    }
    ensure!(sim.problems().is_empty(), "{:?}", sim.problems());
    Ok(frames[1..]
        .iter()
        .map(|frame| frame.end - frame.start)
        .fold(0, u64::max))
}

/// The mean over a whole frame, pauses between bytes included.
fn clock_megahertz(trace: &Trace, pin: u8) -> Result<f64> {
    let rises = clocks(trace, pin)?;
    let periods = rises.len() - 1;
    Ok(1e3 * periods as f64 / (rises[periods] - rises[0]) as f64)
}
