//! Times and rates, as files write them and as the report does.

use std::fmt::{self, Display};

pub const PS_PER_SECOND: f64 = 1e12;

/// A number exactly as it was written: `digits` × 10^`exponent`. A float would lose the
/// nanoseconds of a time that counts from 1970.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    digits: i128,
    pub exponent: i32,
}

impl Decimal {
    /// Takes a point or a comma, and an exponent.
    pub fn parse(text: &str) -> Option<Self> {
        let (text, mut exponent) = match text.split_once(['e', 'E']) {
            Some((text, exponent)) => (text, i32::from(exponent.parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let (sign, text) = match text.strip_prefix(['-', '−']) {
            Some(rest) => (-1, rest),
            None => (1, text.strip_prefix('+').unwrap_or(text)),
        };
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut digits = 0_i128;
        for byte in whole.bytes().chain(fraction.bytes()) {
            let digit = char::from(byte).to_digit(10)?;
            digits = digits.checked_mul(10)?.checked_add(digit.into())?;
        }
        exponent -= i32::try_from(fraction.len()).ok()?;
        let digits = sign * digits;
        Some(Self { digits, exponent })
    }

    /// The whole number nearest to this one times 10^`shift`.
    pub fn scaled(self, shift: i32) -> Option<i128> {
        let exponent = self.exponent + shift;
        let power = 10_i128.checked_pow(exponent.unsigned_abs());
        match power {
            Some(power) if exponent < 0 => {
                Some(self.digits.checked_add(power / 2)?.div_euclid(power))
            }
            None if exponent < 0 => Some(0),
            _ => self.digits.checked_mul(power?),
        }
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// Whether it is 0 or 1.
    pub fn is_level(self) -> bool {
        matches!(self.whole(), Some(0 | 1))
    }

    /// Its value, if it has no fraction.
    pub fn whole(self) -> Option<i128> {
        let power = 10_i128.checked_pow(self.exponent.min(0).unsigned_abs())?;
        self.scaled(0).filter(|_| self.digits % power == 0)
    }
}

/// The power of ten that turns a unit of time, in lower case, into picoseconds.
pub fn unit_shift(unit: &str) -> Option<i32> {
    Some(match unit {
        "s" | "sec" | "secs" | "second" | "seconds" | "с" | "秒" => 12,
        "ms" | "msec" | "milliseconds" | "мс" | "毫秒" => 9,
        // No prefix but µ is outside ASCII, and so lost from a file in a legacy code page.
        "us" | "µs" | "μs" | "\u{FFFD}s" | "usec" | "microseconds" | "мкс" | "微秒" => 6,
        "ns" | "nsec" | "nanoseconds" | "нс" | "纳秒" => 3,
        "ps" | "picoseconds" => 0,
        "fs" | "femtoseconds" => -3,
        _ => return None,
    })
}

/// Splits `24 MHz` into its number and its unit in lower case.
pub fn quantity(text: &str) -> Option<(Decimal, String)> {
    let text = text.to_lowercase();
    let is_unit = |character: char| character.is_alphabetic() && character != 'e';
    let (number, unit) = text.split_at(text.find(is_unit).unwrap_or(text.len()));
    Some((Decimal::parse(number.trim())?, unit.trim().to_owned()))
}

/// Reads a sample rate such as `24 MHz`, `24M`, `24MS/s` or `24000000`, from 1 Hz to 1 THz.
pub fn parse_rate(text: &str) -> Option<u64> {
    let (number, unit) = quantity(text)?;
    let mut endings = ["hz", "sa/s", "s/s", "sps"].into_iter();
    let prefix = endings.find_map(|ending| unit.strip_suffix(ending));
    let shift = match prefix.unwrap_or(&unit) {
        "" => 0,
        "k" => 3,
        "m" => 6,
        "g" => 9,
        _ => return None,
    };
    let hz = u64::try_from(number.scaled(shift)?).ok()?;
    (1..=PS_PER_SECOND as u64).contains(&hz).then_some(hz)
}

pub fn period_ps(rate_hz: u64) -> f64 {
    PS_PER_SECOND / rate_hz as f64
}

/// When a sample was taken.
pub fn sample_time_ps(index: i64, period_ps: f64) -> i128 {
    ((index as f64 * period_ps).round() as i64).into()
}

pub fn nearest_ns(time_ps: u64) -> u64 {
    (time_ps + 500) / 1_000
}

pub fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}

/// A time since the first sample, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Moment(pub u64);

impl Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:06} ms", self.0 / 1_000_000, self.0 % 1_000_000)
    }
}

/// Three digits or so, in the largest of `units` that suits. Each unit is 1000 of the one before.
fn rounded(mut value: f64, units: &[&str]) -> String {
    let mut nth = 0;
    while value >= 999.5 && nth + 1 < units.len() {
        (value, nth) = (value / 1e3, nth + 1);
    }
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    let scale = 10_f64.powi(decimals as i32);
    format!("{} {}", (value * scale).round() / scale, units[nth])
}

pub fn duration(ns: f64) -> String {
    rounded(ns * 1e3, &["ps", "ns", "µs", "ms", "s"])
}

pub fn frequency(period_ns: f64) -> String {
    rounded(1e9 / period_ns, &["Hz", "kHz", "MHz", "GHz"])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_read_exactly_in_every_spelling() {
        let ps = |text| Decimal::parse(text)?.scaled(12);
        for text in ["-0.0000415", "-0,000041500000000", "-4.15E-05", "−.0000415"] {
            assert_eq!(ps(text), Some(-41_500_000), "{text}");
        }
        assert_eq!(
            ps("1700000000.000000001"),
            Some(1_700_000_000_000_000_001_000)
        );
        assert_eq!(ps("4.1666666666666666e-08"), Some(41_667));
        for text in [
            "", ".", "-", "NaN", "inf", "1.2.3", "1,000.5", "1e", "1e999",
        ] {
            assert_eq!(ps(text), None, "{text}");
        }
    }

    #[test]
    fn a_rate_is_read_in_every_spelling() {
        for text in ["1.5 MHz", "1,5M", "1500 kS/s", "1500000", "1.5e6", "1.5mhz"] {
            assert_eq!(parse_rate(text), Some(1_500_000), "{text}");
        }
        for text in ["0", "-1 MHz", "fast", "24 MB", "1e30"] {
            assert_eq!(parse_rate(text), None, "{text}");
        }
    }
}
