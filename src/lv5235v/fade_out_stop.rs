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

use core::ops::Range;

use super::early_disable::{EARLY_ENABLES, Registers};
use super::output_settings::OutputSettings;
use super::registers::{self, FADE_RATES, OutputModes};
use super::{Channel, FadeRate, Model, OutputMode};
use crate::Register;
use crate::rgb::model::current_code;

/// The second slots of the rates register, and of the six mode registers.
pub const STOP_RATES: Range<u8> = EARLY_ENABLES.end..EARLY_ENABLES.end + 1;
pub const STOP_MODES: Range<u8> = STOP_RATES.end..STOP_RATES.end + 6;
const _: () = assert!((STOP_MODES.end as u32) < u64::BITS);

/// From a mode register to the place of its value in a stop.
const MODES_OFFSET: u8 = registers::output_modes(Channel::R1).address() - 1;

/// The values of those slots.
#[derive(Clone, Copy)]
pub struct FadeOutStop(pub [u8; 7]);

impl FadeOutStop {
    /// Whether the dimmer's `image` leaves an output too bright while it fades. `flushed_duties` were
    /// wanted at the last flush.
    pub fn is_needed(cache: &Registers, image: &[u8], flushed_duties: &[u8]) -> bool {
        let mut outputs = Channel::ALL.iter().zip(flushed_duties);
        outputs.any(|(&channel, &flushed_duty)| {
            let old = OutputSettings::read(cache.staged(), channel);
            let new = OutputSettings::read(image, channel);
            let code = |image| current_code::<Model>(image, channel.color());
            // A duty that the user has lowered is meant to ramp.
            let is_dimmed = new.duty < old.duty
                && registers::duty(channel).read(cache.wanted()) >= flushed_duty;
            old.fades() && new.fades() && is_dimmed
                || (old.fades() || old.is_full_on() && new.fades())
                    && code(image) > code(cache.staged())
        })
    }

    pub fn start(&mut self, cache: &mut Registers, image: &[u8]) {
        let rates = FADE_RATES.read(image).with_fade_out(FadeRate::Instant);
        Register::<Model, _>::at(0).write(&mut self.0, rates);
        cache.mark_unsent(STOP_RATES.start);
        cache.mark_unsent(FADE_RATES.address());
    }

    /// The mode that `channel` has during the stop. With no stop, that is its staged mode.
    pub fn mode(&self, channel: Channel) -> OutputMode {
        place(channel).read(&self.0).led(channel.led())
    }

    pub fn set_mode(&mut self, channel: Channel, mode: OutputMode) {
        place(channel).modify(&mut self.0, |modes| modes.with_led(channel.led(), mode));
    }

    /// Has `channel` go through PWM mode, on its way to its staged mode.
    pub fn end_ramp(&mut self, cache: &mut Registers, channel: Channel) {
        self.set_mode(channel, OutputMode::Pwm);
        cache.mark_unsent(STOP_RATES.start + place(channel).address());
        cache.mark_unsent(registers::output_modes(channel).address());
    }

    /// The register of the value at `place`, and the values from there on.
    pub fn values_from(&self, place: u8) -> Option<(u8, &[u8])> {
        let register = match place {
            0 => FADE_RATES.address(),
            _ => place + MODES_OFFSET,
        };
        Some((register, self.0.get(place.into()..)?))
    }
}

fn place(channel: Channel) -> Register<Model, OutputModes> {
    Register::at(registers::output_modes(channel).address() - MODES_OFFSET)
}
