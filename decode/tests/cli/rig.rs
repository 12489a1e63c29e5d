//! Traffic for the wires, and a way to run the tool.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::{Mode, SpiBus};
use lv52xx_sim::{Line, MODE_0, Model, Part, PinState, Protocol, Sim, Wires};

use crate::analyser::Capture;

pub const RATE_HZ: u64 = 24_000_000;

#[derive(Debug, PartialEq)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    /// Without the name of the program and of the file.
    pub message: String,
}

pub fn run(file: impl AsRef<[u8]>, arguments: &str) -> Run {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let name = format!(
        "{}-{}",
        std::process::id(),
        NEXT.fetch_add(1, Ordering::Relaxed)
    );
    let path = format!("{}/capture-{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, file).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lv52xx-decode"));
    let output = command
        .arg(&path)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    std::fs::remove_file(&path).unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    Run {
        code: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        message: message.replace(&format!("lv52xx-decode: {path}: "), ""),
    }
}

/// What the tool says of I²C frames in a pipe, and its exit code.
pub fn piped(path: &str, file: &[u8]) -> (String, Option<i32>) {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_lv52xx-decode"))
        .args([path, "--bus", "i2c", "--frames"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    tool.stdin.take().unwrap().write_all(file).unwrap();
    let output = tool.wait_with_output().unwrap();
    let said = [output.stdout, output.stderr].concat();
    (String::from_utf8(said).unwrap(), output.status.code())
}

pub fn bus_option(bus: Protocol) -> String {
    format!("--bus {}", bus.to_string().replace('²', "2"))
}

/// Runs the tool on the wires, sampled at 24 MS/s.
pub fn decode(wires: &Wires, arguments: &str) -> Run {
    let arguments = format!("{} {arguments}", bus_option(wires.protocol()));
    run(
        Capture::of(wires, RATE_HZ).session(1 << 20),
        arguments.trim_end(),
    )
}

impl Run {
    /// Looks for words, however they are spaced or wrapped.
    pub fn says(&self, text: &str) -> bool {
        let words = self.out.split_whitespace().collect::<Vec<_>>();
        words.join(" ").contains(text)
    }

    #[track_caller]
    pub fn assert_says(&self, texts: &[&str]) {
        for text in texts {
            assert!(
                self.says(text),
                "no {text:?} in\n{}{}",
                self.out,
                self.message
            );
        }
    }

    /// The title of each.
    pub fn problems(&self) -> Vec<&str> {
        let (_, section) = self.out.split_once("\nProblems\n").unwrap_or_default();
        let is_title = |line: &&str| !line.starts_with("    ") && *line != "  None.";
        section.lines().filter(is_title).map(str::trim).collect()
    }

    /// Checks the exit code, and that each problem begins as expected and has a cause.
    #[track_caller]
    pub fn assert_problems(&self, expected: &[&str]) {
        let (_, section) = self.out.split_once("\nProblems\n").expect(&self.message);
        let titles = self.problems();
        let begins = |(title, start): (&&str, &&str)| title.starts_with(start);
        let is_right = titles.len() == expected.len() && titles.iter().zip(expected).all(begins);
        assert!(is_right, "expected {expected:?} in\n{}", self.out);
        assert_eq!(section.matches("Likely cause: ").count(), expected.len());
        assert_eq!(self.code, Some((!expected.is_empty()).into()));
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.message.contains(cause), "no {cause:?} in {self:?}");
        assert_eq!(self.code, Some(2));
    }
}

/// Writes to an I²C bus on which there are these chips.
pub fn i2c(hz: u32, chips: &[(Model, u8)], frames: &[(u8, &[u8])]) -> Wires {
    let wires = Sim::new().wires(Protocol::I2c);
    for &(model, straps) in chips {
        wires.attach(Part::new(model, straps)).unwrap();
    }
    for &(address, bytes) in frames {
        // A missing acknowledge is for the tool to find.
        let _ = wires.i2c(hz).write(address, bytes);
    }
    wires
}

/// Frames with the datasheet's times around SDEN, which is `active` during each.
pub fn spi(hz: u32, mode: Mode, active: PinState, frames: &[&[u8]]) -> Wires {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::ThreeWire);
    let (mut spi, mut sden) = (wires.spi(hz, mode), wires.pin(Line::Sden, !active));
    for frame in frames {
        sden.set_state(active).unwrap();
        sim.delay().delay_ns(100);
        spi.write(frame).unwrap();
        sim.delay().delay_ns(200);
        sden.set_state(!active).unwrap();
        sim.delay().delay_ns(1_000);
    }
    wires
}

pub fn three_wire(frames: &[&[u8]]) -> Wires {
    spi(5_000_000, MODE_0, PinState::High, frames)
}

/// The bits of a 2-wire frame.
pub fn framed(bytes: &[u8]) -> String {
    let words: Vec<_> = bytes.iter().map(|byte| format!("{byte:08b} 0 ")).collect();
    format!("111111111 0 {}", words.concat())
}

/// Clocks out ones and zeros at 2 MHz; `[` and `]` raise and lower SDEN.
pub fn bits(bus: Protocol, script: &str) -> Wires {
    let wires = Sim::new().wires(bus);
    for (nth, symbol) in (0..).zip(script.replace(' ', "").chars()) {
        let set = |ns: u64, line, high: bool| wires.set_level_at(500 * nth + ns, line, high.into());
        if let '[' | ']' = symbol {
            set(250, Line::Sden, symbol == '[');
        } else {
            set(0, Line::Sdata, symbol == '1');
            set(250, Line::Sclk, true);
            set(500, Line::Sclk, false);
        }
    }
    wires
}
