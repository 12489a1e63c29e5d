//! Disabling outputs ahead of the rest of a flush.
//!
//! The enables normally go out last. Two kinds of output need theirs cleared first as well: one
//! that is to fade in, which is assumed to start when its enable is set, and one that would glitch
//! while its other settings change. So the three enable registers have a second slot each.

use super::output_settings::OutputSettings;
use super::registers::{self, Enables};
use super::second_slots::{Registers, SecondSlots, second_slot, send_twice};
use super::{Channel, Led, OutputMode};
use crate::cache::{Slots, State};

/// The early values are the enables that are surely set on the chip, less those to clear. So writing
/// them switches no output on.
impl SecondSlots {
    /// Brings the early values up to date with what was delivered since the last staging. `changed`
    /// has the slots that may hold another value than is staged, even if the chip was not reset.
    pub fn track_enables(&mut self, cache: &Registers, image: &[u8], changed: u32) {
        let may_be_as_staged = matches!(cache.state(), State::Known | State::MaybeReset);
        for led in [Led::L1, Led::L3, Led::L5] {
            let late = registers::enables(led);
            let staged = late.read(cache.staged());
            let early = if !may_be_as_staged {
                Enables::new()
            } else if cache.unsent().contains(second_slot(late)) {
                self.get(late)
            } else if cache.unsent().contains(late.address()) && changed.contains(late.address()) {
                self.get(late).shared_with(staged)
            } else {
                staged
            };
            self.set(late, early);
        }
        if cache.state() == State::MaybeReset {
            // On a chip that was reset these bits do switch outputs on, at duty 0 in PWM mode. That
            // is harmless only to an output that is to light without a fade.
            for channel in Channel::ALL {
                let output = OutputSettings::read(image, channel);
                if !output.enabled || output.fades() || output.is_forced_off() {
                    self.clear_enable(channel);
                }
            }
        }
    }

    /// Whether an earlier flush has disabled `channel`, or may have.
    pub fn may_be_disabled(&self, channel: Channel, change: &Change) -> bool {
        let is_sure_to_be_on = self.get(registers::enables(channel.led())).channel(channel);
        !change.old.enabled || change.enable_in_doubt && !is_sure_to_be_on
    }

    pub fn is_disabled_early(&self, cache: &Registers, channel: Channel) -> bool {
        let enables = registers::enables(channel.led());
        cache.unsent().contains(second_slot(enables)) && !self.get(enables).channel(channel)
    }

    fn clear_enable(&mut self, channel: Channel) {
        let enables = registers::enables(channel.led());
        self.set(enables, self.get(enables).with_channel(channel, false));
    }

    pub fn disable_early(&mut self, cache: &mut Registers, channel: Channel) {
        self.clear_enable(channel);
        send_twice(cache, registers::enables(channel.led()));
    }
}

/// One output's staged and next settings.
pub struct Change {
    pub old: OutputSettings,
    pub new: OutputSettings,
    /// For each of these settings, whether the chip may hold another value than `old` has.
    enable_in_doubt: bool,
    mode_in_doubt: bool,
    forced_in_doubt: bool,
    duty_in_doubt: bool,
}

impl Change {
    pub fn new(staged: &[u8], image: &[u8], in_doubt: u64, channel: Channel) -> Self {
        Self {
            old: OutputSettings::read(staged, channel),
            new: OutputSettings::read(image, channel),
            enable_in_doubt: in_doubt.contains(registers::enables(channel.led()).address()),
            mode_in_doubt: in_doubt.contains(registers::output_modes(channel).address()),
            forced_in_doubt: in_doubt.contains(registers::forced_on(channel.color()).address()),
            duty_in_doubt: in_doubt.contains(registers::duty(channel).address()),
        }
    }

    pub fn is_in_doubt(&self) -> bool {
        self.enable_in_doubt || self.mode_in_doubt || self.forced_in_doubt || self.duty_in_doubt
    }

    pub fn disables_a_fade(&self) -> bool {
        self.old.fades() && (self.old.enabled || self.enable_in_doubt) && !self.new.enabled
    }

    /// Whether the output may be left above its new duty, and ramp down to it.
    pub fn lowers_a_fade(&self, is_disabled_early: bool) -> bool {
        let (old, new) = (self.old, self.new);
        (old.mode == OutputMode::Fade || self.is_in_doubt()) && new.duty < old.duty
            || old.is_full_on() && new.enabled && !is_disabled_early
    }

    pub fn darkens(&self) -> bool {
        let level = |it: OutputSettings| u16::from(it.enabled) * it.level_if_enabled();
        level(self.new) < level(self.old)
    }

    /// Whether the usual order (duty and forced-on bit, mode, enable) could show the output
    /// brighter than it both was and will be.
    ///
    /// `fades_out` says that the chip has a fade-out rate. A fade out is meant to start at its duty.
    pub fn would_glitch(&self, fades_out: bool) -> bool {
        let (old, new) = (self.old, self.new);
        let will_show = new.enabled || fades_out && new.fades();
        let will_be = u16::from(will_show) * new.level_if_enabled();
        let was_forced = old.mode == OutputMode::Forced;

        // The old mode shows the new forced-on bit, or the new duty.
        let by_forced_bit = (was_forced || self.mode_in_doubt)
            && (!old.forced_on || self.forced_in_doubt)
            && u16::from(new.forced_on) << 8 > will_be;
        let by_duty = (!was_forced || self.mode_in_doubt)
            && (new.duty > old.duty || self.duty_in_doubt)
            && u16::from(new.duty) > will_be;
        // The new mode shows before the output is disabled.
        let was_at_least = u16::from(!self.is_in_doubt()) * old.level_if_enabled();
        let by_mode = (was_forced != (new.mode == OutputMode::Forced) || self.mode_in_doubt)
            && new.level_if_enabled() > will_be.max(was_at_least);

        (old.enabled || self.enable_in_doubt) && (by_forced_bit || by_duty || by_mode)
    }
}
