//! The LV5235V's registers. All are write-only and reset to 0.
//!
//! | Address | Register | Holds |
//! |---|---|---|
//! | 00h | [`CLOCK`] | [`Clock`] |
//! | 01h | [`FADE_RATES`] | [`FadeRates`] |
//! | 02h–04h | [`current`] | [`Current`] |
//! | 05h–07h | [`enables`] | [`Enables`] |
//! | 08h | no fields; written as 0 | |
//! | 09h–0Eh | [`output_modes`] | [`OutputModes`] |
//! | 0Fh–11h | [`fade_enables`] | [`LedBits`] |
//! | 12h–14h | [`forced_on`] | [`LedBits`] |
//! | 15h–26h | [`duty`] | `u8` |
//!
//! ```
//! use lv52xx::lv5235v::{Channel, OutputMode, registers};
//!
//! // G2, G4 and G6 share a register.
//! let value = registers::OutputModes::new().with_second(OutputMode::Fade);
//! assert_eq!([registers::output_modes(Channel::G4).address(), value.bits()], [0x0C, 0b00_01_00]);
//! ```

use super::{Channel, Color, FadeRate, Led, Model, Oscillator, OutputMode, PwmPeriod};
use crate::Register;
use crate::register::{Raw, register, with_bit};
pub use crate::rgb::fields::Current;

/// The address after the last duty.
pub(super) const END: u8 = 0x27;

/// 00h: the PWM period and the oscillator's role.
pub const CLOCK: Register<Model, Clock> = Register::at(0x00);

/// 01h: the rates of fading in and out.
pub const FADE_RATES: Register<Model, FadeRates> = Register::at(0x01);

/// 02h–04h: the current of a colour.
pub const fn current(color: Color) -> Register<Model, Current> {
    Register::at(0x02 + color as u8)
}

/// 05h–07h: the register with `led`'s enables. LEDs 1 and 2 share one, as do 3 and 4, and 5 and 6.
pub const fn enables(led: Led) -> Register<Model, Enables> {
    Register::at(0x05 + led as u8 / 2)
}

/// 09h–0Eh: the register with `channel`'s mode. Each colour has one for LEDs 1, 3 and 5, and then
/// one for LEDs 2, 4 and 6.
pub const fn output_modes(channel: Channel) -> Register<Model, OutputModes> {
    Register::at(0x09 + 2 * channel.color() as u8 + channel.led() as u8 % 2)
}

/// 0Fh–11h: which outputs of a colour ramp while in [`OutputMode::Fade`].
#[doc(alias = "xxFD")]
pub const fn fade_enables(color: Color) -> Register<Model, LedBits> {
    Register::at(0x0F + color as u8)
}

/// 12h–14h: which outputs of a colour are on while in [`OutputMode::Forced`].
#[doc(alias = "xxCM")]
pub const fn forced_on(color: Color) -> Register<Model, LedBits> {
    Register::at(0x12 + color as u8)
}

/// 15h–26h: the duty of a channel, in 256ths.
#[doc(alias = "xxPWM")]
pub const fn duty(channel: Channel) -> Register<Model, u8> {
    Register::at(0x15 + channel as u8)
}

register! {
    /// The PWM period and the oscillator's role.
    pub struct Clock {
        #[bits(1)]
        __: u8,
        /// Where the clock comes from.
        #[bits(1)]
        pub oscillator: Oscillator,
        #[bits(2)]
        __: u8,
        /// The length of a PWM cycle.
        #[bits(3)]
        pub pwm_period: PwmPeriod,
        #[bits(1)]
        __: u8,
    }
}

register! {
    /// The rates of fading, which all outputs share.
    #[doc(alias("FIN", "FOUT"))]
    pub struct FadeRates {
        /// The time of each step up.
        #[bits(3)]
        pub fade_in: FadeRate,
        #[bits(1)]
        __: u8,
        /// The time of each step down.
        #[bits(3)]
        pub fade_out: FadeRate,
        #[bits(1)]
        __: u8,
    }
}

register! {
    /// The enables of two LEDs. An output is dark until its bit is set.
    #[doc(alias = "xxON")]
    pub struct Enables {
        /// R1, R3 or R5.
        pub odd_red: bool,
        /// G1, G3 or G5.
        pub odd_green: bool,
        /// B1, B3 or B5.
        pub odd_blue: bool,
        #[bits(1)]
        __: u8,
        /// R2, R4 or R6.
        pub even_red: bool,
        /// G2, G4 or G6.
        pub even_green: bool,
        /// B2, B4 or B6.
        pub even_blue: bool,
        #[bits(1)]
        __: u8,
    }
}

impl Enables {
    const fn bit_of(channel: Channel) -> u8 {
        4 * (channel.led() as u8 % 2) + channel.color() as u8
    }

    pub(super) const fn channel(self, channel: Channel) -> bool {
        self.bits() >> Self::bit_of(channel) & 1 != 0
    }

    pub(super) const fn shared_with(self, other: Self) -> Self {
        Self(Raw::new(self.bits() & other.bits()))
    }

    pub(super) const fn with_channel(self, channel: Channel, enabled: bool) -> Self {
        Self(Raw::new(with_bit(
            self.bits(),
            Self::bit_of(channel),
            enabled,
        )))
    }
}

register! {
    /// The modes of three outputs of one colour.
    #[doc(alias = "xxPON")]
    pub struct OutputModes {
        /// LED 1 or LED 2.
        #[bits(2)]
        pub first: OutputMode,
        /// LED 3 or LED 4.
        #[bits(2)]
        pub second: OutputMode,
        /// LED 5 or LED 6.
        #[bits(2)]
        pub third: OutputMode,
        #[bits(2)]
        __: u8,
    }
}

impl OutputModes {
    pub(super) const fn led(self, led: Led) -> OutputMode {
        match led {
            Led::L1 | Led::L2 => self.first(),
            Led::L3 | Led::L4 => self.second(),
            Led::L5 | Led::L6 => self.third(),
        }
    }

    pub(super) const fn with_led(self, led: Led, mode: OutputMode) -> Self {
        match led {
            Led::L1 | Led::L2 => self.with_first(mode),
            Led::L3 | Led::L4 => self.with_second(mode),
            Led::L5 | Led::L6 => self.with_third(mode),
        }
    }
}

register! {
    /// One bit for each LED's output in one colour.
    pub struct LedBits {
        #[bits(6)]
        leds: u8,
        #[bits(2)]
        __: u8,
    }
}

impl LedBits {
    /// `led`'s bit.
    pub const fn led(self, led: Led) -> bool {
        self.leds() >> led as u8 & 1 != 0
    }

    /// Sets or clears `led`'s bit.
    pub const fn with_led(self, led: Led, on: bool) -> Self {
        Self(Raw::new(with_bit(self.leds(), led as u8, on)))
    }
}
