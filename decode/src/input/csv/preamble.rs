//! All that comes before the first sample: titles, comments, and among them the header row.

use super::clock::Unit;
use super::columns::{self, SAMPLE_IN_BUFFER};
use super::row::Splitter;
use crate::input::channels;
use crate::options::Options;
use crate::time::{self, Decimal};

/// A row that may name the columns.
pub struct Heading {
    pub number: u64,
    pub titles: Vec<String>,
    pub separator: u8,
    /// How many of its titles are ones that a capture has.
    score: usize,
}

impl Heading {
    fn is_labels_of(&self, titles: &[String]) -> bool {
        self.titles[0].eq_ignore_ascii_case("label")
            && titles
                .first()
                .is_some_and(|it| Unit::of_column(it).is_some())
    }
}

pub struct Preamble<'a> {
    pub options: &'a Options,
    splitter: Splitter,
    pub heading: Option<Heading>,
    /// From the comments of sigrok or WaveForms.
    pub rate_hz: Option<u64>,
    pub listed_names: Vec<String>,
    /// From a row of units below the heading.
    pub units: Vec<String>,
    /// From Vivado's row below the heading, which begins "Radix - ".
    pub radixes: Vec<String>,
    /// A comment says that this is WaveForms' raw data.
    pub is_raw_data: bool,
    /// The first row of numbers, with its separator and width.
    pub first_row: Option<(u8, usize)>,
    /// The first line below the heading that is neither a comment nor a sample.
    pub stray_line: Option<u64>,
}

pub fn has_comment_mark(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']);
    ["#", ";", "//", "```"]
        .iter()
        .any(|mark| line.starts_with(mark))
}

impl<'a> Preamble<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            splitter: Splitter::new(),
            heading: None,
            rate_hz: None,
            listed_names: Vec::new(),
            units: Vec::new(),
            radixes: Vec::new(),
            is_raw_data: false,
            first_row: None,
            stray_line: None,
        }
    }

    /// Returns false for the first row of samples.
    pub fn take(&mut self, number: u64, line: &str) -> bool {
        if self.take_sigrok_comment(line) {
            return true;
        }
        let (separator, cells) = self.splitter.split(line);
        self.is_raw_data |=
            has_comment_mark(line) && line.to_lowercase().contains("analyzer raw data");
        let is_radix = |cell: &String| {
            cell.get(..8)
                .is_some_and(|it| it.eq_ignore_ascii_case("radix - "))
        };
        if cells.iter().any(is_radix) {
            let last_word = |cell: &String| cell.rsplit(' ').next().unwrap_or("").to_owned();
            self.radixes = cells.iter().map(last_word).collect();
            return true;
        }
        let score = self.score(&cells);
        let best = self.heading.as_ref().map(|heading| heading.score);
        let is_comment = has_comment_mark(line);
        let numbers = || cells.iter().filter_map(|cell| Decimal::parse(cell));
        let has_levels = numbers().filter(|it| it.is_level()).count() >= 2;
        // Below a sure heading, a damaged row must not pass for a title and be skipped.
        let is_samples = match best {
            None if self.is_raw_data => !is_comment && numbers().count() == 2,
            Some(1..) => has_levels || !is_comment && self.fills_heading(&cells),
            _ => has_levels && !is_comment,
        };
        // A probe's value may spell a line's name, as the hex number "ce" does.
        let has_probes = |it: &Heading| columns::titled(&it.titles, SAMPLE_IN_BUFFER).is_some();
        if is_samples && (score == 0 || self.heading.as_ref().is_some_and(has_probes)) {
            self.first_row = Some((separator, cells.len()));
            return false;
        }
        let is_heading = !is_comment || score >= 2;
        if cells.len() >= 2 && is_heading && Some(score) >= best {
            self.heading = Some(Heading {
                number,
                titles: cells,
                separator,
                score,
            });
            self.stray_line = None;
            self.units.clear();
        } else if let Some(heading) = self.heading.as_mut().filter(|it| it.is_labels_of(&cells)) {
            // Tektronix puts the user's labels above the titles.
            let labels = std::mem::replace(&mut heading.titles, cells);
            let pairs = heading.titles.iter_mut().zip(labels).skip(1);
            pairs
                .filter(|(_, label)| !label.is_empty())
                .for_each(|(title, label)| *title = label);
        } else if cells.iter().any(|cell| Unit::named(cell).is_some()) {
            self.units = cells;
        } else if !is_comment && cells.iter().any(|cell| Decimal::parse(cell).is_some()) {
            self.stray_line.get_or_insert(number);
        }
        true
    }

    /// Whether a row is as wide as the heading, and begins with a number.
    fn fills_heading(&self, cells: &[String]) -> bool {
        let is_as_wide = |heading: &Heading| heading.titles.len() == cells.len();
        self.heading.as_ref().is_some_and(is_as_wide) && Decimal::parse(&cells[0]).is_some()
    }

    fn score(&self, cells: &[String]) -> usize {
        let is_known = |cell: &&String| {
            let is_word = cell.contains(char::is_alphabetic) && Decimal::parse(cell).is_none();
            let is_titled_with_unit = cell.starts_with(char::is_alphabetic)
                && cell.ends_with([']', ')'])
                && Unit::split_title(cell).is_some();
            Unit::of_column(cell).is_some()
                || is_titled_with_unit
                || cell.eq_ignore_ascii_case("logic")
                || channels::is_usual(cell)
                || is_word && channels::is_given(cell, self.options)
        };
        // Channels may be called 0, 1, 2 and so on, which only their being first tells from levels.
        let counts_up = cells
            .iter()
            .zip(0..)
            .all(|(cell, nth)| *cell == nth.to_string());
        let is_numbering = cells.len() > 2 && counts_up || cells == self.listed_names;
        if is_numbering
            && self
                .heading
                .as_ref()
                .is_none_or(|heading| heading.score == 0)
        {
            return cells.len();
        }
        cells.iter().filter(is_known).count()
    }

    /// Takes `; Channels (2/8): SCL, SDA` and `; Samplerate: 4 MHz`, even after a spreadsheet has
    /// split and quoted them.
    fn take_sigrok_comment(&mut self, line: &str) -> bool {
        let is_wrapping =
            |character: char| character.is_whitespace() || ",;#\"".contains(character);
        let Some((key, value)) = line.split_once(':') else {
            return false;
        };
        let key = key.trim_matches(is_wrapping).to_lowercase();
        if key.starts_with("channels (") {
            let names = value
                .split([',', ';', '\t'])
                .map(|name| name.trim_matches([' ', '"']));
            self.listed_names = names
                .filter(|name| !name.is_empty())
                .map(str::to_owned)
                .collect();
        } else if ["samplerate", "sample rate", "meta samplerate"].contains(&key.as_str()) {
            // The rate may have a decimal comma, and other cells may follow it.
            let value = value.trim_matches(is_wrapping);
            let unit = value.find(char::is_alphabetic).unwrap_or(value.len());
            let end = value[unit..]
                .find([',', ';', '\t', '"'])
                .map_or(value.len(), |end| unit + end);
            self.rate_hz = time::parse_rate(&value[..end]);
        } else {
            return false;
        }
        true
    }
}
