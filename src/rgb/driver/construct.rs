//! Making a driver, and moving it from one bus to another.

use super::Driver;
use crate::bus::protocol::Speaks;
use crate::bus::{Bus, Detached};
use crate::rgb::address::Address;
use crate::rgb::engine::Chip;
use crate::rgb::model::Model;

/// # Making a driver
impl<M: Model + Speaks<B::Protocol>, B: Bus> Driver<M, B> {
    /// A driver for the chip at `address`, with every output dark and at its lowest current.
    ///
    /// This does no I/O. The first flush writes every register.
    pub const fn new(bus: B, address: Address<M>) -> Self {
        Self {
            bus,
            chip: Chip::new(address),
        }
    }

    /// Gives the bus back. The chip goes on showing what was last flushed.
    pub fn release(self) -> B {
        self.bus
    }

    /// Gives back the bus, and the driver with its state kept, for [`attach`](Driver::attach).
    pub fn detach(self) -> (B, Driver<M>) {
        (
            self.bus,
            Driver {
                bus: Detached,
                chip: self.chip,
            },
        )
    }
}

impl<M: Model> Driver<M, Detached> {
    /// Like [`new`](Self::new), for a chip that shares its bus with others.
    pub const fn detached(address: Address<M>) -> Self {
        Self {
            bus: Detached,
            chip: Chip::new(address),
        }
    }

    /// Gives the driver a bus of its own, and keeps its state.
    pub fn attach<B: Bus>(self, bus: B) -> Driver<M, B>
    where
        M: Speaks<B::Protocol>,
    {
        Driver {
            bus,
            chip: self.chip,
        }
    }
}
