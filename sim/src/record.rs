//! What the simulator reports.

use std::fmt;

use crate::{Model, PinState};

/// Tells the chips of one [`Sim`](crate::Sim) apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ChipId {
    /// The type of chip.
    pub model: Model,
    /// The 7-bit address.
    pub address: u8,
    pub(crate) net: usize,
    pub(crate) index: usize,
}

impl fmt::Display for ChipId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:02X}h", self.model, self.address)
    }
}

/// One wire of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// The clock; SCL on I²C.
    Sclk,
    /// The data; SDA on I²C.
    Sdata,
    /// The 3-wire enable, active high.
    Sden,
    /// The reset of every chip on the wires that has the pin, active low.
    Reset,
}

/// A change of level on a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// When it changed.
    pub time_ns: u64,
    /// Which wire.
    pub line: Line,
    /// The new level.
    pub level: PinState,
}

/// A frame on the wires, whether or not a chip took it.
///
/// | Bus | From | To |
/// |---|---|---|
/// | I²C | START | STOP or repeated START |
/// | 3-wire | SDEN's rise | SDEN's fall |
/// | 2-wire | the last nine ones of the start | the last BLANK zero |
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// When it began.
    pub start_ns: u64,
    /// When it ended; in a frame that is still open, the time of its latest clock.
    pub end_ns: u64,
    /// Its complete bytes, from the address byte on.
    pub bytes: Vec<u8>,
    /// Its clock pulses, with those of the start, BLANK and acknowledge bits.
    pub clocks: u64,
}

/// A value that a chip latched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Write {
    /// When it was latched.
    pub time_ns: u64,
    /// By which chip.
    pub chip: ChipId,
    /// In which register.
    pub register: u8,
    /// The byte on the wire.
    pub value: u8,
    /// An LV52511MN group write is followed by an entry for each duty that it overwrote. In those,
    /// this is the group's register.
    pub via_group: Option<u8>,
}

/// What one output does, averaged over its PWM period.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Output {
    /// The share of its time in which it is on, from 0 to 1.
    pub brightness: f64,
    /// The current while it is on; 0 while it is dark.
    pub current_ua: f64,
    /// The mean current. A dot of the matrix has only its row's share of the time.
    pub average_ua: f64,
}

impl Output {
    pub(crate) fn new(brightness: f64, current_ua: f64, scanned_rows: usize) -> Self {
        Self {
            brightness,
            current_ua: if brightness > 0.0 { current_ua } else { 0.0 },
            average_ua: brightness * current_ua / scanned_rows as f64,
        }
    }

    /// The brightness in 256ths, rounded up: on an RGB chip the duty register's value, or 256 for
    /// full on.
    pub fn duty(&self) -> u16 {
        (self.brightness * 256.0).ceil() as u16
    }
}

/// A change in what an output does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// When it changed.
    pub time_ns: u64,
    /// The output's place in [`Chip::outputs`](crate::Chip::outputs).
    pub index: usize,
    /// What it did until then.
    pub from: Output,
    /// What it did from then on.
    pub to: Output,
}
