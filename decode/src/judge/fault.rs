//! The problems, and their likely causes.

use std::fmt::{self, Display};

use lv52xx_sim::Timing;
use lv52xx_sim::replay::Interval;

use super::timing;
use crate::time;

#[derive(Clone, Copy, Debug)]
pub enum Fault {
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
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        match *self {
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
                timing::name(it.rule),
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
            Self::NoFrame { .. } => f.write_str("The capture holds no frame"),
        }
    }
}

impl Fault {
    pub fn cause(&self) -> &'static str {
        match *self {
            Self::AddressNotAcknowledged { .. } => {
                "No chip has that address, or it lacks power, is in reset, has CTLSCT set for \
                 another bus, or gets too low a logic level. A scan of the bus looks like this too."
            }
            Self::ByteNotAcknowledged { .. } => {
                "The chip was reset or lost its supply, or noise put it out of step with the clock."
            }
            Self::NoData { .. } => {
                "Address, register and data are sent as separate transfers, a transfer was \
                 abandoned, or the frame is another device's."
            }
            Self::MidByte { .. } => {
                "A transfer was abandoned, or a clock pulse was gained or lost, on the wire or \
                 between two samples. On 3-wire, SDEN may fall with bits still in the SPI's FIFO."
            }
            Self::BlankOfOne { .. } => {
                "A zero must follow each byte. The bytes are sent as plain 8-bit SPI, a clock \
                 pulse was gained or lost, or another device shares the wires."
            }
            Self::NoSuchAddress { .. } => {
                "The address is not shifted left by one, the strap number is sent in its place, \
                 the lowest bit goes first, or --chip names another chip."
            }
            Self::NoChipNamed { .. } => {
                "The firmware has another strap number than the board, or --chip leaves out a chip."
            }
            Self::ReadBit { .. } => "The address is not shifted left by one, or has a read bit.",
            Self::Read { .. } => {
                "No register is known to be readable. If another device has this address, name \
                 the chips by theirs."
            }
            Self::RestartBeforeData { .. } => {
                "The HAL restarts between two writes, or means to read. Send register and data \
                 as one write."
            }
            Self::UndocumentedRegister { .. } => {
                "A burst runs past the last register, the register byte is missing, or --chip \
                 names another chip."
            }
            Self::ReservedBits { .. } | Self::ForbiddenCode { .. } => {
                "The value is out of range or meant for another register, or --chip names another \
                 chip."
            }
            Self::ClockTooFast(_) => {
                "The bus is set too fast, or its divider rounds up. If only a few pulses are \
                 short, the clock line rings."
            }
            Self::TooShort(it) => match it.rule {
                Timing::SdenSetup | Timing::SdenHold | Timing::SdenLow => {
                    "SDEN is switched with no delay around the transfer. The driver's `Sden` waits."
                }
                _ => "Bit-banging lacks a delay between two edges, or a line rings.",
            },
            Self::DataOnSamplingEdge { is_proven: true } => {
                "SPI mode 1 or 2. Use mode 0 or 3: as it is, a chip may read other bits than those \
                 shown."
            }
            Self::DataOnSamplingEdge { is_proven: false } => {
                "SPI mode 1 or 2. Use mode 0 or 3: as it is, a chip may read other bits than those \
                 shown. Data that is set just before the rise looks alike, unless sampled faster."
            }
            Self::SdenActiveLow => {
                "SDEN is driven as an SPI chip select, but is active high. The driver's `Sden` \
                 inverts it."
            }
            Self::Undersampled => {
                "The analyser misses clock pulses, so the frames and the light above are not to be \
                 trusted. Sample faster, at four or more samples a clock, or slow the bus."
            }
            Self::NoFrame { cause } => cause,
        }
    }

    /// What tells two problems of a kind apart: the chip, or the rule of timing.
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
            Self::TooShort(interval) => Some(interval.rule as u8),
            _ => None,
        }
    }
}
