//! The LV5239TA's registers. All are write-only and reset to 0.
//!
//! | Address | Register | Holds |
//! |---|---|---|
//! | 00h | [`PERIOD_AND_RED_CURRENT`] | [`PeriodAndCurrent`] |
//! | 01h, 02h | [`GREEN_CURRENT`], [`BLUE_CURRENT`] | [`Current`] |
//! | 03h–05h | [`full_on`] | [`FullOn`] |
//! | 06h–1Dh | [`duty`] | `u8` |
//!
//! ```
//! use lv52xx::lv5239ta::{CurrentCode, PwmPeriod, registers};
//!
//! let value = registers::PeriodAndCurrent::new()
//!     .with_pwm_period(PwmPeriod::Ms8)
//!     .with_code(CurrentCode::MAX);
//! assert_eq!([registers::PERIOD_AND_RED_CURRENT.address(), value.bits()], [0x00, 0b1000_0111]);
//! ```

use super::{Channel, Color, CurrentCode, Model, PwmPeriod};
use crate::Register;
use crate::register::register;
pub use crate::rgb::fields::FullOn;

/// The address after the last duty.
pub(super) const END: u8 = 0x1E;

/// 00h: the PWM period, and the current of the red outputs.
pub const PERIOD_AND_RED_CURRENT: Register<Model, PeriodAndCurrent> = Register::at(0x00);

/// 01h: the current of the green outputs.
pub const GREEN_CURRENT: Register<Model, Current> = Register::at(0x01);

/// 02h: the current of the blue outputs.
pub const BLUE_CURRENT: Register<Model, Current> = Register::at(0x02);

/// 03h–05h: the full-on bits of a colour.
pub const fn full_on(color: Color) -> Register<Model, FullOn> {
    Register::at(0x03 + color as u8)
}

/// 06h–1Dh: the duty of a channel, in 256ths.
#[doc(alias = "xxPWM")]
pub const fn duty(channel: Channel) -> Register<Model, u8> {
    Register::at(0x06 + channel as u8)
}

register! {
    /// The PWM period of all outputs, and the current of the red ones.
    #[doc(alias = "RLED")]
    pub struct PeriodAndCurrent {
        /// The red current's step.
        #[bits(3)]
        pub code: CurrentCode,
        #[bits(2)]
        __: u8,
        /// The length of a PWM cycle.
        #[bits(3)]
        pub pwm_period: PwmPeriod,
    }
}

register! {
    /// The current of one colour, in eight steps.
    #[doc(alias("GLED", "BLED"))]
    pub struct Current {
        /// The step.
        #[bits(3)]
        pub code: CurrentCode,
        #[bits(5)]
        __: u8,
    }
}
