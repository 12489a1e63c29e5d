//! The state behind every handle.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::ChipId;
use crate::hal::{Backlog, Faults, Sleepers};
use crate::net::{Device, Net};
use crate::silicon::Silicon;

#[derive(Debug, Default)]
pub(crate) struct World {
    pub now: u64,
    pub nets: Vec<Net>,
    pub logging_off: bool,
    pub faults: Faults,
    pub sleepers: Sleepers,
    pub backlog: Backlog,
}

impl World {
    pub fn device(&mut self, chip: ChipId) -> &mut Device {
        &mut self.nets[chip.net].listeners.devices[chip.index]
    }

    pub fn silicon(&mut self, chip: ChipId) -> &Silicon {
        let now = self.now;
        self.device(chip).silicon(now)
    }

    /// Moves the clock on to `time_ns`, unless it is past that.
    pub fn reach(&mut self, time_ns: u64) {
        self.now = self.now.max(time_ns);
    }
}

#[derive(Clone, Default)]
pub(crate) struct Shared(Arc<Mutex<World>>);

impl Shared {
    /// The world, with every edge driven that is due.
    ///
    /// A test that has panicked may still want to look at the logs, so poison is ignored.
    pub fn lock(&self) -> MutexGuard<'_, World> {
        let mut guard = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let world = &mut *guard;
        world.backlog.catch_up(world.now, &mut world.nets);
        guard
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
