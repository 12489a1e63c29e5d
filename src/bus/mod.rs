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
//! Making a bus does no I/O, and `release` gives its parts back. `&mut bus` is a bus too. Each `new`
//! is a `const fn`, but a bus can start out in a `static` only if the HAL's parts can be made in a
//! `const` too, which few can. The manual has a [recipe for each HAL](crate::manual::hals), and shows
//! how to add a [transport of your own](crate::manual::transports).
//!
//! # Adaptors
//!
//! | If the HAL | Wrap | In |
//! |---|---|---|
//! | refuses long writes | the bus | [`Capped`] |
//! | reports a missing I²C chip as some other error | the bus | [`AbsentIf`] |
//! | gets short delays wrong | its delay | [`WholeMicros`] |
//! | leaves a dropped transfer running or open | its SPI bus or I²C | `FinishOnDrop` |
//!
//! # Dropped futures
//!
//! An async flush, refresh or probe can be dropped at any point, as a time-out does. **The next
//! flush that returns `Ok` leaves each chip that it covers as the driver says.**
//!
//! embedded-hal does not say what becomes of a dropped transfer, and HALs differ: a FIFO empties,
//! DMA goes on from memory that has been reused, or an I²C write stays open. Such *stray bytes* can
//! reach any chip on the wires. So after a drop the bus makes a dummy write of one byte, which ends
//! the old transfer, and each driver on that bus sends every register at its next flush.
//! `is_flushed` does not look at the bus, so flush after a drop whatever it says.
//!
//! That repairs the damage, but cannot prevent it. On such a HAL:
//!
//! - Until the next flush ends, chips can show wrong light and exceed a power limit. Stray bytes
//!   can also reach a chip that has no driver, or an undocumented register, which no flush undoes.
//! - On 3-wire they form a frame of their own if SDEN rises before they are out. The next flush
//!   raises it, and so does the empty transaction described below. A
//!   [margin](Sden::with_margin_ns) as long as those bytes take avoids that, but slows every frame.
//! - On an I²C bus that is shared, another device's next write can run on in the open one. The LED
//!   chip then takes those bytes, the device gets none, and its driver gets `Ok`.
//! - embassy-stm32 0.6 can time out on I²C from then on. Make the peripheral anew.
//!
//! **To have no stray bytes, wrap the HAL's peripheral in `FinishOnDrop`.** That is advised on
//! embassy-rp, embassy-stm32, embassy-nrf and esp-hal, in any program that cancels. On I²C with no
//! time-out, as on embassy-rp and embassy-nrf, its drop spins for as long as the clock is held low.
//!
//! The bus is what remembers a drop. Drivers that share wires should therefore share one bus, in a
//! [`Chain`](crate::Chain) or through `flush_on_async`. If each has its own, or if you make the bus
//! anew, use `FinishOnDrop`: `invalidate` resends the registers, but makes no dummy write.
//!
//! An `SpiDevice` may leave its select asserted when it is dropped. [`ThreeWireSpi`] then ends the
//! frame with an empty transaction: at once if that needs no waiting, and otherwise at its next
//! flush. In that case, flush before another device uses the SPI bus, or the chip takes that
//! device's bytes for its own.

mod bit_bang;
mod capped;
mod drops;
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
