//! Value Change Dumps.
//!
//! The `vcd` crate would refuse what analysers and people write: names with spaces, negative times,
//! keywords in capitals and lines of comment. It also puts no limit on a comment.

mod header;

use super::lines::{Line, Lines};
use super::{Changes, Format};
use crate::error::{Result, fail, quoted};
use header::Header;
pub use header::is_declaration;

pub struct Vcd<'a> {
    lines: Lines<'a>,
    header: Header,
    tick_fs: i128,
    rate_hz: Option<u64>,
    /// A line that nothing drives is high.
    is_pulled_up: bool,
}

impl<'a> Vcd<'a> {
    pub fn open(mut lines: Lines<'a>, rate_hz: Option<u64>, is_pulled_up: bool) -> Result<Self> {
        let header = Header::read(&mut lines)?;
        let Some(tick_fs) = header.tick_fs else {
            fail!("the header has no $timescale, so its times have no unit");
        };
        Ok(Self {
            rate_hz: rate_hz.or(header.rate_hz),
            lines,
            header,
            tick_fs,
            is_pulled_up,
        })
    }
}

impl Format for Vcd<'_> {
    fn channel_names(&self) -> &[String] {
        &self.header.names
    }

    fn are_one_signal(&self, one: usize, other: usize) -> bool {
        self.header.codes[one] == self.header.codes[other]
    }

    fn rate_hz(&self) -> Option<u64> {
        self.rate_hz
    }

    fn read(&mut self, chosen: &[usize], changes: &mut Changes<'_>) -> Result<u64> {
        let mut body = Body {
            header: &self.header,
            chosen,
            changes,
            tick_fs: self.tick_fs,
            is_pulled_up: self.is_pulled_up,
            expecting: Expecting::Change,
            time_ps: None,
            levels: [0, 1, 2].map(|line| (line >= chosen.len()).then_some(false)),
            change_line: self.lines.number,
        };
        body.take_line(self.lines.number, &self.header.rest_of_line)?;
        while let Some(Line { number, text }) = self.lines.next()? {
            body.take_line(number, text)?;
        }
        if !matches!(body.expecting, Expecting::Change) {
            fail!(
                "line {}: the file ends within a comment or a value",
                self.lines.number
            );
        }
        body.deliver(body.time_ps.unwrap_or(0))?;
        Ok(u64::try_from(self.tick_fs / 1_000)
            .unwrap_or(u64::MAX)
            .max(1))
    }
}

#[derive(Clone, Copy)]
enum Expecting {
    Change,
    EndOfComment,
    /// The code of the variable that has a vector or real value, which ends in this character.
    Code(char),
}

struct Body<'a, 'b> {
    header: &'a Header,
    chosen: &'a [usize],
    changes: &'a mut Changes<'b>,
    tick_fs: i128,
    is_pulled_up: bool,
    expecting: Expecting,
    time_ps: Option<i128>,
    /// Only the last value at each time counts, so a pulse of no length is none.
    levels: [Option<bool>; 3],
    /// Where the sample in hand last changed, which is where any fault of it lies.
    change_line: u64,
}

/// Whether a line is a remark that someone has added. A damaged time must not pass for one.
fn is_remark(line: &str) -> bool {
    let is_words = |text: &str| {
        let first = text.split_whitespace().next().unwrap_or("");
        text.starts_with(' ') && first.parse::<i128>().is_err()
            || first.len() > 1 && !first.contains(char::is_numeric)
    };
    let has_mark = [";", "//", "```"].iter().any(|mark| line.starts_with(mark));
    has_mark || line.strip_prefix('#').is_some_and(is_words)
}

impl Body<'_, '_> {
    fn take_line(&mut self, number: u64, text: &str) -> Result<()> {
        if matches!(self.expecting, Expecting::Change) && is_remark(text.trim_start()) {
            return Ok(());
        }
        text.split_whitespace()
            .try_for_each(|word| self.take_word(number, word))
    }

    fn take_word(&mut self, number: u64, word: &str) -> Result<()> {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        let mut rest = word.chars();
        let first = rest.next().unwrap_or(' ').to_ascii_lowercase();
        match (
            std::mem::replace(&mut self.expecting, Expecting::Change),
            first,
        ) {
            (Expecting::EndOfComment, _) if is("$end") => {}
            (Expecting::EndOfComment, _) => self.expecting = Expecting::EndOfComment,
            (Expecting::Code(value), _) => self.change(number, word, value)?,
            (_, '#') => self.advance(number, rest.as_str())?,
            (_, '0' | '1' | 'x' | 'z') => self.change(number, rest.as_str(), first)?,
            // VHDL's other levels. With no code after it, such a letter only begins a word.
            (_, 'h' | 'l' | 'u' | 'w' | '-') if self.header.all_codes.contains(rest.as_str()) => {
                self.change(number, rest.as_str(), first)?;
            }
            (_, 'b' | 'r' | 's') => {
                let last = rest.next_back().filter(|_| first == 'b');
                self.expecting = Expecting::Code(last.unwrap_or('x').to_ascii_lowercase());
            }
            _ if is("$comment") => self.expecting = Expecting::EndOfComment,
            // The unknown levels that follow must not undo an edge at the same time.
            _ if is("$dumpoff") => self.deliver(self.time_ps.unwrap_or(0))?,
            _ if ["$dumpvars", "$dumpall", "$dumpon", "$end"]
                .into_iter()
                .any(is) => {}
            _ => fail!(
                "line {number}: {} is neither a time nor a value",
                quoted(word)
            ),
        }
        Ok(())
    }

    fn advance(&mut self, number: u64, ticks: &str) -> Result<()> {
        let time_fs = ticks
            .parse()
            .ok()
            .and_then(|ticks| self.tick_fs.checked_mul(ticks));
        let Some(time_ps) = time_fs.map(|fs| fs / 1_000) else {
            fail!(
                "line {number}: {} is not a time in whole ticks",
                quoted(ticks)
            );
        };
        // Values that come before any time are those of time 0.
        if time_ps != self.time_ps.unwrap_or(0) {
            self.deliver(self.time_ps.unwrap_or(time_ps.min(0)))?;
        }
        (self.time_ps, self.change_line) = (Some(time_ps), number);
        Ok(())
    }

    fn change(&mut self, number: u64, code: &str, value: char) -> Result<()> {
        let has_code = |&channel: &usize| self.header.codes[channel] == code;
        let Some(line) = self.chosen.iter().position(has_code) else {
            if !self.header.all_codes.contains(code) {
                fail!("line {number}: no $var has the code {}", quoted(code));
            }
            return Ok(());
        };
        let level = match value {
            '0' | 'l' => Some(false),
            '1' | 'h' => Some(true),
            'z' if self.is_pulled_up => Some(true),
            _ => None,
        };
        if level != self.levels[line] {
            (self.levels[line], self.change_line) = (level, number);
        }
        Ok(())
    }

    fn deliver(&mut self, time_ps: i128) -> Result<()> {
        self.changes
            .push_line(self.change_line, time_ps, self.levels)
    }
}
