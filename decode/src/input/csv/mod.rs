//! Tables of levels, as logic analysers export them, also after a trip through a spreadsheet.

mod clock;
mod columns;
mod packed;
mod preamble;
mod row;
mod stamp;
mod time_column;

use super::lines::{Line, Lines};
use super::{Changes, Format};
use crate::error::{Error, Result, fail, quoted};
use crate::time::Decimal;
use clock::{Clock, Unit};
use columns::{Columns, Place, SAMPLE_IN_BUFFER, SAMPLE_IN_WINDOW};
pub use preamble::Preamble;
use row::Row;
pub use row::Splitter;

pub struct Csv<'a> {
    lines: Lines<'a>,
    row: Row,
    width: usize,
    time_column: Option<usize>,
    clock: Clock,
    rate_hz: Option<u64>,
    columns: Columns,
    is_vivado: bool,
    /// Vivado's count of the samples since a trigger's window began.
    window_column: Option<usize>,
}

impl<'a> Csv<'a> {
    pub fn open(mut lines: Lines<'a>, preamble: Preamble<'_>) -> Result<Self> {
        let (separator, titles) = titles(&preamble, lines.number + 1)?;
        let mut row = Row::new(separator);
        let counter = columns::titled(&titles, SAMPLE_IN_BUFFER);
        let found = match counter {
            Some(column) => Some((column, Unit::Samples)),
            None => time_column::find(&titles, &preamble, lines.peek()?, &mut row)?,
        };
        let (time_column, unit) = found.unzip();
        let columns = match counter {
            Some(_) => Columns::of_vivado(&titles, &preamble.radixes)?,
            None => Columns::of_analyser(&titles, time_column, &preamble)?,
        };
        let rate_hz = preamble.options.sample_rate_hz.or(preamble.rate_hz);
        Ok(Self {
            lines,
            row,
            width: titles.len(),
            time_column,
            clock: Clock::new(unit, rate_hz, preamble.rate_hz),
            rate_hz,
            columns,
            is_vivado: counter.is_some(),
            window_column: columns::titled(&titles, SAMPLE_IN_WINDOW),
        })
    }
}

/// The separator, and the title of each column.
fn titles(preamble: &Preamble<'_>, line: u64) -> Result<(u8, Vec<String>)> {
    let listed = &preamble.listed_names;
    match (&preamble.heading, preamble.first_row, preamble.stray_line) {
        (Some(heading), _, Some(stray)) => fail!(
            "line {stray} does not have the levels that the header in line {} calls for",
            heading.number
        ),
        (Some(heading), Some(_), _) => Ok((heading.separator, heading.titles.clone())),
        (None, Some((separator, width)), _) if width == listed.len() => {
            Ok((separator, listed.clone()))
        }
        (None, Some((separator, 2)), _) if preamble.is_raw_data => {
            Ok((separator, ["Time (s)", "Data"].map(str::to_owned).into()))
        }
        (None, Some(_), _) => fail!("line {line}: no header row names these columns"),
        (_, None, _) => fail!(
            "there are no samples: this is not a .sr file or a VCD, and has no CSV row with the \
             levels, 0 or 1, of two channels"
        ),
    }
}

/// The level of a channel, which is `None` in a gap of the capture. Fails with the cell.
fn level(row: &Row, place: Place) -> std::result::Result<Option<bool>, &str> {
    match (row.cell(place.column), place.packed) {
        ("X" | "x", _) => Ok(None),
        (cell, Some((packing, bit))) => packing.bit(cell, bit).map(Some).ok_or(cell),
        ("0", None) => Ok(Some(false)),
        ("1", None) => Ok(Some(true)),
        (cell, None) => match Decimal::parse(cell).and_then(Decimal::whole) {
            Some(level @ (0 | 1)) => Ok(Some(level == 1)),
            _ => Err(cell),
        },
    }
}

/// Why a cell gives a channel no level.
fn no_level(name: &str, place: Place, cell: &str) -> Error {
    let (name, is_number, cell) = (quoted(name), Decimal::parse(cell).is_some(), quoted(cell));
    Error(match place.packed {
        Some((packing, _)) => format!(
            "{name} is in {cell}, which is not {}",
            packing.expectation()
        ),
        None if is_number => {
            format!("{name} is {cell}, not 0 or 1: if the channel is analog, export it as digital")
        }
        None => format!("{name} is {cell}, not 0 or 1"),
    })
}

impl Format for Csv<'_> {
    fn channel_names(&self) -> &[String] {
        &self.columns.names
    }

    fn own_name(&self, channel: usize) -> &str {
        let name = &self.columns.names[channel];
        let in_hierarchy = name.rsplit_once('/').filter(|_| self.is_vivado);
        in_hierarchy.map_or(name, |(_, own)| own)
    }

    fn is_bit_of_bus(&self, channel: usize) -> bool {
        let packed = self.columns.places[channel].packed;
        packed.is_some_and(|(packing, _)| packing.width > 1)
    }

    fn rate_hz(&self) -> Option<u64> {
        self.rate_hz
    }

    fn read(&mut self, chosen: &[usize], changes: &mut Changes<'_>) -> Result<u64> {
        let Columns { names, places } = &self.columns;
        let mut has_samples = false;
        let mut parse_row = |number: u64, text: &str| {
            self.row.split(text);
            let (row, width) = (&self.row, self.row.width());
            let level_of = |line: usize| level(row, places[chosen[line]]);
            // A row of samples whose time is "#N/A", or is empty before a ";", is no comment.
            let has_levels =
                || row.len() >= self.width && (0..chosen.len()).all(|line| level_of(line).is_ok());
            if width == 0 || preamble::has_comment_mark(text) && !has_levels() {
                return Ok(None);
            }
            if width > self.width || row.len() < self.width {
                fail!(
                    "the row has {width} cells, but the header has {}",
                    self.width
                );
            }
            let mut levels = [Some(false); 3];
            for (line, level) in levels.iter_mut().enumerate().take(chosen.len()) {
                let channel = chosen[line];
                *level = level_of(line)
                    .map_err(|cell| no_level(&names[channel], places[channel], cell))?;
            }
            let begins_window = self.window_column.is_some_and(|it| row.cell(it) == "0");
            if std::mem::replace(&mut has_samples, true) && begins_window {
                fail!("a second window begins, after a gap of unknown length: export one window");
            }
            let cell = self.time_column.map_or("", |column| row.cell(column));
            Ok(Some((self.clock.time_ps(number, cell)?, levels)))
        };
        while let Some(Line { number, text }) = self.lines.next()? {
            let sample = parse_row(number, text).map_err(|error| error.at_line(number))?;
            if let Some((time_ps, levels)) = sample {
                changes.push_line(number, time_ps, levels)?;
            }
        }
        Ok(self.clock.resolution_ps)
    }
}
