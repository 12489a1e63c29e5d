//! How far a flush or a refresh has got.

/// A point in a pass over a list of chips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position {
    /// How many chips the pass has started on.
    pub started: usize,
    /// The slots of the last of those chips that the pass has yet to send.
    pub unsent: u64,
}

impl Position {
    pub const START: Self = Self {
        started: 0,
        unsent: 0,
    };

    /// The index of the last chip that was started on; before the first, one that no chip has.
    pub fn chip(self) -> usize {
        self.started.wrapping_sub(1)
    }
}
