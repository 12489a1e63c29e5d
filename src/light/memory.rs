//! What lets a dimmed or limited flush skip the chips that have not changed.
//!
//! Each chip's `Content` says whether a setter has touched it since it was last staged. The wrapper
//! that flushes vouches for the rest: that the settings are the same, and that it was the one that
//! staged the chip. It can, because it owns or borrows the chips, so every way to them leads
//! through it. It forgets
//!
//! - when it is new;
//! - when a setting changes;
//! - when it lends out what it wraps, since chips can then be swapped or flushed behind its back;
//! - when a wrapper around it flushes, and in `assume_flushed`.

use super::stage::Share;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Memory {
    /// Whether the wrapper vouches for the chips' `Content` and tallies.
    is_valid: bool,
    /// What the chips that are `Dimmed` were staged with.
    pub share: Share,
    /// A power limit's figures for all the chips: see its `Survey`.
    pub rounding: u64,
    pub unlimited_draw: Option<u64>,
}

impl Memory {
    pub const NONE: Self = Self {
        is_valid: false,
        share: Share::Whole,
        rounding: 0,
        unlimited_draw: None,
    };

    pub const fn forget(&mut self) {
        self.is_valid = false;
    }

    /// Starts a flush. If this returns true, the caller must have each chip forget too.
    pub fn revalidate(&mut self) -> bool {
        if !self.is_valid {
            self.unlimited_draw = None;
        }
        !core::mem::replace(&mut self.is_valid, true)
    }
}
