//! The driver of one RGB chip, and how to make and unmake it.

use crate::bus::protocol::{Speaker, Speaks};
use crate::bus::{Bus, Detached};
use crate::rgb::address::Address;
use crate::rgb::engine::{Chip, ChipList, ChipView, Chips, Indexed, forward_indexed};
use crate::rgb::model::Model;

/// An RGB chip of type `M` on a bus `B`.
///
/// Setters change the driver's copy of the registers and do no I/O. [`flush`](Self::flush)
/// sends what differs.
#[derive(Clone, Debug)]
pub struct Driver<M: Model, B = Detached> {
    pub(crate) bus: B,
    pub(crate) chip: Chip<M>,
}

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

// After the constructors, and in this order, because the reference lists methods as it meets them.
mod setters;

mod current;
mod io;

impl<M: Model> ChipList for Driver<M, Detached> {}

impl<M: Model> Chips for Driver<M, Detached> {
    const CHIP_COUNT: usize = 1;
    const LED_COUNT: usize = M::LEDS.len();
}

impl<M: Model> Indexed for Driver<M, Detached> {
    const FIXED_CHIPS: Option<usize> = Some(Self::CHIP_COUNT);
    const FIXED_LEDS: Option<usize> = Some(Self::LED_COUNT);

    forward_indexed!(self => self.chip);
}

impl<P, M: Model + Speaks<P>> Speaker<P> for Driver<M, Detached> {}

impl<P, M: Model + Speaks<P>> Speaks<P> for Driver<M, Detached> {}

#[cfg(feature = "defmt")]
impl<M: Model, B> defmt::Format for Driver<M, B> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (address, registers) = (self.address(), self.chip.wanted());
        defmt::write!(
            f,
            "Driver {{ address: {}, registers: {=[u8]:02x} }}",
            address,
            registers
        );
    }
}
