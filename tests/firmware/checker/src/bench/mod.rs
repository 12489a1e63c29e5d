//! The measurements of docs/performance.md.

mod boards;
mod compare;
mod footprint;
mod optimum;
mod rig;
mod table;
mod wire;

use std::fs;

use anyhow::{Context, Result, bail};
use table::Row;

use crate::image::Image;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/performance.md");
const BEGIN: &str = "<!-- Written by `.ci/bench record`. -->\n";
const END: &str = "<!-- End of the figures. -->";

pub fn run(command: Option<&str>) -> Result<()> {
    let rows = match command {
        Some("compare") => compare::rows()?,
        Some("wall") => boards::wall_rows()?,
        None | Some("record" | "check") => all_rows()?,
        Some(other) => bail!("`{other}` is not a command: see the top of .ci/bench"),
    };
    let compiler = Image::open("compare_lv52xx")?.compiler()?;
    let table = format!("\nBuilt with {compiler}.\n\n{}\n", table::markdown(&rows));
    print!("{table}");

    if let Some(command @ ("record" | "check")) = command {
        let page = fs::read_to_string(PAGE)?;
        let (before, rest) = page.split_once(BEGIN).context("the page has no table")?;
        let (recorded, after) = rest.split_once(END).context("the table has no end")?;
        if command == "record" {
            fs::write(PAGE, [before, BEGIN, &table, END, after].concat())?;
        } else {
            table::gate(&rows, recorded)
                .context("if the change is meant, run `.ci/bench record`")?;
        }
    }
    Ok(())
}

fn all_rows() -> Result<Vec<Row>> {
    let parts = [
        wire::rows()?,
        compare::rows()?,
        boards::wall_rows()?,
        boards::bit_bang_rows()?,
        footprint::ram_rows()?,
        footprint::scaling_rows()?,
    ];
    Ok(parts.into_iter().flatten().collect())
}
