//! The measurements of docs/performance.md.

mod boards;
mod expected;
mod footprint;
mod light;
mod matrix;
mod page;
mod programs;
mod table;
#[cfg(feature = "wire-time")]
mod wire;

use std::fs;

use anyhow::{Context, Result, bail};
use table::Table;

use crate::image::Image;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/performance.md");

pub fn run(arguments: &[&str]) -> Result<()> {
    match *arguments {
        ["images", filter] => println!("{}", programs::images(filter)?.join("\n")),
        ["programs", filter] => print(&programs::tables(filter)?),
        ["wall-images"] => println!("{}", boards::wall_images().join("\n")),
        ["wall"] => print(&[boards::walls()?]),
        [] => drop(measure_all()?),
        ["record"] => {
            let (compiler, tables) = measure_all()?;
            let page = page::record(&fs::read_to_string(PAGE)?, &compiler, &tables)?;
            fs::write(PAGE, page)?;
        }
        ["check"] => {
            let (_, tables) = measure_all()?;
            table::gate(&tables, &fs::read_to_string(PAGE)?)
                .context("if the change is meant, run `.ci/bench record`")?;
        }
        _ => bail!("{arguments:?} is not a command: see the top of .ci/bench"),
    }
    Ok(())
}

fn print(tables: &[Table]) {
    tables.iter().for_each(|table| println!("{table}"));
}

/// Prints the compiler's name and all tables, and returns them.
fn measure_all() -> Result<(String, Vec<Table>)> {
    let mut tables = programs::tables("")?;
    tables.extend([
        boards::walls()?,
        boards::bit_banging()?,
        footprint::ram()?,
        footprint::scaling()?,
        #[cfg(feature = "wire-time")]
        wire::table()?,
    ]);
    let compiler = Image::open("empty")?.compiler()?;
    println!("\nBuilt with {compiler}.\n");
    print(&tables);
    Ok((compiler, tables))
}
