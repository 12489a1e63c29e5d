//! Judges and measures the firmware images. `.ci/firmware` and `.ci/bench` build them and call this.

mod bench;
mod image;
mod panics;
mod trace;

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bench"] => bench::run(None),
        ["bench", command] => bench::run(Some(command)),
        ["panics", rustdoc_json] => panics::check(Path::new(rustdoc_json)),
        _ => bail!("run .ci/bench or .ci/firmware"),
    }
}

/// What `command` prints, if it succeeds.
fn output_of(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("starting {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}
