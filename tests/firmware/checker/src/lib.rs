//! Runs the firmware images in the emulator, and judges and measures what they do.

pub mod bench;
pub mod image;
pub mod panics;
pub mod trace;

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// What `command` prints, if it succeeds.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("starting {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}
