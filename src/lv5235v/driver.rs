//! The setters and getters that only the LV5235V has.

use super::output_settings::OutputSettings;
use super::registers::{CLOCK, FADE_RATES};
use super::{Channel, FadeRate, Lv5235v, Oscillator, OutputMode};

/// # LV5235V only: outputs, fade rates and the oscillator
impl<B> Lv5235v<B> {
    /// Switches an output on or off. That is assumed to hold in forced mode too. A new driver has
    /// them all on.
    ///
    /// If a first flush has a dark output with a duty above 0, it disables that output ahead of its
    /// duty. It cannot know whether the five that share the register are on, so they blink.
    #[doc(alias = "xxON")]
    pub fn set_enabled(&mut self, channel: Channel, enabled: bool) {
        self.modify(channel, |output| output.enabled = enabled);
    }

    /// Whether an output was switched on.
    pub fn is_enabled(&self, channel: Channel) -> bool {
        self.output(channel).enabled
    }

    /// Sets what decides an output's brightness. `set_full_on`, [`fade_in`](Self::fade_in) and
    /// [`fade_out`](Self::fade_out) do this for you.
    #[doc(alias = "xxPON")]
    pub fn set_output_mode(&mut self, channel: Channel, mode: OutputMode) {
        self.modify(channel, |output| output.mode = mode);
    }

    /// The mode that was set for an output.
    pub fn output_mode(&self, channel: Channel) -> OutputMode {
        self.output(channel).mode
    }

    /// Sets whether an output ramps while it is in [`OutputMode::Fade`].
    #[doc(alias = "xxFD")]
    pub fn set_fade_enabled(&mut self, channel: Channel, enabled: bool) {
        self.modify(channel, |output| output.fade_enabled = enabled);
    }

    /// Whether an output ramps while it is in [`OutputMode::Fade`].
    pub fn is_fade_enabled(&self, channel: Channel) -> bool {
        self.output(channel).fade_enabled
    }

    /// Sets whether an output is on or off while it is in [`OutputMode::Forced`].
    #[doc(alias = "xxCM")]
    pub fn set_forced_on(&mut self, channel: Channel, on: bool) {
        self.modify(channel, |output| output.forced_on = on);
    }

    /// Whether an output is on while it is in [`OutputMode::Forced`].
    pub fn is_forced_on(&self, channel: Channel) -> bool {
        self.output(channel).forced_on
    }

    /// Sets how fast every output fades in. A new driver has [`FadeRate::Instant`].
    #[doc(alias = "FIN")]
    pub fn set_fade_in_rate(&mut self, rate: FadeRate) {
        FADE_RATES.modify(self.chip.wanted_mut(), |rates| rates.with_fade_in(rate));
    }

    /// How fast every output fades in.
    pub fn fade_in_rate(&self) -> FadeRate {
        self.register(FADE_RATES).fade_in()
    }

    /// Sets how fast every output fades out. A new driver has [`FadeRate::Instant`].
    #[doc(alias = "FOUT")]
    pub fn set_fade_out_rate(&mut self, rate: FadeRate) {
        FADE_RATES.modify(self.chip.wanted_mut(), |rates| rates.with_fade_out(rate));
    }

    /// How fast every output fades out.
    pub fn fade_out_rate(&self) -> FadeRate {
        self.register(FADE_RATES).fade_out()
    }

    /// Sets where the chip's clock comes from.
    #[doc(alias = "MAS")]
    pub fn set_oscillator(&mut self, oscillator: Oscillator) {
        CLOCK.modify(self.chip.wanted_mut(), |clock| {
            clock.with_oscillator(oscillator)
        });
    }

    /// Where the chip's clock comes from.
    pub fn oscillator(&self) -> Oscillator {
        self.register(CLOCK).oscillator()
    }

    fn output(&self, channel: Channel) -> OutputSettings {
        OutputSettings::read(self.chip.wanted(), channel)
    }

    pub(super) fn modify(&mut self, channel: Channel, change: impl FnOnce(&mut OutputSettings)) {
        self.chip.enable_safe_order();
        OutputSettings::modify(self.chip.wanted_mut(), channel, change);
    }
}
