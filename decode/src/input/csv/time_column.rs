//! Which column holds the times. If one were missed, each row would pass for the next sample, and
//! a list of edges for a clock that is far too fast.

use super::Preamble;
use super::clock::Unit;
use super::packed::Packing;
use super::row::Row;
use super::stamp::Stamp;
use crate::error::{Result, fail, quoted};
use crate::input::channels;
use crate::time::Decimal;

/// What the first rows show of a column.
#[derive(Default)]
struct Content {
    numbers: Vec<i128>,
    has_other_than_levels: bool,
    has_stamps: bool,
    /// Such as `09:15:27.1`, which is not read.
    has_times_of_day: bool,
}

/// 1 in `Content::numbers`.
const ONE: i128 = 10_i128.pow(15);

impl Content {
    fn note(&mut self, cell: &str) {
        if let Some(number) = Decimal::parse(cell) {
            self.numbers.extend(number.scaled(15));
            self.has_other_than_levels |= !number.is_level();
        } else if let Some(stamp) = Stamp::parse(cell) {
            self.numbers.push(stamp.time_ps);
            (self.has_stamps, self.has_other_than_levels) = (true, true);
        } else {
            self.has_times_of_day |= cell.contains(':') && cell.starts_with(char::is_numeric);
        }
    }

    /// Most programs put the time first, so there any numbers that vary are suspect.
    fn may_be_times(&self, is_first: bool) -> bool {
        let varies = self.numbers.windows(2).any(|pair| pair[0] != pair[1]);
        let is_orderly = is_first || self.numbers.is_sorted();
        self.has_times_of_day || self.has_other_than_levels && varies && is_orderly
    }

    fn counts_rows(&self) -> bool {
        let is_next = |pair: &[i128]| pair[0].checked_add(ONE) == Some(pair[1]);
        !self.numbers.is_empty() && self.numbers.windows(2).all(is_next)
    }
}

/// The column and its unit, or `None` if the file has a row for each sample and no times.
pub fn find(
    titles: &[String],
    preamble: &Preamble<'_>,
    first_lines: &[String],
    row: &mut Row,
) -> Result<Option<(usize, Unit)>> {
    let unit_below = |column: usize| Unit::named(preamble.units.get(column)?);
    let titled = |column: usize| match Unit::of_column(&titles[column])? {
        Unit::Unstated => Some((column, unit_below(column).unwrap_or(Unit::Unstated))),
        unit => Some((column, unit)),
    };
    let (counters, times): (Vec<_>, Vec<_>) = (0..titles.len())
        .filter_map(titled)
        .partition(|&(_, unit)| unit == Unit::Samples);
    if !times.is_empty() {
        return only_one(&times);
    }

    let mut contents: Vec<_> = titles.iter().map(|_| Content::default()).collect();
    for line in first_lines {
        row.split(line);
        let cells = contents.iter_mut().zip(row.cells());
        cells.for_each(|(content, cell)| content.note(cell));
    }
    let all_are_channels = titles.len() <= preamble.listed_names.len();
    let is_suspect = |&column: &usize| {
        let title = &titles[column];
        let is_known = all_are_channels
            || Unit::of_column(title).is_some()
            || Packing::of_logic_1(title).is_some()
            || channels::is_usual(title)
            || channels::is_given(title, preamble.options);
        !is_known && contents[column].may_be_times(column == 0)
    };
    let suspects: Vec<_> = (0..titles.len()).filter(is_suspect).collect();
    let with_unit = |&column: &usize| {
        let in_cells = contents[column].has_stamps.then_some(Unit::Unstated);
        let unit = Unit::within(&titles[column]).or(unit_below(column));
        Some((column, unit.or(in_cells)?))
    };
    let times: Vec<_> = suspects.iter().filter_map(with_unit).collect();
    if !times.is_empty() {
        return only_one(&times);
    }

    // At a known rate, a column that counts the rows can only be the samples' numbers.
    let has_rate = preamble
        .options
        .sample_rate_hz
        .or(preamble.rate_hz)
        .is_some();
    let doubtful = suspects
        .iter()
        .filter(|&&it| !(has_rate && contents[it].counts_rows()));
    if let Some(&column) = doubtful.min_by_key(|&&it| contents[it].counts_rows()) {
        fail!(
            "the column {} may be the time, but has no plain unit: title it as in \"Time [s]\" or \
             \"Time [ns]\", or \"Sample\" if it counts samples, or else remove it",
            quoted(&titles[column])
        );
    }
    let untitled_counter = suspects.first().map(|&column| (column, Unit::Samples));
    Ok(counters.first().copied().or(untitled_counter))
}

fn only_one(times: &[(usize, Unit)]) -> Result<Option<(usize, Unit)>> {
    match times {
        [only] => Ok(Some(*only)),
        _ => fail!("there are several columns of times: export the digital channels alone"),
    }
}
