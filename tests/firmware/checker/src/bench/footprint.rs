//! RAM, and how the cost of a flush grows with the length of a chain.

use anyhow::{Result, ensure};

use super::table::{Figure, Row, Table};
use crate::image::Image;

/// In the order in which the `ram` image reports them.
const VALUES: [&str; 9] = [
    "`Lv5235v`",
    "`Lv5237ja`",
    "`Lv5239ta`",
    "`Lv52511mn`",
    "`Lv5230bg`",
    "`flush_async` of an LV52511MN on I²C",
    "`flush_async` of an LV5230BG",
    "`flush_async` of 56 LV52511MN on 2-wire SPI",
    "`flush_async` of those under a limit",
];

/// An LV5237JA's full frame on 2-wire: the start, the address, the register and nine duties.
const BITS_A_CHIP: u64 = 10 + 9 * (2 + 9);

/// `size_of` on the Cortex-M0+, of a driver without a bus or of a future on a stub bus.
pub fn ram() -> Result<Table> {
    let sizes = Image::open("ram")?.run(10)?.figures();
    ensure!(sizes.len() == VALUES.len(), "ram reported {sizes:?}");
    let row = |(value, size)| Row::new(value, [Figure::bytes(size)]);
    Ok(Table {
        headings: vec!["Driver or future", "RAM"],
        rows: VALUES.into_iter().zip(sizes).map(row).collect(),
    })
}

/// Every duty changes, and the flush is on 2-wire over the stub SPI. A chip costs less where a
/// transfer happens to need no padding. The stack is the deepest that a flush goes below its caller.
pub fn scaling() -> Result<Table> {
    let trace = Image::open("scaling")?.run(100)?;
    // Each measured flush lies between a pair of marks.
    let flushes = trace.frames().into_iter().step_by(2);
    let mut rows = Vec::new();
    for (chips, flush) in trace.figures().into_iter().zip(flushes) {
        let bytes: usize = flush.writes.iter().map(|write| write.len() - 1).sum();
        ensure!(
            8 * bytes as u64 >= chips * BITS_A_CHIP,
            "{chips} chips got only {bytes} bytes"
        );
        let cells = [
            Figure::cycles(flush.cycles / chips),
            Figure::bytes(flush.stack),
        ];
        rows.push(Row::new(format!("{chips} LV5237JA"), cells));
    }
    ensure!(rows.len() == 4, "scaling stopped early");
    let headings = vec!["Flush of a chain", "Cycles a chip", "Stack"];
    Ok(Table { headings, rows })
}
