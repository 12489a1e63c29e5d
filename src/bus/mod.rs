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
mod capped;
#[cfg(feature = "async")]
mod finish_on_drop;
mod i2c;
mod outbox;
pub mod protocol;
mod three_wire;
mod timing;
mod traits;
mod two_wire;
mod whole_micros;

pub use bit_bang::PinError;
pub use capped::Capped;
#[cfg(feature = "async")]
pub use finish_on_drop::FinishOnDrop;
pub use i2c::{AbsentIf, I2cBus};
pub(crate) use outbox::{Burst, Cost, Failure, LONGEST_BURST, LONGEST_SERIAL_BURST, Outbox};
pub use three_wire::{Sden, ThreeWireGpio, ThreeWireSpi};
#[cfg(feature = "async")]
pub use traits::AsyncBus;
pub use traits::{BlockingBus, Bus, Detached};
pub use two_wire::{TwoWireGpio, TwoWireSpi};
pub use whole_micros::WholeMicros;
