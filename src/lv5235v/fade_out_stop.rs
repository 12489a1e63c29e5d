//! Ending a chip's fade-outs at once, so that a steady dimmer can change its brightness.
//!
//! An output in fade mode follows a lower duty at the fade-out rate, but a higher current at once.
//! If the dimmer raises the current and lowers the duty, the output would glitch. If it only lowers
//! the duty, the output would lag behind a power limit. So such a flush has a *stop*:
//!
//! 1. The fade-out rate is instant while the new duties go out, so that none of them starts a ramp.
//! 2. A ramp that is running already may keep its old rate: the datasheet does not say. So an output
//!    that may be ramping down is then put in PWM mode for a moment.
//!
//! PWM mode for all outputs would do without the first step, but would cut their fade-ins short.

use super::output_settings::OutputSettings;
use super::registers::{self, FADE_RATES};
use super::second_slots::{Registers, SecondSlots, send_twice};
use super::{Channel, FadeRate, Model, OutputMode};
use crate::rgb::model::current_code;

/// Whether the dimmer's `image` leaves an output too bright while it fades. `flushed_duties` were
/// wanted at the last flush.
pub fn is_needed(cache: &Registers, image: &[u8], flushed_duties: &[u8]) -> bool {
    let mut outputs = Channel::ALL.iter().zip(flushed_duties);
    outputs.any(|(&channel, &flushed_duty)| {
        let old = OutputSettings::read(cache.staged(), channel);
        let new = OutputSettings::read(image, channel);
        let code = |image| current_code::<Model>(image, channel.color());
        // A duty that the user has lowered is meant to ramp.
        let is_dimmed =
            new.duty < old.duty && registers::duty(channel).read(cache.wanted()) >= flushed_duty;
        // A fade bit goes out ahead of the duties, so it need not have been set before.
        let follows_slowly = old.mode == OutputMode::Fade && new.fades();
        let may_ramp = follows_slowly || old.fades() || old.is_full_on() && new.fades();
        follows_slowly && is_dimmed || may_ramp && code(image) > code(cache.staged())
    })
}

impl SecondSlots {
    pub fn start_stop(&mut self, cache: &mut Registers) {
        self.set(
            FADE_RATES,
            FADE_RATES
                .read(cache.staged())
                .with_fade_out(FadeRate::Instant),
        );
        send_twice(cache, FADE_RATES);
    }

    /// The mode that `channel` passes through. With no stop, that is its staged mode.
    pub fn passing_mode(&self, channel: Channel) -> OutputMode {
        self.get(registers::output_modes(channel))
            .led(channel.led())
    }

    pub fn set_passing_mode(&mut self, channel: Channel, mode: OutputMode) {
        let modes = registers::output_modes(channel);
        self.set(modes, self.get(modes).with_led(channel.led(), mode));
    }

    pub fn end_ramp(&mut self, cache: &mut Registers, channel: Channel) {
        self.set_passing_mode(channel, OutputMode::Pwm);
        send_twice(cache, registers::output_modes(channel));
    }
}
