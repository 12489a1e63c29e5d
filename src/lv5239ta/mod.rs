//! LV5239TA: eight RGB LEDs on 3-wire or 2-wire, with up to 32 chips on a bus.
//!
//! ```
//! use lv52xx::bus::TwoWireSpi;
//! use lv52xx::lv5239ta::{Address, Channel, Color, Led, Lv5239ta, PwmPeriod};
//! use lv52xx::{Microamps, Ohms};
//!
//! # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
//! let mut leds = Lv5239ta::new(TwoWireSpi::new(spi), Address::new(3)?);
//! for color in Color::ALL {
//!     let chosen = leds.set_current(color, Microamps(20_000), Ohms(30_000))?;
//!     assert_eq!(chosen, Microamps(17_650));
//! }
//! leds.set_pwm_period(PwmPeriod::Ms1);
//! leds.set_color(Led::L1, [255, 96, 0]);
//! leds.set_duty(Channel::G2, 200);
//! leds.flush()?;
//! # Ok(()) }
//! # let sim = lv52xx_sim::Sim::new();
//! # let wires = sim.wires(lv52xx_sim::Protocol::TwoWire);
//! # let chip = wires.attach(lv52xx_sim::Part::new(lv52xx_sim::Model::Lv5239ta, 3).resistor_ohms(30_000))?;
//! # run(wires.spi(5_000_000, lv52xx_sim::MODE_0))?;
//! # let light = |output: usize| chip.outputs()[output].average_ua.round();
//! # assert_eq!([0, 1, 2, 4].map(light), [17_581., 6619., 0., 13_789.]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Lv5239ta`] lists all that the driver does. Tie CTLSCT to ground for 3-wire and to VREF for
//! 2-wire, and OUTSCT to ground for constant current.

pub mod registers;
mod spec;

use embedded_hal::digital::PinState;

use crate::bus::Detached;
use crate::rgb;
use crate::rgb::address::binary_straps;
pub use crate::rgb::channel::eight::{Channel, Led};
pub use crate::rgb::{Color, PwmPeriod};

/// The driver of an LV5239TA on the bus `B`. The [module](self) has an example.
///
/// **This chip has no `probe` or `probe_on`,** although the list below shows them: it has no I²C.
///
#[doc = include_str!("../rgb/methods.md")]
///
/// This chip also has [`set_pwm_period`](rgb::Driver::set_pwm_period) and
/// [`reset`](rgb::Driver::reset).
pub type Lv5239ta<B = Detached> = rgb::Driver<Model, B>;

/// Strap numbers 0 to 31, which are the 7-bit addresses 40h to 5Fh.
pub type Address = rgb::Address<Model>;

/// Eight steps, from 6.4 mA to 32.4 mA with a 30 kΩ resistor.
pub type CurrentCode = rgb::CurrentCode<7>;

/// The LV5239TA as a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Model {}

impl Address {
    /// The address of a chip with these levels on A0 to A4, in that order.
    pub const fn from_pins(pins: [PinState; 5]) -> Self {
        Self::strapped(binary_straps(&pins))
    }
}
