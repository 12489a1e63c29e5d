//! What a driver asks of a bus.

use core::fmt::Debug;

use super::outbox::{Cost, Outbox};
use super::protocol;
use crate::error::Error;

/// Stands in for the bus of a driver that has none of its own.
///
/// Such a driver goes into a [`Chain`](crate::Chain), or borrows a bus for each `flush_on`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Detached;

/// One of the buses in [`bus`](crate::bus).
///
/// The private trait `Sealed` keeps other crates from implementing this. A
/// [transport of your own](crate::manual::transports) implements `SpiBus` or `I2c` instead.
#[diagnostic::on_unimplemented(
    note = "wrap a HAL's bus in `I2cBus`, `ThreeWireSpi` or `TwoWireSpi`"
)]
pub trait Bus: Sealed {
    /// What the bus speaks.
    type Protocol: protocol::Protocol;
    /// The HAL's error.
    type Error: Debug;

    #[doc(hidden)]
    fn cost(&self) -> Cost {
        <Self::Protocol as protocol::Facts>::COST
    }

    /// How many transfers were dropped whose stray bytes may have reached any chip. It is 0 until
    /// the first, and never again. A chip that has not seen this count is sent every register.
    #[doc(hidden)]
    fn interruptions(&self) -> u16 {
        0
    }
}

/// A bus that `flush` works on. This trait is sealed.
pub trait BlockingBus: Bus {
    #[doc(hidden)]
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<Self::Error>>;
}

/// A bus that `flush_async` works on. This trait is sealed.
#[cfg(feature = "async")]
pub trait AsyncBus: Bus {
    #[doc(hidden)]
    fn send_async(
        &mut self,
        outbox: impl Outbox,
    ) -> impl Future<Output = Result<(), Error<Self::Error>>>;
}

/// No path from outside the crate leads here.
pub trait Sealed {}

impl<B: Bus> Sealed for &mut B {}

impl<B: Bus> Bus for &mut B {
    type Protocol = B::Protocol;
    type Error = B::Error;

    fn cost(&self) -> Cost {
        B::cost(self)
    }

    fn interruptions(&self) -> u16 {
        B::interruptions(self)
    }
}

impl<B: BlockingBus> BlockingBus for &mut B {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<B::Error>> {
        B::send(self, outbox)
    }
}

#[cfg(feature = "async")]
impl<B: AsyncBus> AsyncBus for &mut B {
    fn send_async(
        &mut self,
        outbox: impl Outbox,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        B::send_async(self, outbox)
    }
}
