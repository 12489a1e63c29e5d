//! The LV5230BG's INTO pin.

use embedded_hal::digital::{ErrorType, InputPin};
use embedded_hal_async::digital::Wait;

use super::sleep::{Until, sleep};
use crate::{Chip, Error, Reading};

const BUSY_POLL_NS: u64 = 1_000;

/// A GPIO input on INTO, from [`Matrix::interrupt_pin`](crate::Matrix::interrupt_pin).
///
/// Reading it again when no time has passed takes 1 µs, so that a busy loop comes to an end.
/// An async wait moves the clock to the edge. If none is coming and the clock stands still for
/// 100,000 polls, it fails with [`Error::Stalled`] instead of hanging the test.
#[derive(Debug)]
pub struct InterruptPin {
    chip: Chip,
    is_active_low: bool,
    read_ns: Option<u64>,
}

impl InterruptPin {
    pub(crate) fn new(chip: Chip) -> Self {
        Self {
            is_active_low: chip.look(|it| it.part.readings.has(Reading::IntoIsActiveLow)),
            chip,
            read_ns: None,
        }
    }

    fn edges(&self) -> u64 {
        self.chip.look(|silicon| silicon.animator.into_edges)
    }

    fn is_high_after(&self, edges: u64) -> bool {
        (edges % 2 == 1) != self.is_active_low
    }

    /// Waits for a number of edges that depends on the present level.
    async fn wait(&mut self, if_low: u64, if_high: u64) -> Result<(), Error> {
        let call = self.chip.shared.lock().faults.begin_call()?;
        let edges = self.edges();
        let more = if self.is_high_after(edges) {
            if_high
        } else {
            if_low
        };
        if more > 0 {
            let until = Until::IntoEdges(self.chip.id(), edges + more);
            sleep(&self.chip.shared, until).await?;
        }
        call.end()
    }
}

impl ErrorType for InterruptPin {
    type Error = Error;
}

impl InputPin for InterruptPin {
    fn is_high(&mut self) -> Result<bool, Error> {
        let mut world = self.chip.shared.lock();
        world.faults.begin_call()?.end()?;
        if self.read_ns == Some(world.now) {
            world.now += BUSY_POLL_NS;
        }
        self.read_ns = Some(world.now);
        drop(world);
        Ok(self.is_high_after(self.edges()))
    }

    fn is_low(&mut self) -> Result<bool, Error> {
        Ok(!self.is_high()?)
    }
}

impl Wait for InterruptPin {
    async fn wait_for_high(&mut self) -> Result<(), Error> {
        self.wait(1, 0).await
    }

    async fn wait_for_low(&mut self) -> Result<(), Error> {
        self.wait(0, 1).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), Error> {
        self.wait(1, 2).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), Error> {
        self.wait(2, 1).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), Error> {
        self.wait(1, 1).await
    }
}
