//! What a bus remembers of async transfers that never ended.

/// The record of a bus's dropped transfers. Without the `async` feature it is empty.
///
/// A transfer is counted as dropped before it starts, and taken off the count when it ends. That
/// needs no destructor, so it holds for a future that is leaked too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Drops {
    #[cfg(feature = "async")]
    count: u16,
    #[cfg(feature = "async")]
    needs_dummy_write: bool,
}

#[cfg(feature = "async")]
impl Drops {
    pub const NONE: Self = Self {
        count: 0,
        needs_dummy_write: false,
    };

    /// For [`Bus::interruptions`](super::Bus::interruptions).
    pub fn count(self) -> u16 {
        self.count
    }

    /// Whether the peripheral may still be in a dropped transfer.
    ///
    /// The next write would then run on in that transfer, or be lost. So the bus first makes a
    /// write that means nothing, which returns once the peripheral is idle.
    pub fn needs_dummy_write(self) -> bool {
        self.needs_dummy_write
    }

    pub fn note_dummy_write(&mut self) {
        self.needs_dummy_write = false;
    }

    /// Counts a transfer as dropped, and returns the record to put back when it ends.
    #[must_use]
    pub fn begin_transfer(&mut self) -> Self {
        let dropped = Self {
            // 0 is what a new driver has seen, so it must not come round again.
            count: self.count.checked_add(1).unwrap_or(1),
            needs_dummy_write: true,
        };
        core::mem::replace(self, dropped)
    }
}

#[cfg(not(feature = "async"))]
impl Drops {
    pub const NONE: Self = Self {};

    pub fn count(self) -> u16 {
        0
    }

    pub fn needs_dummy_write(self) -> bool {
        false
    }

    pub fn note_dummy_write(&mut self) {}
}

#[cfg(test)]
mod tests {
    use super::Drops;

    #[cfg(feature = "async")]
    #[test]
    fn each_drop_changes_the_count_and_never_to_zero() {
        let mut drops = Drops::NONE;
        assert_eq!(drops.count(), 0);
        for _ in 0..=2 * u32::from(u16::MAX) {
            let before = drops.begin_transfer();
            assert!(drops.count() != 0 && drops.count() != before.count());
        }
    }

    #[cfg(not(feature = "async"))]
    #[test]
    fn a_blocking_build_stores_nothing() {
        assert_eq!(size_of::<Drops>(), 0);
    }
}
