//! A viewer who notes all that a check prints and shows.

use std::collections::VecDeque;
use std::error::Error;
use std::fmt::Arguments;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use lv52xx_sim::{Chip, Part};

use crate::bench::{Bench, Wiring};
use crate::check::Viewer;
use crate::check::step::{Answer, Step};
use crate::judge::Judge;

pub struct Watcher {
    pub bench: Bench,
    judge: Judge,
    /// After these it presses Enter, so it watches even the steps that it is told to skip.
    pub keys: VecDeque<u8>,
    pub lines: Vec<String>,
    pub notes: Vec<Note>,
    /// When the last step ended.
    pub last_look_ns: u64,
    /// The highest current of any output, and the highest mean current of all together.
    pub most_ua: f64,
    pub most_total_ua: f64,
}

/// One showing of a step.
pub struct Note {
    pub number: u8,
    pub answers: Vec<Answer>,
    pub seen: String,
    /// The place of the answer that was given.
    pub given: Option<usize>,
    /// Whether the earlier answers let this step count.
    pub counts: bool,
    pub ends_dark: bool,
}

pub fn is_dark(chip: &Chip) -> bool {
    chip.duties().iter().all(|&duty| duty == 0)
}

impl Watcher {
    pub fn new(wiring: Wiring, part: Part) -> Self {
        Self {
            bench: Bench::new(wiring, part).unwrap(),
            judge: Judge::default(),
            keys: VecDeque::new(),
            lines: Vec::new(),
            notes: Vec::new(),
            last_look_ns: 0,
            most_ua: 0.0,
            most_total_ua: 0.0,
        }
    }

    pub fn watch(&mut self) -> Result<(), Box<dyn Error>> {
        self.bench.clone().check(self)
    }

    pub fn of_whole_check(wiring: Wiring, part: Part) -> Self {
        let mut watcher = Self::new(wiring, part);
        watcher.watch().unwrap();
        watcher
    }

    /// The steps that count and did not get their first answer, with the answers that they got.
    pub fn departures(&self) -> Vec<(u8, Option<usize>)> {
        let departs = |note: &&Note| note.counts && note.given != Some(0);
        let notes = self.notes.iter().filter(departs);
        notes.map(|note| (note.number, note.given)).collect()
    }
}

impl DelayNs for Watcher {
    fn delay_ns(&mut self, ns: u32) {
        self.bench.sim.advance(Duration::from_nanos(ns.into()));
    }
}

impl Viewer for Watcher {
    fn print(&mut self, line: Arguments<'_>) {
        self.lines.push(line.to_string());
    }

    fn key(&mut self) -> u8 {
        self.keys.pop_front().unwrap_or(b'\n')
    }

    fn look(&mut self) {
        self.bench.sim.clear_logs();
    }

    fn look_away(&mut self, step: &Step<'_>) {
        self.last_look_ns = self.bench.sim.now_ns();
        let history = self.bench.chip.history();
        let mut total_ua = 0.0;
        for change in &history {
            total_ua += change.to.average_ua - change.from.average_ua;
            self.most_total_ua = self.most_total_ua.max(total_ua);
            self.most_ua = self.most_ua.max(change.to.current_ua);
        }
        let (seen, given) = self.judge.answer(&history, step);
        let had_first_answer = |earlier| {
            let mut notes = self.notes.iter();
            notes.any(|it| it.number == earlier && it.counts && it.given == Some(0))
        };
        self.notes.push(Note {
            number: step.number,
            answers: step.answers.to_vec(),
            seen,
            given,
            counts: step.needs.is_none_or(had_first_answer),
            ends_dark: is_dark(&self.bench.chip),
        });
    }
}
