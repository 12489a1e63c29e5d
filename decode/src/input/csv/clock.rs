//! When each row was sampled.

use crate::error::{Result, fail, quoted};
use crate::time::{self, Decimal};

/// What a column of times counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// Times this power of ten, the number is in ps.
    Shift(i32),
    Samples,
    /// Just "Time".
    Unstated,
}

impl Unit {
    pub fn named(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        time::unit_shift(text.trim_matches([' ', '[', ']', '(', ')', '_', '/'])).map(Self::Shift)
    }

    /// `None` for a column that is not one of times.
    pub fn of_column(title: &str) -> Option<Self> {
        let title = title.to_lowercase();
        let mut stems = ["timestamp", "time"].into_iter();
        match (
            title.as_str(),
            stems.find_map(|stem| title.strip_prefix(stem)),
        ) {
            ("sample" | "samples" | "sample number", _) => Some(Self::Samples),
            (_, Some("" | " (sample_rate)")) => Some(Self::Unstated),
            (_, Some(unit)) => Self::named(unit),
            _ => Self::named(&title).filter(|_| title.ends_with("seconds")),
        }
    }
}

#[derive(Debug)]
pub struct Clock {
    /// `None` if there is no column of times, and so a row for each sample.
    unit: Option<Unit>,
    rate_hz: Option<u64>,
    /// The rate in sigrok's comment.
    sigrok_rate_hz: Option<u64>,
    rows: i64,
    /// sigrok 0.5 adds up a period that it has rounded down, such as 41 ns at 24 MHz. A legal clock
    /// would look too fast by those times, so they are turned back into counts of samples.
    rounded_period: Option<i128>,
    /// The place value of the finest digit so far.
    pub resolution_ps: u64,
}

impl Clock {
    pub fn new(unit: Option<Unit>, rate_hz: Option<u64>, sigrok_rate_hz: Option<u64>) -> Self {
        Self {
            unit,
            rate_hz,
            sigrok_rate_hz,
            rows: 0,
            rounded_period: None,
            resolution_ps: u64::MAX,
        }
    }

    pub fn time_ps(&mut self, cell: &str) -> Result<i128> {
        self.rows += 1;
        let Some(unit) = self.unit else {
            return self.time_of_sample(Some((self.rows - 1).into()), cell);
        };
        let Some(number) = Decimal::parse(cell) else {
            if cell.contains('T') && cell.contains(':') {
                fail!(
                    "{} is a date: export without ISO 8601 timestamps",
                    quoted(cell)
                );
            }
            fail!("the time {} is not a number", quoted(cell));
        };
        if self.rows == 1 {
            let sigrok = self
                .rate_hz
                .filter(|_| self.sigrok_rate_hz.is_some() || unit == Unit::Unstated);
            let period = sigrok.map(|hz| sigrok_unit(hz).1);
            self.rounded_period = period.filter(|&period| number.whole() == Some(period));
        }
        let shift = match (unit, self.rounded_period) {
            (Unit::Samples, _) => return self.time_of_sample(number.whole(), cell),
            (_, Some(period)) => {
                let ticks = number.whole().filter(|ticks| ticks % period == 0);
                return self.time_of_sample(ticks.map(|ticks| ticks / period), cell);
            }
            (Unit::Shift(shift), _) => shift,
            (Unit::Unstated, _) if number.whole() == Some(0) => return Ok(0),
            (Unit::Unstated, _) => self.settle_unit(number)?,
        };
        let place = (number.exponent + shift).clamp(0, 12).unsigned_abs();
        self.resolution_ps = self.resolution_ps.min(10_u64.pow(place));
        match number.scaled(shift) {
            Some(time_ps) => Ok(time_ps),
            None => fail!("the time {} is too large", quoted(cell)),
        }
    }

    /// sigrok writes whole numbers of a unit that suits its rate. All others write seconds.
    fn settle_unit(&mut self, first: Decimal) -> Result<i32> {
        let shift = match (first.whole(), self.rate_hz) {
            (None, _) => 12,
            (Some(_), Some(hz)) => sigrok_unit(hz).0,
            (Some(_), None) => fail!(
                "the times have no unit: put one in the title, as in \"Time [ns]\", or for \
                 sigrok's CSV give --sample-rate"
            ),
        };
        self.unit = Some(Unit::Shift(shift));
        Ok(shift)
    }

    fn time_of_sample(&mut self, index: Option<i128>, cell: &str) -> Result<i128> {
        self.resolution_ps = 1;
        let Some(hz) = self.rate_hz else {
            fail!("the file has neither times nor a sample rate: give it with --sample-rate");
        };
        match index.and_then(|index| i64::try_from(index).ok()) {
            Some(index) => Ok(time::sample_time_ps(index, time::period_ps(hz))),
            None => fail!("the time {} is not a whole number of samples", quoted(cell)),
        }
    }
}

/// The largest of s, ms, µs and so on that fits in a period, and how many times it does.
fn sigrok_unit(rate_hz: u64) -> (i32, i128) {
    let (mut shift, mut per_second) = (12, 1);
    while per_second < rate_hz {
        (shift, per_second) = (shift - 3, per_second * 1_000);
    }
    (shift, (per_second / rate_hz).into())
}
