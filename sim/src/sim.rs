//! The simulation as a whole.

use std::time::Duration;

use crate::hal::Target;
use crate::net::{Device, Net};
use crate::world::Shared;
use crate::{Delay, Fault, Pin, PinState, Problem, Protocol, Wires, Write};

/// A simulated board: one virtual clock, and any number of [`Wires`].
///
/// The clock starts at 0 and moves only in transfers, delays and [`advance`](Self::advance).
/// A clone is another handle to the same board.
#[derive(Clone, Debug, Default)]
pub struct Sim {
    shared: Shared,
}

impl Sim {
    /// An empty board.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a set of wires. RESET and the I²C lines start high, and the others low.
    pub fn wires(&self, protocol: Protocol) -> Wires {
        let mut world = self.shared.lock();
        let net = Net::new(protocol, !world.logging_off);
        world.nets.push(net);
        Wires::new(self.shared.clone(), world.nets.len() - 1)
    }

    /// A delay on the virtual clock.
    pub fn delay(&self) -> Delay {
        Delay::new(self.shared.clone())
    }

    /// A pin that is wired to nothing.
    pub fn spare_pin(&self, start: PinState) -> Pin {
        Pin::new(self.shared.clone(), Target::Nothing, start)
    }

    /// The virtual time.
    pub fn now_ns(&self) -> u64 {
        self.shared.lock().now
    }

    /// Lets time pass.
    ///
    /// # Panics
    ///
    /// If the clock would run out, which takes 292 years.
    pub fn advance(&self, time: Duration) {
        let mut world = self.shared.lock();
        let then = u128::from(world.now) + time.as_nanos();
        world.now = i64::try_from(then).expect("the virtual clock ran out") as u64;
    }

    /// Every breach of the datasheets, on all wires, in order of time.
    pub fn problems(&self) -> Vec<Problem> {
        let world = self.shared.lock();
        let all = world.nets.iter().flat_map(|net| &net.listeners.problems);
        let mut problems: Vec<_> = all.copied().collect();
        problems.sort_by_key(|problem| problem.time_ns);
        problems
    }

    /// Forgets the problems so far.
    pub fn clear_problems(&self) {
        let mut world = self.shared.lock();
        world.nets.iter_mut().for_each(Net::clear_problems);
    }

    /// Every value that any chip latched, in order of time.
    pub fn writes(&self) -> Vec<Write> {
        let world = self.shared.lock();
        let devices = world.nets.iter().flat_map(|net| &net.listeners.devices);
        let mut writes: Vec<_> = devices.flat_map(Device::writes).collect();
        writes.sort_by_key(|write| write.time_ns);
        writes
    }

    /// Forgets edges, frames, writes and output history, and sets clock counts and wire time to 0.
    /// Problems stay, so that one check at the end of a test covers all of it.
    pub fn clear_logs(&self) {
        let logging = !self.shared.lock().logging_off;
        self.set_logging(logging);
    }

    /// Clears the logs, and turns them on or off. While they are off, a long run needs no more
    /// memory than a short one; problems, clock counts and wire time are still kept.
    pub fn set_logging(&self, on: bool) {
        let world = &mut *self.shared.lock();
        world.logging_off = !on;
        for net in &mut world.nets {
            net.restart_logs(world.now, on);
        }
    }

    /// How many HAL calls that can fail have been made: each setting or reading of a pin, wait,
    /// SPI call (`flush` too) and I²C transaction. Delays cannot fail, and do not count.
    pub fn hal_calls(&self) -> u64 {
        self.shared.lock().faults.calls
    }

    /// Makes one HAL call fail: the next if `skip` is 0, the one after it if 1, and so on.
    /// Several faults can wait at once.
    pub fn fail_call(&self, skip: u64, fault: Fault) {
        self.shared.lock().faults.schedule(skip, fault);
    }

    /// Calls off the faults that have not struck yet, and returns how many there were.
    pub fn cancel_faults(&self) -> usize {
        self.shared.lock().faults.cancel()
    }
}
