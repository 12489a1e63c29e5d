//! The command line.

use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};
use lv52xx_sim::{Model, Protocol};

use crate::board::{MODELS, Naming};
use crate::time;

const EPILOGUE: &str = "\
Examples:
  lv52xx-decode capture.sr --bus 2-wire --chip lv52511mn
  lv52xx-decode capture.vcd --bus i2c --chip 40h=lv5235v --chip lv5230bg
  lv52xx-decode capture.csv --bus 3-wire --sclk D0 --sdata D1 --sden D2 --frames

Exits with 0 if all is well, 1 if the capture shows problems, and 2 if it cannot be read.

Files: the content tells the format. Byte-order marks, UTF-16, any line ends, semicolons or tabs,
decimal commas, titles, comments, empty rows, letter case and negative times make no difference.
A line or a header may have 1 MiB, an entry of a .sr file 4 GiB, and a capture 100 days.
A pipe is copied to a temporary file if it holds a .sr file, or if several channels have usual
names for one line, as the file is then read again to see which of them change.

CSV times may be ISO 8601, or have a unit in the title or in each cell. With no times, a CSV needs
a row for each sample and a rate. If a column may be the time but has no unit, the tool asks.
Vivado's ILA states no rate: give its clock as --sample-rate, and export one window. A bit of its
bus gpio[7:0] is named as in --sclk 'gpio[3]'. WaveForms' raw data has channel n in bit n.
VCD levels may be VHDL's. On I²C, z is high. A pulse of no length is ignored.
Unknown levels may lead a capture, and may end it on all lines.
It cannot read .sal, .logicdata, .dsl, .sr files of several devices, tables of decoded bytes or
analog CSV, and says what to export instead.";

/// The options that name SCLK, SDATA and SDEN.
pub const CHANNEL_OPTIONS: [&str; 3] = ["sclk", "sdata", "sden"];

#[derive(Debug)]
pub struct Options {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    pub bus: Protocol,
    pub chips: Vec<Naming>,
    pub channels: [Option<String>; 3],
    pub sample_rate_hz: Option<u64>,
    pub frames_only: bool,
}

impl Options {
    /// Exits with 2 if the arguments are wrong.
    pub fn from_command_line() -> Self {
        let mut matches = command().get_matches();
        let chips = matches.remove_many("chip").into_iter().flatten().collect();
        let path: Option<PathBuf> = matches.remove_one("capture");
        Self {
            path: path.filter(|path| path.as_os_str() != "-"),
            bus: matches.remove_one("bus").expect("clap requires it"),
            chips,
            channels: CHANNEL_OPTIONS.map(|option| matches.remove_one(option)),
            sample_rate_hz: matches.remove_one("sample-rate"),
            frames_only: matches.get_flag("frames"),
        }
    }
}

fn command() -> Command {
    let option = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    Command::new("lv52xx-decode")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Reads a logic analyser's capture, and says what the LED drivers did with it")
        .after_help(EPILOGUE)
        .arg_required_else_help(true)
        .args([
            Arg::new("capture")
                .value_name("CAPTURE")
                .help("PulseView's .sr, a VCD, or a CSV of levels; - is standard input")
                .required(true)
                .value_parser(value_parser!(PathBuf)),
            option("bus", "BUS", "i2c, 3-wire or 2-wire")
                .required(true)
                .value_parser(parse_bus),
            option(
                "chip",
                "[ADDRESS=]CHIP",
                "lv5235v, lv5237ja, lv5239ta, lv52511mn or lv5230bg: at a 7-bit address in hex,\n\
                 or else at every address that it can have. Repeat it for mixed chips. Give\n\
                 addresses to leave out other I²C devices",
            )
            .action(ArgAction::Append)
            .value_delimiter(',')
            .value_parser(parse_chip),
            option("sclk", "CHANNEL", "The clock, by its name or the number in it, if it has no usual name").alias("scl"),
            option("sdata", "CHANNEL", "The data, likewise").alias("sda"),
            option("sden", "CHANNEL", "The 3-wire enable, likewise"),
            option(
                "sample-rate",
                "RATE",
                "Such as 24MHz, in place of what the file says or its edges suggest. It is refused\n\
                 if two edges would be less than a sample apart",
            )
            .value_parser(parse_rate),
            Arg::new("frames")
                .long("frames")
                .help("Print only each frame's bytes, from the address byte on. A frame whose start the\ncapture missed is left out")
                .action(ArgAction::SetTrue),
        ])
}

fn parse_bus(text: &str) -> Result<Protocol, &'static str> {
    match text.to_lowercase().replace('-', "").as_str() {
        "i2c" | "i²c" => Ok(Protocol::I2c),
        "3wire" | "threewire" => Ok(Protocol::ThreeWire),
        "2wire" | "twowire" => Ok(Protocol::TwoWire),
        _ => Err("the buses are i2c, 3-wire and 2-wire"),
    }
}

fn parse_rate(text: &str) -> Result<u64, &'static str> {
    // A bare number could be Hz, kHz or MHz.
    let has_unit = time::quantity(text).is_some_and(|(_, unit)| !unit.is_empty());
    let rate_hz = time::parse_rate(text).filter(|_| has_unit);
    rate_hz.ok_or("give a rate with its unit, such as 24MHz")
}

fn parse_chip(text: &str) -> Result<Naming, &'static str> {
    let (address, name) = match text.split_once('=') {
        Some((address, name)) => (Some(parse_address(address)?), name),
        None => (None, text),
    };
    let is_named = |model: &Model| model.to_string().eq_ignore_ascii_case(name);
    let model = MODELS.into_iter().find(is_named).ok_or(
        "the chips are lv5235v, lv5237ja, lv5239ta, lv52511mn and lv5230bg; \
         name one by address as in 41h=lv5235v",
    )?;
    Ok(Naming { model, address })
}

fn parse_address(text: &str) -> Result<u8, &'static str> {
    let text = text.to_ascii_lowercase();
    let digits = text.strip_prefix("0x").or(text.strip_suffix('h'));
    // A bare number could be hex, decimal or a strap number.
    match digits.map(|digits| u8::from_str_radix(digits, 16)) {
        Some(Ok(address @ ..0x80)) => Ok(address),
        Some(Ok(_)) => Err("that is an address byte: halve it for the 7-bit address"),
        _ => Err("write the 7-bit address in hex, as in 41h=lv5235v or 0x41=lv5235v"),
    }
}
