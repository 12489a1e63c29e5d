//! Judges and measures the firmware images. `.ci/firmware` and `.ci/bench` build them and call this.

mod bench;
mod image;
mod trace;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("compare") => bench::compare::print(),
        _ => bail!("usage: lv52xx-checker compare"),
    }
}
