//! Fields and registers that more than one RGB chip has.

use core::time::Duration;

use super::channel::eight::Led;
use super::current_code::CurrentCode;
use crate::register::{Raw, register, with_bit};

/// The length of a PWM cycle, with the oscillator at its nominal 1 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "PWM")]
pub enum PwmPeriod {
    /// 0.5 ms, or 2 kHz.
    #[default]
    Us500,
    /// 1 ms.
    Ms1,
    /// 2 ms.
    Ms2,
    /// 4 ms.
    Ms4,
    /// 8 ms, or 125 Hz.
    Ms8,
}

impl PwmPeriod {
    /// The period in µs.
    pub const fn as_micros(self) -> u32 {
        500 << self as u32
    }

    pub(crate) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(crate) const fn from_bits(bits: u8) -> Self {
        match bits {
            0 => Self::Us500,
            1 => Self::Ms1,
            2 => Self::Ms2,
            3 => Self::Ms4,
            _ => Self::Ms8,
        }
    }
}

impl From<PwmPeriod> for Duration {
    fn from(period: PwmPeriod) -> Self {
        Self::from_micros(period.as_micros().into())
    }
}

register! {
    /// The current of one colour, in 32 steps.
    #[doc(alias("RLED", "GLED", "BLED", "I_LEDR", "I_LEDG", "I_LEDB"))]
    pub struct Current {
        /// The step.
        #[bits(5)]
        pub code: CurrentCode<31>,
        #[bits(3)]
        __: u8,
    }
}

register! {
    /// Which outputs of one colour are on all the time, whatever their duty.
    #[doc(alias("PWM SEL", "xxOUT"))]
    pub struct FullOn {
        leds: u8,
    }
}

impl FullOn {
    /// Whether `led`'s output is full on.
    pub const fn led(self, led: Led) -> bool {
        self.leds() >> led as u8 & 1 != 0
    }

    /// Puts `led`'s output full on, or back under its duty.
    pub const fn with_led(self, led: Led, full_on: bool) -> Self {
        Self(Raw::new(with_bit(self.leds(), led as u8, full_on)))
    }
}
