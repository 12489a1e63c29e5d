//! RAM, and how the cost of a flush grows with the length of a chain.

use anyhow::{Result, bail, ensure};

use super::table::Row;
use crate::image::Image;

/// In the order in which the `ram` image reports them.
const DRIVERS: [(&str, Option<f64>); 5] = [
    ("LV5235V", None),
    ("LV5237JA", None),
    ("LV5239TA", Some(80.0)),
    ("LV52511MN", Some(80.0)),
    ("LV5230BG", Some(384.0)),
];

/// An LV5237JA's full frame on 2-wire: the start, the address, the register and nine duties.
const BITS_A_CHIP: u64 = 10 + 9 * (2 + 9);

pub fn ram_rows() -> Result<Vec<Row>> {
    let sizes = Image::open("ram")?.run(1)?.figures();
    ensure!(sizes.len() == DRIVERS.len(), "ram reported {sizes:?}");
    let rows = DRIVERS
        .into_iter()
        .zip(sizes)
        .map(|((chip, target), size)| {
            let row = Row::bytes(format!("RAM, {chip}"), size);
            target.into_iter().fold(row, Row::target)
        });
    Ok(rows.collect())
}

pub fn scaling_rows() -> Result<Vec<Row>> {
    let trace = Image::open("scaling")?.run(100)?;
    // Each measured flush lies between a pair of marks.
    let flushes: Vec<_> = trace
        .figures()
        .into_iter()
        .zip(trace.frames().into_iter().step_by(2))
        .collect();
    ensure!(flushes.len() == 4, "scaling stopped early");
    for (chips, flush) in &flushes {
        let bytes: usize = flush.writes.iter().map(|write| write.len() - 1).sum();
        ensure!(
            8 * bytes as u64 >= chips * BITS_A_CHIP,
            "{chips} chips got only {bytes} bytes"
        );
    }

    let [(fewest, shortest), .., (most, _)] = &flushes[..] else {
        bail!("scaling stopped early");
    };
    let each: Vec<_> = flushes
        .iter()
        .map(|(chips, flush)| flush.cycles / chips)
        .collect();
    let mut rows: Vec<_> = flushes
        .iter()
        .zip(&each)
        .map(|((chips, _), &cycles)| {
            Row::cycles(format!("Flush of {chips} LV5237JA, each chip"), cycles)
        })
        .collect();
    // Linear means that a chip costs no more in the longest chain than in the others. How much
    // padding the transfers happen to need moves that a little.
    let dearest = each.iter().rev().skip(1).copied().fold(0, u64::max);
    let longest = rows.pop().map(|row| row.target(1.02 * dearest as f64));
    rows.extend(longest);

    let deepest = flushes
        .iter()
        .map(|(_, flush)| flush.stack)
        .fold(0, u64::max);
    rows.push(Row::bytes(
        format!("Stack of a flush, {fewest} chips"),
        shortest.stack,
    ));
    rows.push(
        Row::bytes(format!("Stack of a flush, up to {most} chips"), deepest)
            .target(shortest.stack as f64),
    );
    Ok(rows)
}
