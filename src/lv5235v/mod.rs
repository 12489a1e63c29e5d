//! LV5235V: six RGB LEDs with hardware fades, on I²C or 3-wire, with up to 32 chips on a bus.
//!
//! ```
//! use lv52xx::bus::I2cBus;
//! use lv52xx::lv5235v::{Address, Channel, Color, FadeRate, Led, Lv5235v};
//! use lv52xx::{Microamps, Ohms};
//!
//! # let sim = lv52xx_sim::Sim::new();
//! # let wires = sim.wires(lv52xx_sim::Protocol::I2c);
//! # let chip = wires.attach(lv52xx_sim::Part::new(lv52xx_sim::Model::Lv5235v, 0).resistor_ohms(22_000))?;
//! # let (i2c, mut reset_pin, mut delay) = (wires.i2c(400_000), chip.reset_pin(lv52xx_sim::PinState::Low), sim.delay());
//! let mut leds = Lv5235v::new(I2cBus::new(i2c), Address::new(0)?);
//! leds.reset(&mut reset_pin, &mut delay)?; // until now, a pull-down holds RESET low
//! leds.set_current(Color::Blue, Microamps(10_000), Ohms(22_000))?;
//! leds.set_color(Led::L1, [0, 0, 64]);
//! leds.set_fade_in_rate(FadeRate::Ms4);
//! leds.fade_in(Channel::B2, 255); // the chip ramps it up over about a second
//! leds.flush()?;
//! # let light = |output: usize| chip.outputs()[output].average_ua.round();
//! # sim.advance(std::time::Duration::from_millis(514));
//! # assert_eq!([2, 5].map(light), [2400., 4800.]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Lv5235v`] lists all that the driver does. The chip's outputs are disabled after a reset; a
//! new driver has them enabled, so that a duty and a flush give light.
//!
//! Tie CTLSCT to ground for 3-wire and to SVCC for I²C. Tie OUTSCT to ground: left open, it makes
//! every output open drain, with no current limit. If RESET has a pull-down, call
//! [`reset`](rgb::Driver::reset) first, or the chip does not answer.

mod driver;
mod early_disable;
mod fade;
mod fade_out_stop;
mod fields;
mod order;
mod output_settings;
pub mod registers;
mod second_slots;
mod spec;

use embedded_hal::digital::PinState;
pub use fields::{FadeRate, Oscillator, OutputMode};

use crate::bus::Detached;
use crate::rgb;
use crate::rgb::address::binary_straps;
pub use crate::rgb::channel::six::{Channel, Led};
pub use crate::rgb::{Color, PwmPeriod};

/// The driver of an LV5235V on the bus `B`. The [module](self) has an example.
///
#[doc = include_str!("../rgb/methods.md")]
///
/// This chip also has [`fade_in`](rgb::Driver::fade_in), [`fade_out`](rgb::Driver::fade_out),
/// [`set_fade_in_rate`](rgb::Driver::set_fade_in_rate),
/// [`set_fade_out_rate`](rgb::Driver::set_fade_out_rate),
/// [`set_enabled`](rgb::Driver::set_enabled), [`set_output_mode`](rgb::Driver::set_output_mode),
/// [`set_fade_enabled`](rgb::Driver::set_fade_enabled),
/// [`set_forced_on`](rgb::Driver::set_forced_on), [`set_oscillator`](rgb::Driver::set_oscillator),
/// [`set_pwm_period`](rgb::Driver::set_pwm_period), [`reset`](rgb::Driver::reset) and on I²C
/// [`probe`](rgb::Driver::probe) and [`probe_on`](rgb::Driver::probe_on).
pub type Lv5235v<B = Detached> = rgb::Driver<Model, B>;

/// Strap numbers 0 to 31, which are the 7-bit addresses 40h to 5Fh.
pub type Address = rgb::Address<Model>;

/// 32 steps, from 0.96 mA to 30.72 mA with a 22 kΩ resistor.
pub type CurrentCode = rgb::CurrentCode<31>;

/// The LV5235V as a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Model {}

impl Address {
    /// The address of a chip with these levels on A0 to A4, in that order.
    pub const fn from_pins(pins: [PinState; 5]) -> Self {
        Self::strapped(binary_straps(&pins))
    }
}
