//! The values of the fields that only the LV5235V has.

use core::time::Duration;

/// What decides an enabled output's brightness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "xxPON")]
pub enum OutputMode {
    /// Its duty.
    #[default]
    Pwm,
    /// Its duty, reached by a ramp if its fade enable is set.
    Fade,
    /// Its forced-on bit: on all the time, or off.
    Forced,
}

impl OutputMode {
    pub(super) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(super) const fn from_bits(bits: u8) -> Self {
        match bits {
            0 => Self::Pwm,
            1 => Self::Fade,
            _ => Self::Forced,
        }
    }
}

/// The time of each of a fade's 256 steps, with the oscillator at its nominal 1 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FadeRate {
    /// No ramp.
    #[default]
    Instant,
    /// 0.5 ms a step: 128 ms for a fade.
    Us500,
    /// 1 ms a step.
    Ms1,
    /// 2 ms a step: about half a second for a fade.
    Ms2,
    /// 4 ms a step.
    Ms4,
    /// 8 ms a step: about two seconds for a fade.
    Ms8,
    /// 16 ms a step.
    Ms16,
    /// 32 ms a step: about eight seconds for a fade.
    Ms32,
}

impl FadeRate {
    /// The time of one step in µs.
    pub const fn as_micros(self) -> u32 {
        match self {
            Self::Instant => 0,
            _ => 250 << self as u32,
        }
    }

    pub(super) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(super) const fn from_bits(bits: u8) -> Self {
        match bits {
            0 => Self::Instant,
            1 => Self::Us500,
            2 => Self::Ms1,
            3 => Self::Ms2,
            4 => Self::Ms4,
            5 => Self::Ms8,
            6 => Self::Ms16,
            _ => Self::Ms32,
        }
    }
}

impl From<FadeRate> for Duration {
    fn from(rate: FadeRate) -> Self {
        Self::from_micros(rate.as_micros().into())
    }
}

/// Where the chip's clock comes from. Chips that share a clock fade in step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "MAS")]
pub enum Oscillator {
    /// Its own oscillator, with a capacitor on CT.
    #[default]
    Master,
    /// Another chip's OSC_OUT, wired to CT.
    Slave,
}

impl Oscillator {
    pub(super) const fn into_bits(self) -> u8 {
        self as u8
    }

    pub(super) const fn from_bits(bits: u8) -> Self {
        if bits == 0 { Self::Master } else { Self::Slave }
    }
}
