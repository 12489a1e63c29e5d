//! One simulated chip, and the report of each update to it.

use std::error::Error;
use std::time::Duration;

use lv52xx_sim::{Chip, Frame, Line, Model, Part, Pin, PinState, Protocol, Sim, Wires};

use crate::Outcome;
use crate::terminal::Terminal;

const TICK: Duration = Duration::from_millis(25);
const PAUSE: Duration = Duration::from_millis(200);
const BYTES_A_LINE: usize = 24;

pub struct Stage {
    pub sim: Sim,
    pub wires: Wires,
    pub chip: Chip,
    terminal: Terminal,
}

impl Stage {
    pub fn new(
        title: &str,
        model: Model,
        protocol: Protocol,
        straps: u8,
    ) -> Result<Self, Box<dyn Error>> {
        let sim = Sim::new();
        let wires = sim.wires(protocol);
        let chip = wires.attach(Part::new(model, straps))?;
        let mut terminal = Terminal::new();
        terminal.print(&format!("{title}\n{}", "-".repeat(title.len())));
        Ok(Self {
            sim,
            wires,
            chip,
            terminal,
        })
    }

    pub fn pin(&self, line: Line) -> Pin {
        self.wires.pin(line, PinState::Low)
    }

    /// A GPIO on RESET. It starts low, as under the pull-down of an LV5235V or an LV5230BG.
    pub fn reset_pin(&self) -> Pin {
        self.chip.reset_pin(PinState::Low)
    }

    /// Reports the traffic since the last report, and the light that it gave.
    pub fn show(&mut self, caption: &str) {
        self.play(caption, 0);
    }

    /// Like `show`, but lets the chip run for `millis` first.
    pub fn play(&mut self, caption: &str, millis: u32) {
        let frames = self.wires.frames();
        let bytes: usize = frames.iter().map(|frame| frame.bytes.len()).sum();
        let micros = self.wires.wire_time_ns() as f64 / 1000.0;
        self.terminal.print(&format!(
            "{caption}: {bytes} bytes, {micros:.1} us on the wire"
        ));
        for frame in &frames {
            self.terminal.print(&hex(frame));
        }
        self.sim.clear_logs();

        for _ in 0..u128::from(millis) / TICK.as_millis() {
            self.terminal.animate(&self.picture(), TICK);
            self.sim.advance(TICK);
        }
        self.terminal.animate(&self.picture(), PAUSE);
        self.terminal.print(&self.picture());
    }

    /// Fails if the simulator saw anything that the datasheet forbids.
    pub fn finish(mut self) -> Outcome {
        self.terminal.print("");
        let problems: Vec<_> = self
            .sim
            .problems()
            .iter()
            .map(ToString::to_string)
            .collect();
        if problems.is_empty() {
            Ok(())
        } else {
            Err(problems.join("; ").into())
        }
    }

    fn picture(&self) -> String {
        format!(
            "    {}",
            self.chip.draw(self.terminal.style).replace('\n', "\n    ")
        )
    }
}

fn hex(frame: &Frame) -> String {
    let line = |bytes: &[u8]| {
        bytes
            .iter()
            .map(|byte| format!(" {byte:02x}"))
            .collect::<String>()
    };
    let lines: Vec<_> = frame.bytes.chunks(BYTES_A_LINE).map(line).collect();
    format!("  >{}", lines.join("\n   "))
}
