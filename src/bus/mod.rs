//! The wires between a microcontroller and the chips.
//!
//! | Bus | Built from | Async | Chips |
//! |---|---|---|---|
//! | [`I2cBus`] | an `I2c` | yes | LV5235V, LV52511MN, LV5230BG |
//! | [`ThreeWireSpi`] | an `SpiDevice`, with [`Sden`] as its select | yes | all four RGB chips |
//! | [`ThreeWireGpio`] | three pins and a delay | no | all four RGB chips |
//! | [`TwoWireSpi`] | an `SpiBus` of its own | yes | LV5237JA, LV5239TA, LV52511MN |
//! | [`TwoWireGpio`] | two pins and a delay | no | LV5237JA, LV5239TA, LV52511MN |
//!
//! Making a bus does no I/O, and `release` gives its parts back. [`Capped`] limits the longest
//! burst on any of them, and `&mut bus` is a bus too.

mod bit_bang;
mod bit_stream;
mod capped;
mod i2c;
mod outbox;
pub mod protocol;
mod sden;
mod three_wire_gpio;
mod three_wire_spi;
mod timing;
mod two_wire_gpio;
mod two_wire_spi;

use core::fmt::Debug;

pub use bit_bang::PinError;
pub use capped::Capped;
pub use i2c::I2cBus;
pub(crate) use outbox::{Burst, Cost, Failure, LONGEST_BURST, Outbox};
pub use sden::Sden;
pub use three_wire_gpio::ThreeWireGpio;
pub use three_wire_spi::ThreeWireSpi;
pub use two_wire_gpio::TwoWireGpio;
pub use two_wire_spi::TwoWireSpi;

use crate::Error;

/// Stands in for the bus of a driver that has none of its own.
///
/// Such a driver goes into a [`Chain`](crate::Chain), or borrows a bus for each `flush_on`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Detached;

/// One of this module's buses. This trait is sealed.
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

mod sealed {
    pub trait Sealed {}
}
use sealed::Sealed;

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
