//! A linked Cortex-M0+ image: what it weighs, and what it does in the emulator.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use object::{Object, ObjectSection, ObjectSymbol};

use crate::output_of;
use crate::trace::Trace;

const EMULATOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../emulator/dist/main.js");

pub struct Image {
    path: PathBuf,
    elf: Vec<u8>,
}

impl Image {
    pub fn open(name: &str) -> Result<Self> {
        let folder = env::var("CARGO_TARGET_DIR").context("run .ci/bench or .ci/firmware")?;
        let path = PathBuf::from(folder)
            .join("thumbv6m-none-eabi/release")
            .join(name);
        let elf = fs::read(&path).with_context(|| format!("reading {}", path.display()))?;
        Ok(Self { path, elf })
    }

    /// Bytes of code, constants and initial values.
    pub fn flash(&self) -> Result<u64> {
        self.size_of(&[".text", ".rodata", ".data"])
    }

    /// The same, and the vector table: all but a board's boot loader.
    pub fn whole_flash(&self) -> Result<u64> {
        Ok(self.flash()? + self.size_of(&[".vector_table"])?)
    }

    fn size_of(&self, sections: &[&str]) -> Result<u64> {
        let file = object::File::parse(&*self.elf)?;
        let sections = sections
            .iter()
            .filter_map(|name| file.section_by_name(name));
        Ok(sections.map(|section| section.size()).sum())
    }

    /// Bytes of `memcpy` and its kin, which any real firmware holds already.
    pub fn memory_routines(&self) -> Result<u64> {
        let file = object::File::parse(&*self.elf)?;
        let is_routine = |name: &str| {
            ["memcpy", "memmove", "memset", "memcmp", "bcmp"].contains(&name)
                || name.starts_with("__aeabi_mem")
                || (name.contains("compiler_builtins") && name.contains("mem"))
        };
        // By address, as one routine may have several names.
        let sizes: BTreeMap<_, _> = file
            .symbols()
            .filter(|symbol| symbol.name().is_ok_and(is_routine))
            .map(|symbol| (symbol.address(), symbol.size()))
            .collect();
        Ok(sizes.values().sum())
    }

    /// Such as `rustc 1.85.0`.
    pub fn compiler(&self) -> Result<String> {
        let file = object::File::parse(&*self.elf)?;
        let notes = file
            .section_by_name(".comment")
            .context("the image has no notes")?;
        let notes = String::from_utf8_lossy(notes.data()?);
        let (_, rest) = notes
            .split_once("rustc version ")
            .context("no compiler is named")?;
        Ok(format!("rustc {}", rest.split(' ').next().unwrap_or(rest)))
    }

    pub fn disassemble(&self) -> Result<String> {
        output_of(
            Command::new("llvm-objdump")
                .args(["--disassemble", "--demangle"])
                .arg(&self.path),
        )
    }

    /// Runs the image for at most `millis` of emulated time.
    pub fn run(&self, millis: u32) -> Result<Trace> {
        self.emulate(&["--millis", &millis.to_string()])
    }

    /// Runs a benchmark until it has finished so many frames.
    pub fn run_frames(&self, frames: u32) -> Result<Trace> {
        self.emulate(&["--millis", "1000", "--marks", &(frames + 1).to_string()])
    }

    /// Runs the image with these options of the emulator.
    pub fn emulate(&self, options: &[&str]) -> Result<Trace> {
        output_of(
            Command::new("node")
                .arg(EMULATOR)
                .args(options)
                .arg(&self.path),
        )?
        .parse()
    }
}
