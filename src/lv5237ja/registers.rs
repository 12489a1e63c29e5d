//! The LV5237JA's registers. All are write-only and reset to 0.
//!
//! | Address | Register | Holds |
//! |---|---|---|
//! | 00h | [`PERIOD`] | [`Period`] |
//! | 01h–03h | [`current_and_full_on`] | [`CurrentAndFullOn`] |
//! | 04h–0Ch | [`duty`] | `u8` |
//!
//! ```
//! use lv52xx::lv5237ja::{Color, CurrentCode, Led, registers};
//!
//! let place = registers::current_and_full_on(Color::Green);
//! let value = registers::CurrentAndFullOn::new()
//!     .with_code(CurrentCode::MAX)
//!     .with_full_on(Led::L3, true);
//! assert_eq!([place.address(), value.bits()], [0x02, 0b1001_1111]);
//! ```

use super::{Channel, Color, CurrentCode, Led, Model, PwmPeriod};
use crate::Register;
use crate::register::{register, with_bit};

/// The address after the last duty.
pub(super) const END: u8 = 0x0D;

/// 00h: the PWM period.
pub const PERIOD: Register<Model, Period> = Register::at(0x00);

/// 01h–03h: the current and the full-on bits of a colour.
pub const fn current_and_full_on(color: Color) -> Register<Model, CurrentAndFullOn> {
    Register::at(0x01 + color as u8)
}

/// 04h–0Ch: the duty of a channel, in 256ths.
#[doc(alias = "xxPWM")]
pub const fn duty(channel: Channel) -> Register<Model, u8> {
    Register::at(0x04 + channel as u8)
}

register! {
    /// The PWM period of all outputs.
    pub struct Period {
        /// The length of a PWM cycle.
        #[bits(3)]
        pub pwm_period: PwmPeriod,
        #[bits(5)]
        __: u8,
    }
}

register! {
    /// The current of one colour, and which of its outputs are on all the time.
    #[doc(alias("RLED", "GLED", "BLED", "xxOUT"))]
    pub struct CurrentAndFullOn {
        /// The current's step.
        #[bits(5)]
        pub code: CurrentCode,
        #[bits(3)]
        full_on_leds: u8,
    }
}

impl CurrentAndFullOn {
    pub(super) const fn full_on_bits(self) -> u8 {
        self.full_on_leds()
    }

    /// Whether `led`'s output is full on.
    pub const fn full_on(self, led: Led) -> bool {
        self.full_on_leds() >> led as u8 & 1 != 0
    }

    /// Puts `led`'s output full on, or back under its duty.
    pub const fn with_full_on(self, led: Led, full_on: bool) -> Self {
        self.with_full_on_leds(with_bit(self.full_on_leds(), led as u8, full_on) & 0b111)
    }
}
