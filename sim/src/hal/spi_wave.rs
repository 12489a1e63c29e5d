//! The edges that an SPI controller makes.

use embedded_hal::spi::{Mode, Phase, Polarity};

use super::backlog::Queue;
use crate::{Line, Wires};

#[derive(Clone, Copy, Debug)]
pub(super) struct Wave {
    period_ns: u64,
    pub idle_high: bool,
    shifts_on_first_edge: bool,
}

impl Wave {
    pub fn new(hz: u32, mode: Mode) -> Self {
        Self {
            period_ns: super::period_ns(hz),
            idle_high: mode.polarity == Polarity::IdleHigh,
            shifts_on_first_edge: mode.phase == Phase::CaptureOnSecondTransition,
        }
    }

    /// Queues `bytes` behind those that are still unsent. They go out as the clock moves on.
    pub fn queue(self, wires: &Wires, bytes: impl IntoIterator<Item = u8>) {
        let world = &mut *wires.shared.lock();
        let queue = world.backlog.of(wires.net);
        if queue.idle_ns <= world.now {
            queue.idle_ns = world.now;
            // Another controller, in another mode, may have had the wires last.
            if world.nets[wires.net].level(Line::Sclk) != self.idle_high {
                queue
                    .edges
                    .push_back((world.now, Line::Sclk, self.idle_high));
                queue.idle_ns += self.period_ns.div_ceil(2);
            }
        }
        for byte in bytes {
            self.queue_byte(queue, byte);
        }
    }

    fn queue_byte(self, queue: &mut Queue, byte: u8) {
        let (idle, early) = (self.idle_high, self.shifts_on_first_edge);
        for bit in (0..8).rev() {
            let start = queue.idle_ns;
            queue.idle_ns += self.period_ns;
            if early {
                queue.edges.push_back((start, Line::Sclk, !idle));
            }
            queue.edges.extend([
                (start, Line::Sdata, (byte >> bit) & 1 != 0),
                (start + self.period_ns / 2, Line::Sclk, idle == early),
            ]);
            if !early {
                queue.edges.push_back((queue.idle_ns, Line::Sclk, idle));
            }
        }
    }

    /// Moves the clock on until at most `unsent` bytes are left in the queue.
    pub fn wait(self, wires: &Wires, unsent: usize) {
        let world = &mut *wires.shared.lock();
        let left_ns = (8 * self.period_ns).saturating_mul(unsent as u64);
        let until = world.backlog.of(wires.net).idle_ns.saturating_sub(left_ns);
        world.reach(until);
    }
}
