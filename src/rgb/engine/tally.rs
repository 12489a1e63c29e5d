//! Room in each chip for what a power limit has worked out about it.

#[derive(Clone, Copy)]
pub struct Tally {
    /// What the wanted copy would draw. It holds until a setter is called.
    pub demand: Noted,
    /// What the staged copy draws.
    pub draw: Noted,
}

impl Tally {
    pub const NONE: Self = Self {
        demand: Noted::NONE,
        draw: Noted::NONE,
    };
}

/// An `Option<u64>` in four bytes. A figure that does not fit is not noted, and so is worked out
/// each time. That takes over 16 A on one chip.
#[derive(Clone, Copy)]
pub struct Noted(u32);

impl Noted {
    pub const NONE: Self = Self(0);

    pub fn new(figure: u64) -> Self {
        Self(u32::try_from(figure + 1).unwrap_or(0))
    }

    pub fn get(self) -> Option<u64> {
        self.0.checked_sub(1).map(u64::from)
    }
}
