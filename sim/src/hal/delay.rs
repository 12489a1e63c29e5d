//! Delays on the virtual clock.

use super::sleep::{Until, sleep};
use crate::world::Shared;

/// A blocking and async `DelayNs`, from [`Sim::delay`](crate::Sim::delay). It moves the virtual
/// clock by exactly the time asked, and takes no real time.
///
/// Async delays, transfers and waits on INTO that are raced or joined finish in the order of
/// virtual time. The clock does not wait for futures from elsewhere.
#[derive(Clone, Debug)]
pub struct Delay {
    shared: Shared,
}

impl Delay {
    pub(crate) fn new(shared: Shared) -> Self {
        Self { shared }
    }

    async fn sleep_ns(&self, ns: u64) {
        let until = Until::Time(self.shared.lock().now + ns);
        let slept = sleep(&self.shared, until).await;
        debug_assert!(slept.is_ok(), "a time always comes");
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.shared.lock().now += u64::from(ns);
    }
}

// The provided methods would split a long delay into parts, each timed from when it is polled.
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep_ns(ns.into()).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sleep_ns(u64::from(us) * 1_000).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sleep_ns(u64::from(ms) * 1_000_000).await;
    }
}
