//! The timing of 3-wire and 2-wire, which is the same in all four datasheets.

use embedded_hal::delay::DelayNs;

/// Half of the 200 ns clock period. It also covers the 90 ns pulse widths, the 90 ns SDEN setup
/// and the 60 ns data setup and hold.
pub const HALF_CLOCK_NS: u32 = 100;
pub const SDEN_SETUP_NS: u32 = 90;
pub const SDEN_HOLD_NS: u32 = 200;
pub const SDEN_LOW_NS: u32 = 1000;

/// A delay that adds the user's margin to every wait.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pace<D> {
    pub delay: D,
    pub margin_ns: u32,
}

impl<D> Pace<D> {
    pub const fn new(delay: D) -> Self {
        Self {
            delay,
            margin_ns: 0,
        }
    }
}

impl<D: DelayNs> Pace<D> {
    pub fn wait(&mut self, ns: u32) {
        self.delay.delay_ns(ns.saturating_add(self.margin_ns));
    }

    /// Spends half the margin of the clock's low phase, before the data changes. That gives a
    /// hold time after the fall, which three datasheets can be read to ask for.
    pub fn hold_data(&mut self) {
        if self.margin_ns > 0 {
            self.delay.delay_ns(self.margin_ns.div_ceil(2));
        }
    }

    /// Waits out the rest of the clock's low phase.
    pub fn set_up_data(&mut self) {
        self.delay.delay_ns(HALF_CLOCK_NS + self.margin_ns / 2);
    }
}
