//! The declarations of a Value Change Dump.

use std::collections::{HashMap, HashSet};

use crate::error::{Result, fail, quoted};
use crate::input::lines::{Line, Lines};
use crate::time;

#[derive(Debug, Default)]
pub struct Header {
    /// The one-bit variables, and the code of each.
    pub names: Vec<String>,
    pub codes: Vec<String>,
    pub all_codes: HashSet<String>,
    pub tick_fs: Option<i128>,
    pub rate_hz: Option<u64>,
    /// What follows the header on its last line.
    pub rest_of_line: String,
    open_scopes: Vec<String>,
    /// The innermost scope of each name.
    scopes: Vec<String>,
}

/// Whether a line begins as only a dump's header does.
pub fn is_declaration(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or("");
    let keywords = [
        "$comment",
        "$date",
        "$scope",
        "$timescale",
        "$var",
        "$version",
    ];
    keywords
        .iter()
        .any(|keyword| first.eq_ignore_ascii_case(keyword))
}

impl Header {
    pub fn read(lines: &mut Lines<'_>) -> Result<Self> {
        let mut header = Self::default();
        let mut command: Vec<String> = Vec::new();
        while let Some(Line { number, text }) = lines.next_of_header()? {
            let mut words = text.split_whitespace();
            while let Some(word) = words.next() {
                if !word.eq_ignore_ascii_case("$end") {
                    // Words between the commands are someone's remarks.
                    if !command.is_empty() || word.starts_with('$') {
                        command.push(word.to_owned());
                    }
                } else if let Some((keyword, arguments)) =
                    std::mem::take(&mut command).split_first()
                {
                    let keyword = keyword.to_ascii_lowercase();
                    if keyword == "$enddefinitions" {
                        header.rest_of_line = words.collect::<Vec<_>>().join(" ");
                        header.tell_namesakes_apart();
                        return Ok(header);
                    }
                    let declared = header.declare(&keyword, arguments);
                    declared.map_err(|error| error.at_line(number))?;
                }
            }
        }
        fail!(
            "line {}: the file ends before $enddefinitions",
            lines.number
        )
    }

    fn declare(&mut self, keyword: &str, arguments: &[String]) -> Result<()> {
        let text = arguments.join(" ");
        match (keyword, arguments) {
            ("$timescale", _) => {
                let to_fs = |(number, unit): (time::Decimal, String)| {
                    number.scaled(time::unit_shift(&unit)? + 3)
                };
                self.tick_fs = time::quantity(&text).and_then(to_fs).filter(|&fs| fs > 0);
                if self.tick_fs.is_none() {
                    fail!("{} is not a timescale such as 1 ns", quoted(&text));
                }
            }
            // sigrok writes "Acquisition with 2/8 channels at 4 MHz".
            ("$comment", _) => {
                let text = text.to_lowercase();
                let rate = text.split_once(" channels at ").map(|(_, rate)| rate);
                self.rate_hz = rate.and_then(time::parse_rate).or(self.rate_hz);
            }
            ("$scope", [.., name]) => self.open_scopes.push(name.chars().take(64).collect()),
            ("$upscope", _) => drop(self.open_scopes.pop()),
            ("$var", [kind, width, code, name @ ..]) if !name.is_empty() => {
                self.all_codes.insert(code.clone());
                if width == "1" && !kind.eq_ignore_ascii_case("real") {
                    self.names.push(name.join(" "));
                    self.codes.push(code.clone());
                    self.scopes
                        .push(self.open_scopes.last().cloned().unwrap_or_default());
                }
            }
            ("$var", _) => fail!("$var {} lacks a type, width, code or name", quoted(&text)),
            _ => {}
        }
        Ok(())
    }

    /// A signal that several scopes see is one channel. Other namesakes get their scope's name.
    fn tell_namesakes_apart(&mut self) {
        let mut seen = HashSet::new();
        let variables = self
            .names
            .drain(..)
            .zip(self.codes.drain(..))
            .zip(&self.scopes);
        let variables: Vec<_> = variables
            .filter(|(it, _)| seen.insert(it.clone()))
            .collect();
        let mut counts = HashMap::new();
        for ((name, _), _) in &variables {
            *counts.entry(name).or_insert(0) += 1;
        }
        for ((name, code), scope) in &variables {
            self.codes.push(code.clone());
            self.names.push(match counts[name] {
                1 => name.clone(),
                _ => format!("{scope}.{name}"),
            });
        }
    }
}
