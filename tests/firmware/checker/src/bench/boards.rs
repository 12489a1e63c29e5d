//! How well the Pico examples keep their wires busy.

use anyhow::{Context, Result, ensure};

use super::table::Row;
use crate::image::Image;
use crate::trace::Trace;

/// The start, then the address, the register and 24 duties as nine-bit words, for each chip.
const WALL_BITS: u64 = 56 * (10 + 9 * (2 + 24));
const WALL_CLOCK_PIN: u8 = 10;

pub fn wall_rows() -> Result<Vec<Row>> {
    Ok(vec![
        Row::percent("Wire in use, 56 chips, blocking", wire_share("wall")?).target(70.0),
        Row::percent("Wire in use, 56 chips, DMA", wire_share("dma_wall")?).target(85.0),
    ])
}

pub fn bit_bang_rows() -> Result<Vec<Row>> {
    let trace = Image::open("tour")?.run(80)?;
    let rate = |pin| clock_megahertz(&trace, pin);
    Ok(vec![
        Row::megahertz("Bit-banged clock, 3-wire", rate(6)?),
        Row::megahertz("Bit-banged clock, 2-wire", rate(14)?),
    ])
}

/// When the clock rose during the second flush, which is the first to carry only duties.
fn clocks(trace: &Trace, pin: u8) -> Result<(Vec<u64>, u64)> {
    let flushes = trace.flushes();
    let flush = flushes.get(1).context("there was no second flush")?;
    let rises: Vec<_> = trace
        .edges(pin, true)
        .filter(|at| flush.contains(at))
        .collect();
    ensure!(rises.len() > 1, "GP{pin} did not clock");
    Ok((rises, flush.end - flush.start))
}

fn wire_share(name: &str) -> Result<f64> {
    let (rises, nanos) = clocks(&Image::open(name)?.run(35)?, WALL_CLOCK_PIN)?;
    ensure!(
        rises.len() as u64 >= WALL_BITS,
        "{name} did not send a full frame"
    );
    let period = rises[1] - rises[0];
    ensure!(
        (200..=210).contains(&period),
        "{name} has a clock period of {period} ns"
    );
    Ok((WALL_BITS * period) as f64 / nanos as f64)
}

/// The mean over a whole frame, pauses between bytes included.
fn clock_megahertz(trace: &Trace, pin: u8) -> Result<f64> {
    let (rises, _) = clocks(trace, pin)?;
    let periods = rises.len() - 1;
    Ok(1e3 * periods as f64 / (rises[periods] - rises[0]) as f64)
}
