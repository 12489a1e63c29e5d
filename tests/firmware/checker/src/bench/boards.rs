//! How well the Pico examples keep their wires busy.
//!
//! The SPIs are in mode 3, in which the emulated RP2040 leaves no gap between bytes that are ready
//! in time. rp2040-hal's blocking `write` waits for each byte before it sends the next, and that gap
//! counts against the blocking wall.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use lv52xx_sim::{Line, Wires};

use super::light::Stage::{self, Dimmed, Plain, Steady};
use super::light::{CHIPS, LEDS, Wall, shift, stripes};
use super::table::{Figure, Row, Table};
use crate::image::Image;
use crate::trace::{Event, Trace};

/// The pins of SCLK and SDATA.
type Bus = [u8; 2];
const SPI0: Bus = [18, 19];
const SPI1: Bus = [10, 11];

/// The first frame sends every register, and is not timed.
const WALL_FRAMES: usize = 4;

/// The image, what it does, and its buses in the order of their LEDs.
type Example = (&'static str, &'static str, Stage, &'static [Bus]);

#[rustfmt::skip]
const WALLS: [Example; 5] = [
    ("wall", "56 chips, blocking", Plain, &[SPI1]),
    ("dma_wall", "with DMA", Plain, &[SPI1]),
    ("dma_limited", "with DMA, dimmed and limited", Dimmed(4), &[SPI1]),
    ("dma_steady", "with steady dimming", Steady(4), &[SPI1]),
    ("dma_two_buses", "112 chips, one `Supply`", Steady(8), &[SPI1, SPI0]),
];

/// One frame, from its first setter to the return of its flush.
struct Timing {
    nanos: u64,
    /// On its busiest bus, without the padding to whole bytes.
    bits: u64,
}

pub fn wall_images() -> Vec<&'static str> {
    WALLS.iter().map(|wall| wall.0).collect()
}

pub fn walls() -> Result<Table> {
    let row = |example: Example| wall(example).with_context(|| format!("in {}", example.0));
    Ok(Table {
        headings: vec!["On an RP2040", "Frames a second", "The wire's limit"],
        rows: WALLS.into_iter().map(row).collect::<Result<_>>()?,
    })
}

pub fn bit_banging() -> Result<Table> {
    let trace = Image::open("tour")?.run(80)?;
    let rate = |pin| clock_megahertz(&trace, pin).map(Figure::megahertz);
    Ok(Table {
        headings: vec!["Bit-banged on an RP2040", "Clock"],
        rows: vec![
            Row::new("3-wire", [rate(6)?]),
            Row::new("2-wire", [rate(14)?]),
        ],
    })
}

/// When the clock rose during the second flush, which is the first that does not set the chips up.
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

/// The wire's limit is the rate at which the slowest frame's own bits could be sent with no pause.
fn wall((name, what, stage, buses): Example) -> Result<Row> {
    let trace = Image::open(name)?.run(30 + 30 * buses.len() as u32)?;
    let timings = play(&trace, stage, buses)?;
    let slowest = timings[1..].iter().max_by_key(|timing| timing.nanos);
    let Timing { nanos, bits } = slowest.context("too few frames")?;
    let rises = clocks(&trace, buses[0][0])?;
    let period = rises[1] - rises[0];
    ensure!(
        (200..=210).contains(&period),
        "the clock's period is {period} ns"
    );
    let cells = [*nanos, bits * period].map(|nanos| Figure::per_second(1e9 / nanos as f64));
    Ok(Row::new(format!("`{name}`: {what}"), cells))
}

/// Plays the pins into simulated chips, which must show each frame by the time that it ends.
fn play(trace: &Trace, stage: Stage, buses: &[Bus]) -> Result<Vec<Timing>> {
    let wall = Wall::new(buses.len(), CHIPS)?;
    let frames = trace.flushes();
    let frames = frames.get(..WALL_FRAMES).context("too few frames")?;
    let mut events = trace.0.iter().peekable();
    let mut timings = Vec::new();
    for (number, &Range { start, end }) in frames.iter().enumerate() {
        wall.begin_frame();
        while let Some((nanos, event)) = events.next_if(|(nanos, _)| *nanos <= end) {
            for (&bus, wires) in buses.iter().zip(&wall.buses) {
                drive(wires, bus, *nanos, event);
            }
        }
        // Dimmed stripes must move further for every duty to change.
        let moved = match stage {
            Plain => number,
            _ => shift(number),
        };
        let verdict = wall.check(stage, &stripes(moved, buses.len() * LEDS));
        verdict.with_context(|| format!("in frame {number}"))?;

        let bits = |wires: &Wires| wires.frames().iter().map(|frame| frame.clocks).sum();
        timings.push(Timing {
            nanos: end - start,
            bits: wall.buses.iter().map(bits).fold(0, u64::max),
        });
    }
    Ok(timings)
}

fn drive(wires: &Wires, [sclk, sdata]: Bus, nanos: u64, event: &Event) {
    match *event {
        Event::Pin { pin, high } if pin == sclk => {
            wires.set_level_at(nanos, Line::Sclk, high.into())
        }
        Event::Pin { pin, high } if pin == sdata => {
            wires.set_level_at(nanos, Line::Sdata, high.into())
        }
        _ => {}
    }
}

/// The mean over a whole frame of `tour`, pauses between bytes included.
fn clock_megahertz(trace: &Trace, pin: u8) -> Result<f64> {
    let rises = clocks(trace, pin)?;
    let periods = rises.len() - 1;
    Ok(1e3 * periods as f64 / (rises[periods] - rises[0]) as f64)
}
