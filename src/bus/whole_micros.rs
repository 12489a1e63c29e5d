//! A delay for HALs whose short waits go wrong.

use embedded_hal::delay::DelayNs;

const NS_PER_US: u32 = 1_000;

/// A delay that asks the HAL only for whole microseconds, and never for none.
///
/// The buses wait for as little as 90 ns, which some HALs get wrong:
///
/// | HAL | Its `delay_ns` | Use |
/// |---|---|---|
/// | nrf-hal 0.19 `Timer` | rounds down, and a wait of 0 lasts until the timer wraps | `WholeMicros::new(timer)` |
/// | stm32f4xx-hal 0.23 timer `Delay` | takes nanoseconds for microseconds | `WholeMicros::new(delay)` |
/// | stm32f1xx-hal 0.11 timer `Delay` | does that too, and returns at once from a wait of 1 µs | `WholeMicros::new(delay).with_margin_us(1)` |
/// | embassy-time at 32,768 Hz | can end up to one tick early | `WholeMicros::new(Delay).with_margin_us(31)` |
///
/// Pass it wherever this crate takes a delay. A bit-banged bus then runs at up to 500 kHz.
///
/// ```
/// use lv52xx::bus::{Sden, WholeMicros};
///
/// # let (pin, timer) = ((), ());
/// let select = Sden::new(pin, WholeMicros::new(timer));
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct WholeMicros<D> {
    delay: D,
    margin_us: u32,
}

impl<D> WholeMicros<D> {
    /// Wraps the HAL's delay, or a `&mut` to it.
    pub const fn new(delay: D) -> Self {
        Self {
            delay,
            margin_us: 0,
        }
    }

    /// Adds `us` to each wait. Give the length of a tick, rounded up, if the HAL counts the tick
    /// that is under way as a whole one, or skips a wait of one tick.
    #[must_use]
    pub const fn with_margin_us(mut self, us: u32) -> Self {
        self.margin_us = us;
        self
    }

    /// Gives the HAL's delay back.
    pub fn release(self) -> D {
        self.delay
    }
}

impl<D: DelayNs> DelayNs for WholeMicros<D> {
    fn delay_ns(&mut self, ns: u32) {
        self.delay_us(ns.div_ceil(NS_PER_US));
    }

    fn delay_us(&mut self, us: u32) {
        if us > 0 {
            self.delay.delay_us(us.saturating_add(self.margin_us));
        }
    }
}
