//! LV5237JA: three RGB LEDs, with up to 81 chips on 2-wire or 27 on 3-wire.
//!
//! ```
//! use lv52xx::bus::TwoWireSpi;
//! use lv52xx::lv5237ja::Strap::{High, Low, Middle};
//! use lv52xx::lv5237ja::{Address, Channel, Color, CurrentCode, Led, Lv5237ja};
//!
//! # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
//! let address = Address::from_pins([High, Middle, Low, Low]); // 2 + 1 × 3: strap number 5
//! let mut leds = Lv5237ja::new(TwoWireSpi::new(spi), address);
//! for color in Color::ALL {
//!     leds.set_current_code(color, CurrentCode::new(15)?);
//! }
//! leds.set_color(Led::L1, [0, 128, 255]);
//! leds.set_full_on(Channel::R3, true);
//! leds.flush()?;
//! # Ok(()) }
//! # let sim = lv52xx_sim::Sim::new();
//! # let wires = sim.wires(lv52xx_sim::Protocol::TwoWire);
//! # let chip = wires.attach(lv52xx_sim::Part::new(lv52xx_sim::Model::Lv5237ja, 5).resistor_ohms(20_000))?;
//! # run(wires.spi(5_000_000, lv52xx_sim::MODE_0))?;
//! # let light = |output: usize| chip.outputs()[output].average_ua.round();
//! # assert_eq!([0, 1, 2, 6].map(light), [0., 7780., 15_499., 15_560.]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Lv5237ja`] lists all that the driver does. Tie CTLSCT to ground for 3-wire and to VREF for
//! 2-wire, and OUTSCT to ground for constant current.
//! The chip has no RESET pin, so it keeps its registers until its supply falls to 0 V.

pub mod registers;
mod spec;

use crate::bus::Detached;
use crate::rgb;
pub use crate::rgb::channel::three::{Channel, Led};
pub use crate::rgb::{Color, PwmPeriod};

/// The driver of an LV5237JA on the bus `B`. The [module](self) has an example.
///
/// **This chip has no `reset`, `probe` or `probe_on`,** although the list below shows them: it has
/// neither a RESET pin nor I²C.
///
#[doc = include_str!("../rgb/methods.md")]
///
/// This chip also has [`set_pwm_period`](rgb::Driver::set_pwm_period).
pub type Lv5237ja<B = Detached> = rgb::Driver<Model, B>;

/// Strap numbers 0 to 80, in base 3.
///
/// On 3-wire the A3 pin is SDEN, which leaves 0 to 26: a chain refuses any other address when it
/// is made, and a single driver at each flush, before any traffic.
///
/// Numbers 0 to 63 are also the 7-bit address. For 64 to 80 the datasheet's table has 96 to 112,
/// and so does this type. Should a chip answer at 64 to 80 instead, `from_7bit` takes those too.
pub type Address = rgb::Address<Model>;

/// 32 steps, from 0.86 mA to 31.24 mA with a 20 kΩ resistor.
pub type CurrentCode = rgb::CurrentCode<31>;

/// The LV5237JA as a type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Model {}

/// The level on a three-level address pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Strap {
    /// Ground: the digit 0.
    Low,
    /// About half of VREF: the digit 1.
    Middle,
    /// VREF: the digit 2.
    High,
}

impl Address {
    /// The address of a chip with these levels on A0 to A3, in that order. On 3-wire that pin is
    /// SDEN: pass [`Strap::Low`] for it, and do not tie it to ground, which would short its driver.
    pub const fn from_pins([a0, a1, a2, a3]: [Strap; 4]) -> Self {
        Self::strapped(a0 as u8 + 3 * a1 as u8 + 9 * a2 as u8 + 27 * a3 as u8)
    }
}
