//! 2-wire: a frame is nine ones and a zero, and then bytes, with a zero after each.

mod encode;
mod gpio;
mod spi;

pub use gpio::TwoWireGpio;
pub use spi::TwoWireSpi;
