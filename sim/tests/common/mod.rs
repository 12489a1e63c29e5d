//! A board with one chip, and ways to put literal bits on its wires.
#![allow(dead_code, reason = "each test file uses its own part of this")]

use std::time::Duration;

use embedded_hal::i2c::I2c as _;
use lv52xx_sim::{Chip, Line, Model, Part, ProblemKind, Protocol, Sim, Timing, Wires};

pub struct Bench {
    pub sim: Sim,
    pub wires: Wires,
    pub chip: Chip,
}

impl Bench {
    pub fn new(protocol: Protocol, model: Model, straps: u8) -> Self {
        Self::with(protocol, Part::new(model, straps))
    }

    pub fn with(protocol: Protocol, part: Part) -> Self {
        let sim = Sim::new();
        let wires = sim.wires(protocol);
        let chip = wires.attach(part).unwrap();
        Self { sim, wires, chip }
    }

    /// Waits, and then drives a line.
    pub fn step(&self, wait_ns: u64, line: Line, high: bool) {
        let time = self.sim.now_ns() + wait_ns;
        self.wires.set_level_at(time, line, high.into());
    }

    /// Clocks out ones and zeros at 5 MHz; `[` and `]` raise and lower SDEN.
    pub fn bits(&self, text: &str) {
        for symbol in text.chars().filter(|symbol| !symbol.is_whitespace()) {
            match symbol {
                '[' => self.step(1_000, Line::Sden, true),
                ']' => self.step(200, Line::Sden, false),
                '0' | '1' => {
                    self.step(0, Line::Sdata, symbol == '1');
                    self.step(100, Line::Sclk, true);
                    self.step(100, Line::Sclk, false);
                }
                _ => panic!("{symbol} is not a bit"),
            }
        }
    }

    /// Sends the chip a register and data, on whichever bus it has.
    pub fn write(&self, bytes: &[u8]) {
        let address = self.chip.id().address;
        let frame = |gap: &str| -> String {
            let all = [address << 1].into_iter().chain(bytes.iter().copied());
            all.fold(String::new(), |text, byte| format!("{text}{byte:08b}{gap}"))
        };
        match self.wires.protocol() {
            Protocol::I2c => self.wires.i2c(400_000).write(address, bytes).unwrap(),
            Protocol::ThreeWire => self.bits(&format!("[{}]", frame(""))),
            _ => self.bits(&format!("111111111 0 {}", frame("0"))),
        }
    }

    pub fn wait_ms(&self, ms: u64) {
        self.sim.advance(Duration::from_millis(ms));
    }

    pub fn latched(&self) -> Vec<(u8, u8)> {
        let writes = self.chip.writes();
        writes.iter().map(|it| (it.register, it.value)).collect()
    }

    pub fn problems(&self) -> Vec<ProblemKind> {
        self.sim.problems().iter().map(|it| it.kind).collect()
    }
}

pub fn too_short(rule: Timing, actual_ns: u64, minimum_ns: u64) -> ProblemKind {
    ProblemKind::Timing {
        rule,
        actual_ns,
        minimum_ns,
    }
}

/// A running LV5230BG with ring-tone sync off, full maximum duty, and a palette in eighths.
pub fn display(part: Part) -> (Bench, lv52xx_sim::Matrix) {
    let bench = Bench::with(Protocol::I2c, part);
    bench.write(&[0x00, 0x90]);
    bench.write(&[0x0D, 63]);
    bench.write(&[0x10, 7, 15, 23, 31, 39, 47, 63]);
    let matrix = bench.chip.matrix().unwrap();
    (bench, matrix)
}

pub fn lv5230bg() -> Part {
    Part::new(Model::Lv5230bg, 0)
}

/// The lit dots as (x, y, level), row by row.
pub fn lit(matrix: &lv52xx_sim::Matrix) -> Vec<(usize, usize, u8)> {
    let mut dots = Vec::new();
    for (y, row) in matrix.levels().into_iter().enumerate() {
        let all = row.into_iter().enumerate().map(|(x, level)| (x, y, level));
        dots.extend(all.filter(|&(_, _, level)| level > 0));
    }
    dots
}
