//! The cells of one line.

use csv_core::{Reader, ReaderBuilder};

const SEPARATORS: [u8; 3] = *b",;\t";

/// Splits lines whose separator is not yet known.
pub struct Splitter([Row; 3]);

impl Splitter {
    pub fn new() -> Self {
        Self(SEPARATORS.map(Row::new))
    }

    /// Splits at the separator that gives the most cells. On a tie a comma is taken to be decimal.
    pub fn split(&mut self, line: &str) -> (u8, Vec<String>) {
        let line = line.strip_prefix("# ").unwrap_or(line);
        self.0.iter_mut().for_each(|row| row.split(line));
        let nth = (0..SEPARATORS.len()).max_by_key(|&nth| self.0[nth].len());
        let (separator, row) = (SEPARATORS[nth.unwrap_or(0)], &self.0[nth.unwrap_or(0)]);
        let cells = row.cells().take(row.width()).map(str::to_owned);
        (separator, cells.collect())
    }
}

pub struct Row {
    reader: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl Row {
    pub fn new(separator: u8) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(separator).build(),
            bytes: Vec::new(),
            ends: Vec::new(),
            count: 0,
        }
    }

    pub fn split(&mut self, line: &str) {
        if self.bytes.len() <= line.len() {
            self.bytes.resize(line.len() + 1, 0);
            self.ends.resize(line.len() + 2, 0);
        }
        let Self {
            reader,
            bytes,
            ends,
            ..
        } = self;
        reader.reset();
        let (_, _, written, count) = reader.read_record(line.as_bytes(), bytes, ends);
        // No more input ends the record, even within quotes.
        let (.., last) = reader.read_record(&[], &mut bytes[written..], &mut ends[count..]);
        self.count = count + last;
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// A cell without the spaces and quotes around it; empty if the row is too short.
    pub fn cell(&self, nth: usize) -> &str {
        if nth >= self.count {
            return "";
        }
        let start = nth.checked_sub(1).map_or(0, |before| self.ends[before]);
        let text = std::str::from_utf8(&self.bytes[start..self.ends[nth]]).unwrap_or("\u{FFFD}");
        text.trim_matches(|character: char| character.is_whitespace() || character == '"')
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.count).map(|nth| self.cell(nth))
    }

    /// The number of cells without the empty ones at the end.
    pub fn width(&self) -> usize {
        let is_filled = |&nth: &usize| !self.cell(nth).is_empty();
        (0..self.count)
            .rev()
            .find(is_filled)
            .map_or(0, |nth| nth + 1)
    }
}
