//! Rehearses the check by eye on a simulated chip. README.md in this folder explains the check.
//!
//! ```sh
//! cargo run --example by_eye -- lv5235v                     # the default
//! cargo run --example by_eye -- lv5235v FadeTakes256Steps   # a chip that follows other readings
//! ```

mod bench;
mod check;
mod eye;
mod judge;
mod screen;
#[path = "../terminal/mod.rs"]
mod terminal;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::process::ExitCode;

use bench::{Bench, WIRINGS};
use lv52xx_sim::Reading;
use screen::Screen;
use terminal::Terminal;

fn main() -> ExitCode {
    let bench = bench_for(std::env::args().skip(1));
    match bench.and_then(|bench| bench.check(&mut Screen::new(&bench, Terminal::new()))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// The arguments are a chip, and then its readings.
fn bench_for(mut arguments: impl Iterator<Item = String>) -> Result<Bench, Box<dyn Error>> {
    let chip = arguments.next().unwrap_or_else(|| "lv5235v".into());
    let wiring = choose("CHIP", &chip, &WIRINGS, |it| it.model.to_string())?;
    let mut readings = Reading::ALL.to_vec();
    readings.retain(|it| it.concerns(wiring.model, wiring.protocol));
    let mut part = wiring.part();
    for name in arguments {
        part = part.reading(choose("READING", &name, &readings, |it| format!("{it:?}"))?);
    }
    Ok(Bench::new(wiring, part)?)
}

fn choose<T: Copy>(
    what: &str,
    given: &str,
    all: &[T],
    name: fn(&T) -> String,
) -> Result<T, String> {
    let found = all.iter().find(|it| name(it).eq_ignore_ascii_case(given));
    found.copied().ok_or_else(|| {
        let names = Vec::from_iter(all.iter().map(name)).join("\n  ");
        format!(
            "usage: by_eye [CHIP [READING...]]\n{what} cannot be {given}, but one of:\n  {names}"
        )
    })
}
