//! The problems that a capture can show.

use std::fmt::{self, Display};

use lv52xx_sim::replay::Interval;
use lv52xx_sim::{Model, Protocol, Timing};

use crate::time::{self, Moment};

const LINES: [&str; 3] = ["SCLK", "SDATA", "SDEN"];

#[derive(Clone, Debug)]
pub enum Fault {
    /// The first on its line.
    ShortPulse {
        line: usize,
        name: &'static str,
        time_ns: u64,
        length_ns: u64,
        more: u64,
    },
    AddressNotAcknowledged {
        address: u8,
    },
    ByteNotAcknowledged {
        address: u8,
        value: u8,
    },
    NoData {
        bytes: u64,
    },
    MidByte {
        bits: u8,
    },
    BlankOfOne {
        value: u8,
    },
    NoSuchAddress {
        address: u8,
    },
    NoChipNamed {
        address: u8,
    },
    ReadBit {
        address: u8,
    },
    Read {
        address: u8,
    },
    RestartBeforeData {
        address: u8,
    },
    UndocumentedRegister {
        address: u8,
        register: u8,
    },
    ReservedBits {
        address: u8,
        register: u8,
        value: u8,
    },
    ForbiddenCode {
        address: u8,
        register: u8,
        value: u8,
    },
    ClockTooFast(Interval),
    TooShort(Interval),
    DataOnSamplingEdge {
        is_proven: bool,
    },
    SdenActiveLow,
    Undersampled,
    NoFrame {
        cause: &'static str,
    },
    Stuck {
        symptom: &'static str,
        cause: &'static str,
    },
    /// `is_proven` if the frames are right once the lines are put back.
    Swapped {
        lines: [bool; 3],
        is_proven: bool,
    },
    Inverted {
        lines: [bool; 3],
    },
    LowestBitFirst,
    OtherBus {
        bus: Protocol,
        is_sden_stuck: bool,
    },
    OtherChip {
        address: u8,
        suited: Vec<Model>,
    },
    NoNamedChipWritten {
        answered: Vec<u8>,
    },
}

/// As in "SCLK, SDATA and SDEN".
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match &items[..] {
        [rest @ .., last] if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

pub fn interval_name(rule: Timing) -> &'static str {
    match rule {
        Timing::ClockPeriod | Timing::I2cClockPeriod => "the clock period",
        Timing::ClockHigh => "SCLK's high time",
        Timing::ClockLow => "SCLK's low time",
        Timing::DataSetup => "the data setup",
        Timing::DataHold => "the data hold",
        Timing::SdenSetup => "SDEN's setup",
        Timing::SdenHold => "SDEN's hold",
        Timing::SdenLow => "SDEN's low time",
        _ => "an interval",
    }
}

/// As in "SCLK and SDATA look".
fn lines_look(lines: [bool; 3]) -> String {
    let names: Vec<_> = LINES
        .iter()
        .zip(lines)
        .filter(|it| it.1)
        .map(|it| it.0)
        .collect();
    let verb = if names.len() == 1 { "looks" } else { "look" };
    format!("{} {verb}", list(names, "and"))
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        match *self {
            Self::ShortPulse {
                name,
                time_ns,
                length_ns,
                more,
                ..
            } => {
                let (length, time) = (time::duration(length_ns as f64), Moment(time_ns));
                write!(f, "A short pulse on {name}, of {length} at {time}")?;
                match more {
                    0 => Ok(()),
                    _ => write!(f, ", and {more} more like it"),
                }
            }
            Self::AddressNotAcknowledged { address } => {
                write!(f, "No acknowledge from address {address:02X}h")
            }
            Self::ByteNotAcknowledged { address, value } => {
                write!(
                    f,
                    "No acknowledge of the byte {value:02X}h from address {address:02X}h"
                )
            }
            Self::NoData { bytes } => write!(
                f,
                "A frame is cut short after {bytes} byte{}: too short for a chip, which needs 3",
                plural(bytes)
            ),
            Self::MidByte { bits: 8 } => f.write_str("A frame is cut short before an acknowledge"),
            Self::MidByte { bits } => write!(
                f,
                "A frame is cut short {bits} bit{} into a byte, which is lost",
                plural(bits.into())
            ),
            Self::BlankOfOne { value } => {
                write!(
                    f,
                    "A BLANK of one drops the byte {value:02X}h and the rest of its frame"
                )
            }
            Self::NoSuchAddress { address } => {
                write!(f, "No such chip can have the address {address:02X}h")
            }
            Self::NoChipNamed { address } => {
                write!(
                    f,
                    "A frame goes to {address:02X}h, where --chip names no chip"
                )
            }
            Self::ReadBit { address } => {
                write!(
                    f,
                    "The chip at {address:02X}h ignores an address byte with bit 0 set"
                )
            }
            Self::Read { address } => write!(f, "The chip at {address:02X}h is read"),
            Self::RestartBeforeData { address } => write!(
                f,
                "A repeated START parts the register byte from its data, at address {address:02X}h"
            ),
            Self::UndocumentedRegister { address, register } => write!(
                f,
                "A write to the undocumented register {register:02X}h, at address {address:02X}h"
            ),
            Self::ReservedBits {
                address,
                register,
                value,
            } => write!(
                f,
                "{value:02X}h sets reserved bits of register {register:02X}h, at address {address:02X}h"
            ),
            Self::ForbiddenCode {
                address,
                register,
                value,
            } => write!(
                f,
                "{value:02X}h is a forbidden code for register {register:02X}h, at address {address:02X}h"
            ),
            Self::ClockTooFast(it) => {
                let rate = |ns: u64| time::frequency(ns.max(1) as f64 / it.count as f64);
                let (actual, limit) = (rate(it.actual_ns), rate(it.minimum_ns));
                write!(
                    f,
                    "The clock is too fast: about {actual}, where the limit is {limit}"
                )
            }
            Self::TooShort(it) => write!(
                f,
                "Too little time: {} is {} ns, under {} ns",
                interval_name(it.rule),
                it.actual_ns,
                it.minimum_ns
            ),
            Self::DataOnSamplingEdge { .. } => {
                f.write_str("The data changes on the sampling edge, the rise of SCLK")
            }
            Self::SdenActiveLow => {
                f.write_str("SDEN looks active low: the clock runs while it is low")
            }
            Self::Undersampled => {
                f.write_str("The capture seems to have under two samples a clock")
            }
            Self::NoFrame { .. } => f.write_str("No frame has a whole byte"),
            Self::Stuck { symptom, .. } => f.write_str(symptom),
            Self::Swapped { lines, .. } => write!(f, "{} swapped", lines_look(lines)),
            Self::Inverted { lines } => write!(f, "{} inverted", lines_look(lines)),
            Self::LowestBitFirst => f.write_str("The lowest bit seems to go first"),
            Self::OtherBus { bus, is_sden_stuck } => {
                let sden = if is_sden_stuck {
                    ", and SDEN never changes"
                } else {
                    ""
                };
                write!(f, "The bus looks like {bus}{sden}")
            }
            Self::OtherChip {
                address,
                ref suited,
            } => write!(
                f,
                "The writes to {address:02X}h look meant for another chip: the {}",
                list(suited, "or the")
            ),
            Self::NoNamedChipWritten { ref answered } => {
                let addresses = answered.iter().map(|address| format!("{address:02X}h"));
                write!(
                    f,
                    "No named chip took a write, but {} answered",
                    list(addresses, "and")
                )
            }
        }
    }
}

impl Fault {
    /// The problem's line in the report, which also explains an empty list of frames.
    pub fn title(&self, has_frames: bool) -> String {
        const NO_FRAME: &str = "The capture holds no frame";
        match self {
            _ if has_frames => self.to_string(),
            Self::NoFrame { .. } => NO_FRAME.to_owned(),
            Self::Stuck { .. } | Self::Swapped { .. } | Self::OtherBus { .. } => {
                format!("{NO_FRAME}. {self}")
            }
            _ => self.to_string(),
        }
    }

    /// What tells two problems of a kind apart: the chip, the line, or the rule of timing.
    pub(super) fn subject(&self) -> Option<u8> {
        match *self {
            Self::AddressNotAcknowledged { address }
            | Self::ByteNotAcknowledged { address, .. }
            | Self::NoSuchAddress { address }
            | Self::NoChipNamed { address }
            | Self::ReadBit { address }
            | Self::Read { address }
            | Self::RestartBeforeData { address }
            | Self::UndocumentedRegister { address, .. }
            | Self::ReservedBits { address, .. }
            | Self::ForbiddenCode { address, .. } => Some(address),
            Self::ShortPulse { line, .. } => Some(line as u8),
            Self::TooShort(interval) => Some(interval.rule as u8),
            _ => None,
        }
    }
}
