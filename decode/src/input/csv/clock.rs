//! When each row was sampled.

use super::stamp::{Spelling, Stamp};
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

    /// The unit among the words of a title in any language, as in `Zeit [ms]` or `t_us`. `None`
    /// if something scales it, as in "Time [100 ns]".
    pub fn within(title: &str) -> Option<Self> {
        let (before, unit, after) = Self::split_title(title)?;
        (!scales_next_word(before) && !scales_last_word(after)).then_some(unit)
    }

    /// The last word of a title that is a unit, and the text on either side.
    pub fn split_title(title: &str) -> Option<(&str, Self, &str)> {
        let (word, unit) = title
            .rsplit(is_gap)
            .find_map(|it| Some((it, Self::named(it)?)))?;
        let start = word.as_ptr().addr() - title.as_ptr().addr();
        Some((&title[..start], unit, &title[start + word.len()..]))
    }

    /// `None` for a title that does not call its column one of times.
    pub fn of_column(title: &str) -> Option<Self> {
        let title = title.to_lowercase();
        let mut stems = ["timestamp", "time"].into_iter();
        match (
            title.as_str(),
            stems.find_map(|stem| title.strip_prefix(stem)),
        ) {
            ("sample" | "samples" | "sample number" | "sample in buffer", _) => Some(Self::Samples),
            (_, Some("" | " (sample_rate)")) => Some(Self::Unstated),
            (_, Some(unit)) => Self::named(unit),
            _ => Self::named(&title).filter(|_| title.ends_with("seconds")),
        }
    }
}

fn is_gap(character: char) -> bool {
    !character.is_alphanumeric() && character != '\u{FFFD}'
}

/// Whether `text` ends in a number or a prefix, or in what is left of a µ that was lost. What
/// stands before the unit's bracket is a name, as in `Run 2 [ms]`.
fn scales_next_word(text: &str) -> bool {
    let text = text
        .rsplit(['[', '('])
        .next()
        .unwrap_or(text)
        .to_lowercase();
    let mut words = text.rsplit(is_gap).map(|word| word.trim_start_matches('x'));
    let word = words.find(|word| !matches!(*word, "" | "of")).unwrap_or("");
    let is_prefix = |unit| !word.is_empty() && time::unit_shift(&format!("{word}{unit}")).is_some();
    text.trim_end().ends_with(['?', '\''])
        || word.starts_with(char::is_numeric)
        || ["s", "seconds", "с"].into_iter().any(is_prefix)
}

/// Whether `text` begins with a factor or a divisor, as after the unit of "Time [s/100]".
fn scales_last_word(text: &str) -> bool {
    let operand = text.trim_start().strip_prefix(['/', '*', '×', '·', 'x']);
    operand.is_some_and(|it| it.trim_start().starts_with(char::is_numeric))
}

#[derive(Debug)]
pub struct Clock {
    /// `None` if there is no column of times, and so a row for each sample.
    unit: Option<Unit>,
    rate_hz: Option<u64>,
    /// The rate in sigrok's comment.
    sigrok_rate_hz: Option<u64>,
    rows: i64,
    /// How the times are written, and the line that first showed it.
    spelling: Option<(Spelling, u64)>,
    /// The first time had no decimals, and no later one has had other than three.
    may_group_thousands: bool,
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
            spelling: None,
            may_group_thousands: true,
            rounded_period: None,
            resolution_ps: u64::MAX,
        }
    }

    pub fn time_ps(&mut self, line: u64, cell: &str) -> Result<i128> {
        self.rows += 1;
        let Some(unit) = self.unit else {
            return self.time_of_sample(Some((self.rows - 1).into()), cell);
        };
        let Some(number) = Decimal::parse(cell) else {
            let Some(stamp) = Stamp::parse(cell) else {
                fail!("the time {} is not a number", quoted(cell));
            };
            self.keep_to(stamp.spelling, line, cell)?;
            self.note_place(stamp.place);
            return Ok(stamp.time_ps);
        };
        if !number.is_zero() {
            self.keep_to(Spelling::Number, line, cell)?;
        }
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
        if self.may_group_thousands {
            self.refuse_thousands(number, shift, cell)?;
        }
        self.note_place(number.exponent + shift);
        match number.scaled(shift) {
            Some(time_ps) => Ok(time_ps),
            None => fail!("the time {} is too large", quoted(cell)),
        }
    }

    /// Refuses a mix of spellings, which have no common origin or unit.
    fn keep_to(&mut self, spelling: Spelling, line: u64, cell: &str) -> Result<()> {
        let (first, first_line) = *self.spelling.get_or_insert((spelling, line));
        if spelling != first {
            let cell = quoted(cell);
            fail!("{cell} is {spelling}, but the time in line {first_line} is {first}");
        }
        Ok(())
    }

    /// A program that writes "0" for no time would write "2.5" for 2.5 µs, so "2.500" may be 2500.
    fn refuse_thousands(&mut self, number: Decimal, shift: i32, cell: &str) -> Result<()> {
        const MICROSECONDS: i32 = 6;
        let has_group = number.exponent == -3 && self.rows > 1 && !cell.starts_with('0');
        self.may_group_thousands = shift <= MICROSECONDS && (has_group || number.exponent == 0);
        if self.may_group_thousands
            && has_group
            && cell.ends_with('0')
            && !cell.contains(['e', 'E'])
        {
            fail!(
                "the time {} may have decimals or a thousands separator: write the times with no \
                 separator, or all with decimals",
                quoted(cell)
            );
        }
        Ok(())
    }

    /// Takes the power of ten, in ps, of a time's last digit.
    fn note_place(&mut self, place: i32) {
        let step_ps = 10_u64.pow(place.clamp(0, 12).unsigned_abs());
        self.resolution_ps = self.resolution_ps.min(step_ps);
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
