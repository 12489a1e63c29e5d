//! Columns that hold several channels in one number.

use crate::time::Decimal;

/// How a column writes its numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Radix {
    /// So many bits to a digit.
    Bits(u32),
    Decimal,
    /// Vivado pads hex and binary to the width of the bus, so the count of digits tells them apart.
    Unstated,
}

impl Radix {
    /// By Vivado's name for it.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "hex" => Self::Bits(4),
            "octal" => Self::Bits(3),
            "binary" => Self::Bits(1),
            "unsigned" | "signed" => Self::Decimal,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Packing {
    pub radix: Radix,
    /// In bits.
    pub width: u32,
}

impl Packing {
    /// Logic 1 states the radix in the column's title.
    pub fn of_logic_1(title: &str) -> Option<Self> {
        let radix = match title.to_lowercase().replace(' ', "").as_str() {
            "data[hex]" => Radix::Bits(4),
            "data[dec]" => Radix::Decimal,
            "data[bin]" => Radix::Bits(1),
            _ => return None,
        };
        Some(Self { radix, width: 16 })
    }

    /// `None` if the cell is not a number in this radix.
    pub fn bit(self, cell: &str, bit: u32) -> Option<bool> {
        let bits_per_digit = match self.radix {
            Radix::Bits(bits) => bits,
            Radix::Decimal => {
                // A spreadsheet's 1.23E+09 has lost its low bits.
                let number = Decimal::parse(cell).filter(|it| it.exponent <= 0)?;
                return Some(number.whole()? >> bit.min(127) & 1 != 0);
            }
            Radix::Unstated if cell.len() == self.width as usize => 1,
            Radix::Unstated if [1, self.width.div_ceil(4) as usize].contains(&cell.len()) => 4,
            Radix::Unstated => return None,
        };
        let prefix = if bits_per_digit == 1 { "0b" } else { "0x" };
        let digits = cell.strip_prefix(prefix).unwrap_or(cell);
        let radix = 1 << bits_per_digit;
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let digit = digits.chars().nth_back((bit / bits_per_digit) as usize);
        Some(digit.unwrap_or('0').to_digit(radix)? >> (bit % bits_per_digit) & 1 != 0)
    }

    /// What a cell must be, as in "… is not a hex number".
    pub fn expectation(self) -> &'static str {
        match self.radix {
            Radix::Bits(4) => "a hex number",
            Radix::Bits(3) => "an octal number",
            Radix::Bits(_) => "a binary number",
            Radix::Decimal => "a whole decimal number with all its digits",
            Radix::Unstated => "hex or binary of the bus's width: export the row of radixes too",
        }
    }
}
