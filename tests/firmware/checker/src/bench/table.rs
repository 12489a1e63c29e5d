//! The table of figures, and the gate that holds new figures against a recorded table.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};

/// How much worse than its record a figure may be. The figures do not vary between runs; this is
/// for other compilers.
const MARGIN: f64 = 0.05;

pub struct Row {
    label: String,
    value: f64,
    unit: &'static str,
    decimals: usize,
    more_is_better: bool,
    target: Option<f64>,
    margin: Option<f64>,
}

impl Row {
    fn new(label: impl Into<String>, value: f64, unit: &'static str, decimals: usize) -> Self {
        Self {
            label: label.into(),
            value,
            unit,
            decimals,
            more_is_better: false,
            target: None,
            margin: Some(MARGIN),
        }
    }

    pub fn bytes(label: impl Into<String>, bytes: u64) -> Self {
        Self::new(label, bytes as f64, "B", 0)
    }

    pub fn cycles(label: impl Into<String>, cycles: u64) -> Self {
        Self::new(label, cycles as f64, "cycles", 0)
    }

    /// Wire time does not depend on the compiler, so it gets no margin.
    pub fn wire_ratio(label: impl Into<String>, ratio: f64) -> Self {
        Self {
            margin: Some(0.0),
            ..Self::new(label, ratio, "×", 3)
        }
    }

    pub fn percent(label: impl Into<String>, share: f64) -> Self {
        Self {
            more_is_better: true,
            ..Self::new(label, 100.0 * share, "%", 1)
        }
    }

    pub fn megahertz(label: impl Into<String>, megahertz: f64) -> Self {
        Self {
            more_is_better: true,
            ..Self::new(label, megahertz, "MHz", 2)
        }
    }

    pub fn target(self, target: f64) -> Self {
        Self {
            target: Some(target),
            ..self
        }
    }

    /// For a figure that is there to compare with.
    pub fn ungated(self) -> Self {
        Self {
            margin: None,
            ..self
        }
    }

    fn show(&self, value: f64) -> String {
        format!("{value:.*} {}", self.decimals, self.unit)
    }

    /// Whether the figure, as it is printed, is within `margin` of `limit` or better.
    fn meets(&self, limit: f64, margin: f64) -> bool {
        let printed = |value: f64| (value * 10_f64.powi(self.decimals as i32)).round();
        if self.more_is_better {
            printed(self.value) >= printed(limit) * (1.0 - margin)
        } else {
            printed(self.value) <= printed(limit) * (1.0 + margin)
        }
    }
}

pub fn markdown(rows: &[Row]) -> String {
    let mut table = String::from("| Measure | Result | Target |\n|---|--:|---|\n");
    for row in rows {
        let target = row.target.map_or(String::new(), |target| {
            let bound = if row.more_is_better { '≥' } else { '≤' };
            let verdict = if row.meets(target, 0.0) {
                "met"
            } else {
                "**missed**"
            };
            format!("{bound} {}, {verdict} ", row.show(target))
        });
        let _ = writeln!(
            table,
            "| {} | {} | {target}|",
            row.label,
            row.show(row.value)
        );
    }
    table
}

/// Fails if a figure is worse than in `recorded` by more than its margin, or is not recorded.
pub fn gate(rows: &[Row], recorded: &str) -> Result<()> {
    let mut worse = String::new();
    for row in rows {
        let Some(margin) = row.margin else { continue };
        let start = format!("| {} | ", row.label);
        let cells = recorded.lines().find_map(|line| line.strip_prefix(&start));
        let record = cells.and_then(|cells| cells.split(' ').next()?.parse().ok());
        let record = record.with_context(|| format!("no figure is recorded for: {}", row.label))?;
        if !row.meets(record, margin) {
            writeln!(
                worse,
                "{}: {}, recorded as {}",
                row.label,
                row.show(row.value),
                row.show(record)
            )?;
        }
    }
    ensure!(worse.is_empty(), "worse than recorded:\n{worse}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(now: Row, recorded: Row) -> bool {
        gate(&[now], &markdown(&[recorded])).is_ok()
    }

    #[test]
    fn a_cost_may_fall_or_grow_by_the_margin_and_no_more() {
        let with = |bytes| passes(Row::bytes("Flash", bytes), Row::bytes("Flash", 200));
        assert_eq!([100, 210, 211].map(with), [true, true, false]);
    }

    #[test]
    fn a_share_may_grow_or_fall_by_the_margin_and_no_more() {
        let with = |share| passes(Row::percent("Wall", share), Row::percent("Wall", 0.8));
        assert_eq!([0.9, 0.76, 0.759].map(with), [true, true, false]);
    }

    #[test]
    fn wire_time_may_not_grow_at_all() {
        let with = |ratio| passes(Row::wire_ratio("I²C", ratio), Row::wire_ratio("I²C", 1.0));
        assert_eq!([1.0, 1.001].map(with), [true, false]);
    }

    #[test]
    fn a_figure_without_a_record_fails() {
        assert!(!passes(Row::bytes("Stack", 1), Row::bytes("Flash", 200)));
    }

    #[test]
    fn a_missed_target_says_so() {
        let table = markdown(&[Row::bytes("RAM", 81).target(80.0)]);
        assert!(table.ends_with("| RAM | 81 B | ≤ 80 B, **missed** |\n"));
    }
}
