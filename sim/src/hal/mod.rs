//! The embedded-hal handles.

mod backlog;
mod delay;
mod error;
mod fault;
mod i2c;
mod i2c_transfer;
mod i2c_wave;
mod interrupt;
mod pin;
mod sleep;
mod spi;
mod spi_wave;
mod stray;

pub use delay::Delay;
pub use error::Error;
pub use fault::Fault;
pub use i2c::I2c;
pub use interrupt::InterruptPin;
pub use pin::Pin;
pub use spi::Spi;

pub(crate) use backlog::Backlog;
pub(crate) use fault::Faults;
pub(crate) use pin::Target;
pub(crate) use sleep::Sleepers;

/// A clock's period, rounded so that it is never faster than asked.
fn period_ns(hz: u32) -> u64 {
    assert!(hz > 0, "a clock of 0 Hz never ticks");
    1_000_000_000_u64.div_ceil(hz.into())
}
