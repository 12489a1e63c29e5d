//! The chip's address, and the type that stands for it.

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
