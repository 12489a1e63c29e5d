//! Tables of figures, and the gate that holds new figures against recorded tables.

use std::fmt::{self, Write};

use anyhow::{Result, ensure};

/// How much worse than its record a figure may be. The figures do not vary between runs; this is
/// for other compilers.
const MARGIN: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct Figure {
    value: f64,
    unit: &'static str,
    decimals: usize,
    more_is_better: bool,
    margin: Option<f64>,
}

impl Figure {
    fn new(value: f64, unit: &'static str, decimals: usize) -> Self {
        Self {
            value,
            unit,
            decimals,
            more_is_better: false,
            margin: Some(MARGIN),
        }
    }

    pub fn bytes(bytes: u64) -> Self {
        Self::new(bytes as f64, " B", 0)
    }

    pub fn cycles(cycles: u64) -> Self {
        Self::new(cycles as f64, "", 0)
    }

    /// It is not gated, as both of its parts are.
    pub fn ratio(ours: u64, baseline: u64) -> Self {
        Self {
            margin: None,
            ..Self::new(ours as f64 / baseline as f64, " ×", 2)
        }
    }

    /// Wire time does not depend on the compiler, so it gets no margin.
    #[cfg(any(feature = "wire-time", test))]
    pub fn wire_ratio(ratio: f64) -> Self {
        Self {
            margin: Some(0.0),
            ..Self::new(ratio, " ×", 3)
        }
    }

    pub fn per_second(rate: f64) -> Self {
        Self::speed(rate, "", 0)
    }

    pub fn megahertz(megahertz: f64) -> Self {
        Self::speed(megahertz, " MHz", 2)
    }

    fn speed(value: f64, unit: &'static str, decimals: usize) -> Self {
        Self {
            more_is_better: true,
            ..Self::new(value, unit, decimals)
        }
    }

    /// Whether the figure, as it is printed, is better than `cell` or within its margin.
    fn holds_against(&self, cell: &str) -> bool {
        let Some(margin) = self.margin else {
            return true;
        };
        let Ok(record) = cell.trim_end_matches(self.unit).parse() else {
            return false;
        };
        let printed = |value: f64| (value * 10_f64.powi(self.decimals as i32)).round();
        if self.more_is_better {
            printed(self.value) >= printed(record) * (1.0 - margin)
        } else {
            printed(self.value) <= printed(record) * (1.0 + margin)
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.*}{}", self.decimals, self.value, self.unit)
    }
}

/// No two rows of a page may have the same label.
pub struct Row {
    label: String,
    cells: Vec<Option<Figure>>,
}

impl Row {
    pub fn new(
        label: impl Into<String>,
        cells: impl IntoIterator<Item = impl Into<Option<Figure>>>,
    ) -> Self {
        Self {
            label: label.into(),
            cells: cells.into_iter().map(Into::into).collect(),
        }
    }
}

pub struct Table {
    /// The first stands over the labels.
    pub headings: Vec<&'static str>,
    pub rows: Vec<Row>,
}

/// Markdown, padded so that it reads well in a terminal too.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |cell: &Option<Figure>| cell.map_or(String::new(), |it| it.to_string());
        let mut lines = vec![self.headings.iter().map(|&it| it.into()).collect()];
        lines.extend(self.rows.iter().map(|row| {
            let cells = row.cells.iter().map(show);
            Vec::from_iter([row.label.clone()].into_iter().chain(cells))
        }));
        let width = |column: usize| {
            let widths = lines.iter().map(|line| line[column].chars().count());
            widths.fold(0, usize::max)
        };
        let widths: Vec<_> = (0..self.headings.len()).map(width).collect();
        let mut rule: Vec<_> = widths.iter().map(|&n| "-".repeat(n - 1) + ":").collect();
        rule[0] = "-".repeat(widths[0]);
        lines.insert(1, rule);

        for line in lines {
            write!(f, "| {:1$} |", line[0], widths[0])?;
            for (cell, width) in line.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// Fails if a figure is worse than in `recorded` by more than its margin, or if either side has a
/// row that the other lacks.
pub fn gate(tables: &[Table], recorded: &str) -> Result<()> {
    let mut records: Vec<Vec<&str>> = recorded
        .lines()
        .filter_map(|line| line.strip_prefix("| "))
        .map(|line| line.split('|').map(str::trim).collect())
        .collect();
    records.retain(|cells| {
        !cells[0].starts_with('-') && tables.iter().all(|table| table.headings[0] != cells[0])
    });

    let mut faults = String::new();
    for Table { headings, rows } in tables {
        for Row { label, cells } in rows {
            let Some(place) = records.iter().position(|record| record[0] == label) else {
                writeln!(faults, "{label}: not recorded")?;
                continue;
            };
            let record = records.remove(place);
            for (column, figure) in (1..).zip(cells) {
                let (heading, cell) = (headings[column], record.get(column).unwrap_or(&""));
                if let Some(figure) = figure.filter(|figure| !figure.holds_against(cell)) {
                    writeln!(faults, "{label}, {heading}: {figure}, recorded as {cell}")?;
                }
            }
        }
    }
    for record in records {
        writeln!(faults, "{}: recorded, but not measured", record[0])?;
    }
    ensure!(faults.is_empty(), "{faults}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(rows: &[(&str, Figure)]) -> Table {
        let row = |&(label, figure)| Row::new(label, [Some(Figure::cycles(9)), None, Some(figure)]);
        Table {
            headings: vec!["Program", "First", "Blank", "Last"],
            rows: rows.iter().map(row).collect(),
        }
    }

    fn passes(now: Figure, recorded: Figure) -> bool {
        let recorded = table(&[("Wall", recorded)]).to_string();
        gate(&[table(&[("Wall", now)])], &recorded).is_ok()
    }

    #[test]
    fn a_cost_may_fall_or_grow_by_the_margin_and_no_more() {
        let with = |bytes| passes(Figure::bytes(bytes), Figure::bytes(200));
        assert_eq!([100, 210, 211].map(with), [true, true, false]);
    }

    #[test]
    fn a_speed_may_grow_or_fall_by_the_margin_and_no_more() {
        let with = |rate| passes(Figure::per_second(rate), Figure::per_second(200.0));
        assert_eq!([300.0, 190.0, 189.0].map(with), [true, true, false]);
    }

    #[test]
    fn wire_time_may_not_grow_at_all() {
        let with = |ratio| passes(Figure::wire_ratio(ratio), Figure::wire_ratio(1.0));
        assert_eq!([1.0, 1.001].map(with), [true, false]);
    }

    #[test]
    fn a_record_in_another_unit_fails() {
        assert!(!passes(Figure::bytes(1), Figure::megahertz(2.0)));
    }

    #[test]
    fn a_row_on_one_side_alone_fails() {
        let rows = [("Wall", Figure::bytes(1)), ("Chip", Figure::bytes(1))];
        let with = |now, then| gate(&[table(&rows[..now])], &table(&rows[..then]).to_string());
        assert!(with(2, 2).is_ok());
        assert!(with(2, 1).is_err());
        assert!(with(1, 2).is_err());
    }
}
