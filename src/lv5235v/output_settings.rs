//! One output's share of the registers.

use super::{Channel, OutputMode, registers};

/// All that five registers say about one output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct OutputSettings {
    pub enabled: bool,
    pub mode: OutputMode,
    pub fade_enabled: bool,
    pub forced_on: bool,
    pub duty: u8,
}

impl OutputSettings {
    pub fn read(image: &[u8], channel: Channel) -> Self {
        let (led, color) = (channel.led(), channel.color());
        Self {
            enabled: registers::enables(led).read(image).channel(channel),
            mode: registers::output_modes(channel).read(image).led(led),
            fade_enabled: registers::fade_enables(color).read(image).led(led),
            forced_on: registers::forced_on(color).read(image).led(led),
            duty: registers::duty(channel).read(image),
        }
    }

    pub fn modify(image: &mut [u8], channel: Channel, change: impl FnOnce(&mut Self)) {
        let mut output = Self::read(image, channel);
        change(&mut output);
        output.write(image, channel);
    }

    fn write(self, image: &mut [u8], channel: Channel) {
        let (led, color) = (channel.led(), channel.color());
        registers::enables(led).modify(image, |bits| bits.with_channel(channel, self.enabled));
        registers::output_modes(channel).modify(image, |modes| modes.with_led(led, self.mode));
        registers::fade_enables(color).modify(image, |bits| bits.with_led(led, self.fade_enabled));
        registers::forced_on(color).modify(image, |bits| bits.with_led(led, self.forced_on));
        registers::duty(channel).write(image, self.duty);
    }

    pub fn is_full_on(self) -> bool {
        self.mode == OutputMode::Forced && self.forced_on
    }

    pub fn is_forced_off(self) -> bool {
        self.mode == OutputMode::Forced && !self.forced_on
    }

    /// What the output shows while it is enabled, in 256ths.
    pub fn level_if_enabled(self) -> u16 {
        match self.mode {
            OutputMode::Forced => u16::from(self.forced_on) << 8,
            _ => self.duty.into(),
        }
    }

    pub fn fades(self) -> bool {
        self.mode == OutputMode::Fade && self.fade_enabled
    }
}
