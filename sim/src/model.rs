//! The five chips, their buses and their addresses.

use std::fmt;

/// The protocol on a set of wires, which a chip's CTLSCT pin selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protocol {
    /// I²C, with SCL on [`Line::Sclk`](crate::Line::Sclk) and SDA on
    /// [`Line::Sdata`](crate::Line::Sdata).
    I2c,
    /// SCLK, SDATA and an active-high SDEN.
    ThreeWire,
    /// SCLK and SDATA: nine ones and a BLANK zero start a frame, and another follows each byte.
    TwoWire,
}

impl fmt::Display for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::I2c => "I²C",
            Self::ThreeWire => "3-wire",
            Self::TwoWire => "2-wire",
        })
    }
}

/// A type of chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// Six RGB LEDs with fades, on I²C or 3-wire. Straps 0–31 answer at 40h–5Fh.
    Lv5235v,
    /// Three RGB LEDs, on 3-wire (straps 0–26) or 2-wire (0–80). The straps are a number in base 3
    /// (L = 0, M = 1, H = 2, A0 lowest). Straps 0–63 answer at 00h–3Fh, and 64–80 at 60h–70h.
    Lv5237ja,
    /// Eight RGB LEDs, on 3-wire or 2-wire. Straps 0–31 answer at 40h–5Fh.
    Lv5239ta,
    /// Eight RGB LEDs, on any of the three buses. Straps 0–55 answer at 40h–77h. The datasheet
    /// allows 48 of them on I²C and does not say which; all 56 work here.
    Lv52511mn,
    /// A 7×17 dot matrix on I²C. It has no straps (use 0) and answers at 77h.
    Lv5230bg,
}

impl Model {
    /// How many strap settings the chip has on a bus; `None` on a bus that it lacks.
    pub(crate) fn strap_count(self, protocol: Protocol) -> Option<u8> {
        use Protocol::{I2c, ThreeWire, TwoWire};
        match (self, protocol) {
            (Self::Lv5235v, I2c | ThreeWire) | (Self::Lv5239ta, ThreeWire | TwoWire) => Some(32),
            (Self::Lv5237ja, ThreeWire) => Some(27),
            (Self::Lv5237ja, TwoWire) => Some(81),
            (Self::Lv52511mn, _) => Some(56),
            (Self::Lv5230bg, I2c) => Some(1),
            _ => None,
        }
    }

    pub(crate) fn address(self, straps: u8) -> u8 {
        match self {
            Self::Lv5237ja if straps < 64 => straps,
            Self::Lv5237ja => straps + 32,
            Self::Lv5230bg => 0x77,
            _ => 0x40 + straps,
        }
    }

    /// The register after which auto-increment goes back to 00h.
    pub(crate) fn wraps_after(self) -> u8 {
        match self {
            Self::Lv5235v => 0x2C,
            Self::Lv5237ja => 0x0F,
            Self::Lv5239ta => 0x1F,
            Self::Lv52511mn => 0x26,
            Self::Lv5230bg => 0xFF,
        }
    }

    pub(crate) fn shortest_i2c_period_ns(self, hs_mode: bool) -> u64 {
        match self {
            Self::Lv52511mn if hs_mode => 294,
            Self::Lv52511mn => 1_000,
            _ => 2_500,
        }
    }

    /// The resistor for which the datasheet gives its currents.
    pub(crate) fn nominal_ohms(self) -> u32 {
        match self {
            Self::Lv5235v => 22_000,
            Self::Lv5237ja => 20_000,
            Self::Lv5239ta => 30_000,
            Self::Lv52511mn | Self::Lv5230bg => 27_000,
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Lv5235v => "LV5235V",
            Self::Lv5237ja => "LV5237JA",
            Self::Lv5239ta => "LV5239TA",
            Self::Lv52511mn => "LV52511MN",
            Self::Lv5230bg => "LV5230BG",
        })
    }
}
