//! What a replay reports.

use crate::{Problem, Timing};

/// A step in the reading of a capture. A frame is a `Start`, any bytes, and an `End`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A frame began.
    #[non_exhaustive]
    Start {
        /// When.
        time_ns: u64,
    },
    /// The frame's next byte, from the address byte on.
    #[non_exhaustive]
    Byte {
        /// The byte on the wire.
        value: u8,
        /// The register to which a chip took it.
        register: Option<u8>,
        /// On I²C, this byte or an earlier one of the frame lacked its acknowledge.
        refused: bool,
    },
    /// The frame ended.
    #[non_exhaustive]
    End {
        /// How.
        ending: Ending,
        /// How often SDATA changed in the sample in which SCLK rose, so that the bit is a guess.
        doubtful_bits: u64,
    },
    /// Clocks with no start before them, as when the capture begins within a frame. No chip took
    /// them, since their place in a byte is not known.
    #[non_exhaustive]
    Unframed {
        /// When the first rose.
        time_ns: u64,
        /// How many there were.
        clocks: u64,
    },
    /// A chip found fault with this frame. Timing is left to [`Interval`].
    Problem(Problem),
}

/// How a frame ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// After a whole byte, or on 2-wire after padding.
    Whole,
    /// After so many bits of a byte.
    MidByte(u8),
    /// On 2-wire, at a BLANK of one after this byte, which is lost with the rest of the frame.
    BlankOfOne(u8),
    /// With the capture. The real frame may have gone on.
    CutOff,
}

/// The measure of an interval that has a minimum.
///
/// The true length is within a sample period of it. So the clock's period is also measured several
/// times in a row, which spreads that error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// Which interval.
    pub rule: Timing,
    /// When it ended.
    pub time_ns: u64,
    /// How many in a row were measured as one.
    pub count: u64,
    /// How long they were together.
    pub actual_ns: u64,
    /// How long they must be together.
    pub minimum_ns: u64,
}
