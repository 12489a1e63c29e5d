//! Delays on the virtual clock.

use super::sleep::{Until, sleep};
use crate::world::Shared;

const NS_PER_US: u64 = 1_000;
const NS_PER_MS: u64 = 1_000_000;
const NS_PER_S: u128 = 1_000_000_000;

/// A blocking and async `DelayNs`, from [`Sim::delay`](crate::Sim::delay). It takes no real time,
/// and by default moves the virtual clock by exactly the time asked. Of its three options, the last
/// one chosen holds.
///
/// Async delays, transfers and waits on INTO that are raced or joined finish in the order of
/// virtual time. The clock does not wait for futures from elsewhere.
#[derive(Clone, Debug)]
pub struct Delay {
    shared: Shared,
    timer: Timer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Timer {
    Exact,
    Ticks { hz: u32 },
    RoundsDown,
    TakesNsForUs,
}

impl Delay {
    pub(crate) fn new(shared: Shared) -> Self {
        Self {
            shared,
            timer: Timer::Exact,
        }
    }

    /// Waits in ticks of a clock of `hz`, as embassy-time does. A wait is rounded up to whole
    /// ticks, but the tick that is under way counts as one, so it can end almost a tick early.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    #[must_use]
    pub fn count_ticks(mut self, hz: u32) -> Self {
        assert!(hz > 0, "a clock of 0 Hz never ticks");
        self.timer = Timer::Ticks { hz };
        self
    }

    /// Rounds down to whole microseconds, and for none waits 2³² of them, which is 72 minutes.
    /// nrf-hal 0.19's `Timer` is reported to do so.
    #[must_use]
    pub fn round_down_to_micros(mut self) -> Self {
        self.timer = Timer::RoundsDown;
        self
    }

    /// Has `delay_ns` wait that many microseconds, as the timers of stm32f4xx-hal 0.23 and
    /// stm32f1xx-hal 0.11 do. `delay_us` and `delay_ms` stay right.
    #[must_use]
    pub fn take_nanos_for_micros(mut self) -> Self {
        self.timer = Timer::TakesNsForUs;
        self
    }

    /// How long `delay_ns` takes its unit to be.
    fn nanosecond(&self) -> u64 {
        match self.timer {
            Timer::TakesNsForUs => NS_PER_US,
            _ => 1,
        }
    }

    /// When a wait of `count` units ends, if it starts now.
    fn end_ns(&self, count: u32, unit_ns: u64) -> u64 {
        let (now, ns) = (self.shared.lock().now, u64::from(count) * unit_ns);
        match self.timer {
            Timer::Exact | Timer::TakesNsForUs => now + ns,
            Timer::RoundsDown if ns < NS_PER_US => now + (NS_PER_US << 32),
            Timer::RoundsDown => now + ns - ns % NS_PER_US,
            Timer::Ticks { hz } => {
                let [now, ns, hz] = [now, ns, hz.into()].map(u128::from);
                let tick = now * hz / NS_PER_S + (ns * hz).div_ceil(NS_PER_S);
                (tick * NS_PER_S).div_ceil(hz) as u64
            }
        }
    }

    fn block(&self, count: u32, unit_ns: u64) {
        let end_ns = self.end_ns(count, unit_ns);
        self.shared.lock().reach(end_ns);
    }

    async fn sleep(&self, count: u32, unit_ns: u64) {
        let slept = sleep(&self.shared, Until::Time(self.end_ns(count, unit_ns))).await;
        debug_assert!(slept.is_ok(), "a time always comes");
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.block(ns, self.nanosecond());
    }

    fn delay_us(&mut self, us: u32) {
        self.block(us, NS_PER_US);
    }

    fn delay_ms(&mut self, ms: u32) {
        self.block(ms, NS_PER_MS);
    }
}

// The provided methods would split a long delay into parts, each timed from when it is polled.
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep(ns, self.nanosecond()).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sleep(us, NS_PER_US).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sleep(ms, NS_PER_MS).await;
    }
}
