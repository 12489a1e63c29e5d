//! Breaches of the datasheets.

use std::fmt;

use crate::ChipId;

/// Something that the firmware did against the datasheet.
///
/// Short frames, a BLANK of one and frames for an absent chip are not problems: the datasheets say
/// what becomes of them. They show in [`Wires::frames`](crate::Wires::frames).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// When it happened.
    pub time_ns: u64,
    /// The chip concerned; `None` for 3-wire and 2-wire timing, which is the same for all.
    pub chip: Option<ChipId>,
    /// What happened.
    pub kind: ProblemKind,
}

/// The kinds of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// An interval was too short. Each rule is reported at most once a frame, and the chips still
    /// decode the levels that they sampled.
    Timing {
        /// Which interval.
        rule: Timing,
        /// How long it was.
        actual_ns: u64,
        /// How long it must be.
        minimum_ns: u64,
    },
    /// A chip was addressed while its RESET pin was low. It ignored the frame.
    HeldInReset,
    /// A register that the datasheet does not describe was written, to no effect.
    UndocumentedWrite {
        /// The register.
        register: u8,
        /// The byte on the wire.
        value: u8,
    },
    /// A bit with no function was written as 1.
    ReservedBits {
        /// The register.
        register: u8,
        /// The byte on the wire.
        value: u8,
    },
    /// A field was given a code that the datasheet does not list.
    ForbiddenCode {
        /// The register.
        register: u8,
        /// The byte on the wire.
        value: u8,
    },
    /// A repeated START came between the register byte and the data on I²C, so the chip takes the
    /// first data byte for a register.
    RestartBeforeData,
    /// The LV5230BG was read. What it answers is not known; here it is FFh.
    UndocumentedRead,
}

/// An interval that has a minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Timing {
    /// From one rise of SCLK to the next: 200 ns.
    ClockPeriod,
    /// SCLK high: 90 ns.
    ClockHigh,
    /// SCLK low: 90 ns.
    ClockLow,
    /// From a change of SDATA to the rise of SCLK: 60 ns.
    DataSetup,
    /// From the rise of SCLK to a change of SDATA: 60 ns. This follows the LV5237JA's datasheet;
    /// the others name the fall, which is
    /// [`Reading::DataHoldCountsFromFall`](crate::Reading::DataHoldCountsFromFall).
    DataHold,
    /// From the rise of SDEN to the rise of SCLK: 90 ns.
    SdenSetup,
    /// From the last edge of SCLK to the fall of SDEN: 200 ns.
    SdenHold,
    /// SDEN low between frames: 1 µs.
    SdenLow,
    /// The I²C clock period, checked for every powered chip on the wires: 400 kHz, or on the
    /// LV52511MN 1 MHz and in Hs-mode 3.4 MHz.
    I2cClockPeriod,
    /// From power-on or the end of a reset to a frame for that chip, which it ignores: 100 µs.
    /// The figure is the LV5239TA's; that the others need the same is a guess: see
    /// [`Reading::StartUpTakes1Ms`](crate::Reading::StartUpTakes1Ms).
    StartUp,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ns: ", self.time_ns)?;
        if let Some(chip) = self.chip {
            write!(f, "{chip}: ")?;
        }
        let (what, register, value) = match self.kind {
            ProblemKind::Timing {
                rule,
                actual_ns,
                minimum_ns,
            } => return write!(f, "{rule:?} is {actual_ns} ns, under {minimum_ns} ns"),
            ProblemKind::HeldInReset => return f.write_str("addressed while RESET is low"),
            ProblemKind::RestartBeforeData => {
                return f.write_str("repeated START between register byte and data");
            }
            ProblemKind::UndocumentedRead => return f.write_str("undocumented read"),
            ProblemKind::UndocumentedWrite { register, value } => {
                ("is undocumented", register, value)
            }
            ProblemKind::ReservedBits { register, value } => {
                ("sets reserved bits", register, value)
            }
            ProblemKind::ForbiddenCode { register, value } => {
                ("is a forbidden code", register, value)
            }
        };
        write!(f, "writing {value:02X}h to register {register:02X}h {what}")
    }
}
