//! How much the driver knows of what a chip holds.

use crate::bus::Failure;

/// What the chip may hold in its unsent slots. It is `Known` again once all are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Values that were staged earlier.
    Known,
    /// Values that were staged earlier, or its reset values.
    MaybeReset,
    /// The chip did not acknowledge its address, so it is taken to have no power.
    Absent,
    /// Anything. What was staged earlier is only the likeliest.
    Unknown,
    /// Anything, and nothing was staged yet: restarting a microcontroller does not reset the chip.
    New,
}

/// How the last flush ended. A `State` cannot tell: a chip that may have been reset has every
/// register unsent, whether or not a flush was under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum History {
    /// The last flush completed.
    Settled,
    /// A flush has begun since, and has not completed if any slot is unsent.
    Unfinished,
    /// No flush has ever completed.
    NeverSent,
}

impl State {
    /// Whether the chip may show a picture that this driver never sent.
    pub fn may_hold_anything(self) -> bool {
        matches!(self, Self::Unknown | Self::New)
    }

    /// The state after a write that failed, or `None` if only that write needs repeating.
    pub(super) fn after(self, failure: Failure) -> Option<Self> {
        match failure {
            // Part of the write may have arrived, so the chip no longer counts as dark.
            Failure::WriteLost if self == Self::Absent => Some(Self::MaybeReset),
            Failure::WriteLost => None,
            Failure::Absent => Some(Self::Absent),
            Failure::MaybeReset if self.may_hold_anything() => Some(self),
            Failure::MaybeReset => Some(Self::MaybeReset),
        }
    }
}
