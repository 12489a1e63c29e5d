//! Times that need no title to be understood: dates, and numbers with their unit.

use std::fmt::{self, Display};

use chrono::{DateTime, NaiveDateTime};

use crate::time::{self, Decimal};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spelling {
    Number,
    WithUnit,
    Date,
}

impl Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "a number with no unit",
            Self::WithUnit => "a number with a unit",
            Self::Date => "a date",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    pub spelling: Spelling,
    pub time_ps: i128,
    /// The power of ten, in ps, of its last digit.
    pub place: i32,
}

impl Stamp {
    pub fn parse(cell: &str) -> Option<Self> {
        match cell.contains(':') {
            true => Self::parse_date(cell),
            false => Self::parse_with_unit(cell),
        }
    }

    /// Ikalogic groups the digits, as in `4.860 530 ms`.
    fn parse_with_unit(cell: &str) -> Option<Self> {
        let (number, unit) = cell.split_at(cell.rfind(|it: char| it.is_ascii_digit())? + 1);
        let shift = time::unit_shift(&unit.trim().to_lowercase())?;
        let number = Decimal::parse(&number.replace(char::is_whitespace, ""))?;
        Some(Self {
            spelling: Spelling::WithUnit,
            time_ps: number.scaled(shift)?,
            place: number.exponent + shift,
        })
    }

    /// ISO 8601. The fraction is read apart, since `chrono` keeps only nanoseconds.
    fn parse_date(cell: &str) -> Option<Self> {
        let point = cell.find(['.', ',']).unwrap_or(cell.len());
        let (whole, rest) = cell.split_at(point);
        let zone = rest.trim_start_matches(|it: char| it.is_ascii_digit() || ".,".contains(it));
        let fraction = Decimal::parse(&format!("0{}", rest.strip_suffix(zone)?))?;
        let text = (whole.to_uppercase() + &zone.to_uppercase()).replacen(' ', "T", 1);
        let seconds = match DateTime::parse_from_str(&text, "%FT%T%#z") {
            Ok(date) => date.timestamp(),
            Err(_) => text.parse::<NaiveDateTime>().ok()?.and_utc().timestamp(),
        };
        Some(Self {
            spelling: Spelling::Date,
            time_ps: i128::from(seconds) * 1_000_000_000_000 + fraction.scaled(12)?,
            place: fraction.exponent + 12,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ps(cell: &str) -> Option<i128> {
        Some(Stamp::parse(cell)?.time_ps)
    }

    #[test]
    fn a_date_is_read_exactly_in_any_zone() {
        // `date -u -d @1700000000` is 14 November 2023, 22:13:20.
        for cell in [
            "2023-11-14T22:13:20.000000001500+00:00",
            "2023-11-14t22:13:20.0000000015z",
            "2023-11-15T03:43:20,0000000015+0530",
            "2023-11-14T17:13:20.0000000015-05",
            "2023-11-14 22:13:20.0000000015",
        ] {
            assert_eq!(ps(cell), Some(1_700_000_000_000_000_001_500), "{cell}");
        }
        assert_eq!(ps("1970-01-01T00:00:01Z"), Some(1_000_000_000_000));
        for cell in [
            "2023-02-30T00:00:00Z",
            "22:13:20.5",
            "2023-11-14T22:13:20.1.2",
        ] {
            assert_eq!(ps(cell), None, "{cell}");
        }
    }

    #[test]
    fn a_number_is_read_with_its_unit() {
        for cell in [
            "4.860 530 ms",
            "4860,53µs",
            "4\u{A0}860\u{A0}530 NS",
            "4.86053e-3 s",
        ] {
            assert_eq!(ps(cell), Some(4_860_530_000), "{cell}");
        }
        for cell in ["ms", "3.3 V", "1 min", "1x2 ms"] {
            assert_eq!(ps(cell), None, "{cell}");
        }
    }
}
