//! Tables of levels, as logic analysers export them, also after a trip through a spreadsheet.

mod clock;
mod preamble;
mod row;
mod stamp;
mod time_column;

use super::lines::{Line, Lines};
use super::{Changes, Format};
use crate::error::{Result, fail, quoted};
use crate::time::Decimal;
use clock::Clock;
pub use preamble::Preamble;
use row::Row;
pub use row::Splitter;

/// Logic 1 can pack its channels into one number.
const PACKED_CHANNELS: u32 = 16;

/// Where in a row a channel is.
#[derive(Clone, Copy, Debug)]
enum Place {
    Column(usize),
    Packed { column: usize, radix: u32, bit: u32 },
}

pub struct Csv<'a> {
    lines: Lines<'a>,
    row: Row,
    width: usize,
    time_column: Option<usize>,
    clock: Clock,
    rate_hz: Option<u64>,
    names: Vec<String>,
    places: Vec<Place>,
}

impl<'a> Csv<'a> {
    pub fn open(mut lines: Lines<'a>, preamble: Preamble<'_>) -> Result<Self> {
        let (separator, titles) = titles(&preamble, lines.number + 1)?;
        let mut row = Row::new(separator);
        let found = time_column::find(&titles, &preamble, lines.peek()?, &mut row)?;
        let (time_column, unit) = found.unzip();

        let columns = (0..titles.len()).filter(|&column| Some(column) != time_column);
        let (listed, count) = (&preamble.listed_names, columns.clone().count());
        if count < listed.len()
            && titles
                .iter()
                .any(|title| title.eq_ignore_ascii_case("logic"))
        {
            fail!(
                "a comment names {} channels, but there are columns for {count}",
                listed.len()
            );
        }
        let mut listed = listed.iter();
        let (mut names, mut places) = (Vec::new(), Vec::new());
        for column in columns {
            let (title, listed) = (&titles[column], listed.next());
            if let Some(radix) = packed_radix(title) {
                for bit in 0..PACKED_CHANNELS {
                    names.push(format!("Channel {bit}"));
                    places.push(Place::Packed { column, radix, bit });
                }
                continue;
            }
            // By default sigrok calls every column "logic", and names them only in a comment.
            names.push(match listed {
                _ if !title.eq_ignore_ascii_case("logic") => title.clone(),
                Some(name) => name.clone(),
                None => format!("logic {}", names.len()),
            });
            places.push(Place::Column(column));
        }
        let rate_hz = preamble.options.sample_rate_hz.or(preamble.rate_hz);
        Ok(Self {
            lines,
            row,
            width: titles.len(),
            time_column,
            clock: Clock::new(unit, rate_hz, preamble.rate_hz),
            rate_hz,
            names,
            places,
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
        (None, Some(_), _) => fail!("line {line}: no header row names these columns"),
        (_, None, _) => fail!(
            "there are no samples: this is not a .sr file or a VCD, and has no CSV row with the \
             levels, 0 or 1, of two channels"
        ),
    }
}

fn packed_radix(title: &str) -> Option<u32> {
    match title.to_lowercase().replace(' ', "").as_str() {
        "data[hex]" => Some(16),
        "data[dec]" => Some(10),
        "data[bin]" => Some(2),
        _ => None,
    }
}

/// The level of a channel, which is `None` in a gap of the capture. Fails with the cell.
fn level(row: &Row, place: Place) -> std::result::Result<Option<bool>, &str> {
    match place {
        Place::Column(column) => match row.cell(column) {
            "0" => Ok(Some(false)),
            "1" => Ok(Some(true)),
            "X" | "x" => Ok(None),
            cell => match Decimal::parse(cell).and_then(Decimal::whole) {
                Some(level @ (0 | 1)) => Ok(Some(level == 1)),
                _ => Err(cell),
            },
        },
        Place::Packed { column, radix, bit } => {
            let cell = row.cell(column);
            let digits = cell.strip_prefix(if radix == 2 { "0b" } else { "0x" });
            let word = u16::from_str_radix(digits.unwrap_or(cell), radix).map_err(|_| cell)?;
            Ok(Some((word >> bit) & 1 != 0))
        }
    }
}

impl Format for Csv<'_> {
    fn channel_names(&self) -> &[String] {
        &self.names
    }

    fn rate_hz(&self) -> Option<u64> {
        self.rate_hz
    }

    fn read(&mut self, chosen: &[usize], changes: &mut Changes<'_>) -> Result<u64> {
        let name_of = |line: usize| quoted(&self.names[chosen[line]]);
        let mut parse_row = |number: u64, text: &str| {
            self.row.split(text);
            let (row, width) = (&self.row, self.row.width());
            let level_of = |line: usize| level(row, self.places[chosen[line]]);
            // A row of samples whose time is "#N/A", or is empty before a ";", is no comment.
            let has_levels = || (0..chosen.len()).all(|line| level_of(line).is_ok());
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
                *level = match level_of(line) {
                    Ok(level) => level,
                    Err(cell) if Decimal::parse(cell).is_some() => fail!(
                        "{} is {}, not 0 or 1: if the channel is analog, export it as digital",
                        name_of(line),
                        quoted(cell)
                    ),
                    Err(cell) => fail!("{} is {}, not 0 or 1", name_of(line), quoted(cell)),
                };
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
