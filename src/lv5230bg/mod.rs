//! LV5230BG: a 7×17 or 5×15 dot matrix with two pages, scrolling and fades, on I²C.
//!
//! ```
//! use lv52xx::bus::I2cBus;
//! use lv52xx::lv5230bg::{Direction, Dot, FrameLayout, Interval, Lv5230bg, Scroll};
//!
//! # fn run<I: embedded_hal::i2c::I2c<Error: 'static>>(i2c: I) -> Result<(), Box<dyn std::error::Error>> {
//! let mut display = Lv5230bg::new(I2cBus::new(i2c), FrameLayout::PRESUMED);
//! for i in 0..7 {
//!     display.set_dot(i, i, Dot::FULL);
//! }
//! display.start_scroll(Scroll::by(10, Direction::Right, Interval::from_millis(100)?))?;
//! display.flush()?;
//! # Ok(()) }
//! ```
//!
//! [`Lv5230bg`] lists all that the driver does. With the `graphics` feature it is an
//! embedded-graphics `DrawTarget`.
//!
//! **[`FrameLayout::PRESUMED`] is unconfirmed.** The datasheet text that this driver was written
//! from ends before the frame memory. If the picture is missing or scrambled, [`BringUp`] finds
//! the chip's real layout.

mod animate;
mod animation;
mod bring_up;
mod canvas;
mod chip;
mod dot;
mod draw;
mod driver;
mod fields;
mod flush;
#[cfg(feature = "graphics")]
mod graphics;
mod interrupt;
mod io;
mod layout;
mod memory;
mod one_shot;
mod order;
mod raw;
mod refresh;
pub mod registers;
mod settings;
mod slots;
mod time;

pub use animation::{Animation, Fade, PaletteFade, Scroll};
pub use bring_up::{BringUp, BringUpStep};
pub use canvas::Canvas;
pub use dot::{Dot, Level};
pub use driver::Lv5230bg;
pub use fields::{Direction, Duty, FadeDirection, FlashMode, MatrixSize, Page};
#[cfg(feature = "async")]
pub use interrupt::wait_for_interrupt_async;
pub use interrupt::{WaitError, wait_for_interrupt};
pub use layout::{DotBits, FrameLayout, LayoutError, Lines, Nibble};
pub use time::{FadeRate, Interval};

/// The chip's 7-bit I²C address. It has no address pins.
pub const ADDRESS: u8 = 0x77;

/// The LV5230BG as a type parameter. It speaks I²C,
///
/// ```
/// # use lv52xx::{bus::I2cBus, lv5230bg::{FrameLayout, Lv5230bg}};
/// fn connect(i2c: impl embedded_hal::i2c::I2c) {
///     Lv5230bg::new(I2cBus::new(i2c), FrameLayout::PRESUMED);
/// }
/// ```
///
/// but not 3-wire,
///
/// ```compile_fail,E0271
/// # use lv52xx::{bus::ThreeWireSpi, lv5230bg::{FrameLayout, Lv5230bg}};
/// fn connect(spi: impl embedded_hal::spi::SpiDevice) {
///     Lv5230bg::new(ThreeWireSpi::new(spi), FrameLayout::PRESUMED);
/// }
/// ```
///
/// nor 2-wire, not even on loan:
///
/// ```compile_fail,E0271
/// # use lv52xx::{bus::TwoWireSpi, lv5230bg::{FrameLayout, Lv5230bg}};
/// fn connect(spi: impl embedded_hal::spi::SpiBus) {
///     Lv5230bg::detached(FrameLayout::PRESUMED).flush_on(&mut TwoWireSpi::new(spi));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Model {}

crate::bus::protocol::speaks!(Model: I2c);
