//! The measurements of docs/performance.md.

mod boards;
mod expected;
mod footprint;
mod light;
mod matrix;
mod programs;
mod table;
#[cfg(feature = "wire-time")]
mod wire;

use std::fs;

use anyhow::{Context, Result, bail};
use table::Table;

use crate::image::Image;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/performance.md");
const BEGIN: &str = "<!-- Written by `.ci/bench record`. -->\n";
const END: &str = "<!-- End of the figures. -->";

pub fn run(arguments: &[&str]) -> Result<()> {
    match *arguments {
        ["images", filter] => println!("{}", programs::images(filter)?.join("\n")),
        ["programs", filter] => print!("{}", markdown(&programs::tables(filter)?)),
        ["wall"] => print!("{}", boards::walls()?),
        [] => drop(measure_all()?),
        ["record"] => {
            let (_, figures) = measure_all()?;
            let [before, _, after] = page()?;
            fs::write(PAGE, [&before, BEGIN, &figures, END, &after].concat())?;
        }
        ["check"] => {
            let (tables, _) = measure_all()?;
            let [_, recorded, _] = page()?;
            table::gate(&tables, &recorded)
                .context("if the change is meant, run `.ci/bench record`")?;
        }
        _ => bail!("{arguments:?} is not a command: see the top of .ci/bench"),
    }
    Ok(())
}

/// The page before, within and after its figures.
fn page() -> Result<[String; 3]> {
    let page = fs::read_to_string(PAGE)?;
    let (before, rest) = page.split_once(BEGIN).context("the page has no figures")?;
    let (figures, after) = rest.split_once(END).context("the figures have no end")?;
    Ok([before, figures, after].map(String::from))
}

fn markdown(tables: &[Table]) -> String {
    tables.iter().map(|table| format!("{table}\n")).collect()
}

/// Prints all tables, and returns them with that text.
fn measure_all() -> Result<(Vec<Table>, String)> {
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
    let text = format!("\nBuilt with {compiler}.\n\n{}", markdown(&tables));
    print!("{text}");
    Ok((tables, text))
}
