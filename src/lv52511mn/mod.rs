//! LV52511MN: eight RGB LEDs on I²C, 3-wire or 2-wire, with up to 56 chips on a bus.
//!
//! ```
//! use lv52xx::bus::I2cBus;
//! use lv52xx::lv52511mn::{Address, Color, Group, Led, Lv52511mn};
//! use lv52xx::{Microamps, Ohms};
//!
//! # fn run<I: embedded_hal::i2c::I2c<Error: 'static>>(i2c: I) -> Result<(), Box<dyn std::error::Error>> {
//! let mut leds = Lv52511mn::new(I2cBus::new(i2c), Address::new(0)?);
//! leds.probe()?;
//! for color in Color::ALL {
//!     leds.set_current(color, Microamps(20_000), Ohms(27_000))?;
//! }
//! leds.set_group_duty(Group::Blue, 40);
//! leds.set_color(Led::L8, [255, 0, 0]);
//! leds.flush()?;
//! # Ok(()) }
//! # let sim = lv52xx_sim::Sim::new();
//! # let wires = sim.wires(lv52xx_sim::Protocol::I2c);
//! # let chip = wires.attach(lv52xx_sim::Part::new(lv52xx_sim::Model::Lv52511mn, 0).resistor_ohms(27_000))?;
//! # run(wires.i2c(400_000))?;
//! # let light = |output: usize| chip.outputs()[output].average_ua.round();
//! # assert_eq!([0, 2, 21, 23].map(light), [0., 3021., 19_258., 0.]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Lv52511mn`] lists all that the driver does. Tie CTLSCT to ground for 3-wire or to VREF for
//! 2-wire, or leave it open for I²C. Tie OUTSCT to ground for constant current.

mod group;
mod order;
pub mod registers;
mod requests;
mod spec;

use embedded_hal::digital::PinState;
pub use group::Group;

use crate::AddressError;
use crate::bus::Detached;
use crate::rgb;
pub use crate::rgb::Color;
use crate::rgb::address::binary_straps;
pub use crate::rgb::channel::eight::{Channel, Led};

/// The driver of an LV52511MN on the bus `B`. The [module](self) has an example.
///
/// **This chip has no `set_pwm_period` or `pwm_period`,** although the list below shows them: its
/// period is fixed.
///
#[doc = include_str!("../rgb/methods.md")]
///
/// This chip also has [`set_group_duty`](rgb::Driver::set_group_duty),
/// [`reset`](rgb::Driver::reset) and on I²C [`probe`](rgb::Driver::probe) and
/// [`probe_on`](rgb::Driver::probe_on).
pub type Lv52511mn<B = Detached> = rgb::Driver<Model, B>;

/// Strap numbers 0 to 55, which are the 7-bit addresses 40h to 77h.
///
/// On I²C the chip takes only 48 of them, and its datasheet does not say which. All are accepted
/// here; `probe` tells whether yours answers.
pub type Address = rgb::Address<Model>;

/// 32 steps, from 805 µA to 25,777 µA with a 27 kΩ resistor.
pub type CurrentCode = rgb::CurrentCode<31>;

/// The LV52511MN as a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Model {}

impl Address {
    /// The address of a chip with these levels on A0 to A5, in that order.
    ///
    /// # Errors
    ///
    /// If A3, A4 and A5 are all high, which the chip does not allow.
    pub const fn from_pins(pins: [PinState; 6]) -> Result<Self, AddressError> {
        Self::new(binary_straps(&pins))
    }
}

/// # LV52511MN only: groups
impl<B> Lv52511mn<B> {
    /// Sets the duty of every channel in `group`.
    ///
    /// The result is that of calling `set_duty` on each, so the last write to a channel wins. On
    /// the wire, groups go out in the order that they were set, and then the single duties that
    /// still differ. A flush uses the register of one of the last four groups that were set, if
    /// that makes it no longer and shows no channel too bright for a moment. Other groups go out
    /// as single duties.
    pub fn set_group_duty(&mut self, group: Group, duty: u8) {
        order::set_group_duty(&mut self.chip, group, duty);
    }
}
