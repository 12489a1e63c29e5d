//! The viewer at a terminal, with a simulated chip in place of a real one.

use std::fmt::Arguments;
use std::io;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use lv52xx_sim::Style;

use crate::bench::Bench;
use crate::check::Viewer;
use crate::check::step::Step;
use crate::judge::Judge;
use crate::terminal::Terminal;

/// An LED is sampled this often, as one step changes it faster than frames come.
const TICK_NS: u32 = 250_000;
const FRAME_NS: u32 = 50_000_000;

pub struct Screen<'a> {
    bench: &'a Bench,
    terminal: Terminal,
    judge: Judge,
    /// How much of the next frame has passed, and R1's share of its mean current so far.
    frame: (u32, f64),
}

impl<'a> Screen<'a> {
    pub fn new(bench: &'a Bench, terminal: Terminal) -> Self {
        Self {
            bench,
            terminal,
            judge: Judge::default(),
            frame: (0, 0.0),
        }
    }

    fn is_animated(&self) -> bool {
        self.terminal.style == Style::TrueColor
    }

    /// The matrix, or a bar whose length goes with the LED's lightness.
    fn draw(&self, microamps: f64) -> String {
        let chip = &self.bench.chip;
        if chip.matrix().is_some() {
            return chip.draw(Style::TrueColor);
        }
        let cells = (16.0 * (microamps / 1_000.0).sqrt()).round() as usize;
        format!("  R1 \x1b[31m{}\x1b[0m", "█".repeat(cells))
    }
}

impl DelayNs for Screen<'_> {
    fn delay_ns(&mut self, mut ns: u32) {
        let longest_tick = self.bench.chip.matrix().map_or(TICK_NS, |_| FRAME_NS);
        while self.is_animated() && ns > 0 {
            let tick = ns.min(longest_tick);
            let microamps = self.bench.chip.outputs()[0].average_ua;
            self.bench.sim.advance(Duration::from_nanos(tick.into()));
            ns -= tick;
            self.frame.0 += tick;
            self.frame.1 += microamps * f64::from(tick) / f64::from(FRAME_NS);
            if self.frame.0 >= FRAME_NS {
                let (passed, mean) = std::mem::take(&mut self.frame);
                let picture = self.draw(mean);
                self.terminal
                    .animate(&picture, Duration::from_nanos(passed.into()));
            }
        }
        self.bench.sim.advance(Duration::from_nanos(ns.into()));
    }
}

impl Viewer for Screen<'_> {
    fn print(&mut self, line: Arguments<'_>) {
        self.terminal.print(&line.to_string());
    }

    fn key(&mut self) -> u8 {
        let mut line = String::new();
        if self.is_animated() {
            // With no input, it goes on as if Enter were pressed.
            let _ = io::stdin().read_line(&mut line);
        }
        line.bytes().next().unwrap_or(b'\n')
    }

    fn look(&mut self) {
        self.bench.sim.clear_logs();
    }

    fn look_away(&mut self, step: &Step<'_>) {
        let (seen, given) = self.judge.answer(&self.bench.chip.history(), step);
        let letter = given.and_then(|place| ('a'..).nth(place));
        let verdict = letter.map_or("no answer fits".into(), |letter| {
            format!("answer {letter})")
        });
        self.terminal
            .print(&format!("Simulated, it {seen}: {verdict}"));
    }
}
