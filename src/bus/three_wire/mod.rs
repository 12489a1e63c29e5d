//! 3-wire: a frame is the bytes that are clocked while SDEN is high.

mod gpio;
mod sden;
mod spi;

pub use gpio::ThreeWireGpio;
pub use sden::Sden;
pub use spi::ThreeWireSpi;
