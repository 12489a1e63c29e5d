//! Ending a chip's fade-outs at once, so that a steady dimmer can change its brightness.
//!
//! An output in fade mode follows a lower duty at the fade-out rate, but a higher current at once.
//! If the dimmer raises the current and lowers the duty, the output would glitch. If it only lowers
//! the duty, the output would lag behind a power limit.
//!
//! So once the new duties are out, the fade-out rate is set to instant for one frame. That is
//! assumed to bring each output down to its duty. The rates register has a second slot for this.

use super::early_disable::{EARLY_ENABLES, Registers};
use super::output_settings::OutputSettings;
use super::{Channel, Model};
use crate::cache::Slots;
use crate::rgb::engine::FULL_ON;
use crate::rgb::model::{Outputs, current_code};

pub const FADE_OUT_STOP: u8 = EARLY_ENABLES.end;
const _: () = assert!((FADE_OUT_STOP as u32 + 1) < u64::BITS);

/// Whether the dimmer's `image` leaves an output too bright while it fades. `flushed_duties` and
/// `flushed_full_on` were wanted at the last flush.
pub fn is_needed(
    cache: &Registers,
    image: &[u8],
    flushed_duties: &[u8],
    flushed_full_on: Outputs,
) -> bool {
    let mut outputs = Channel::ALL.iter().zip(flushed_duties);
    outputs.any(|(&channel, &flushed_duty)| {
        let old = OutputSettings::read(cache.staged(), channel);
        let new = OutputSettings::read(image, channel);
        let code = |image| current_code::<Model>(image, channel.color());
        let was_full_on = flushed_full_on.contains(channel as u8);
        let flushed = if was_full_on {
            FULL_ON
        } else {
            flushed_duty.into()
        };
        // A level that the user has lowered is meant to ramp.
        let is_dimmed = new.fades()
            && new.duty < old.duty
            && OutputSettings::read(cache.wanted(), channel).level_if_enabled() >= flushed;
        (old.fades() || old.is_full_on() && new.fades())
            && (is_dimmed || code(image) > code(cache.staged()))
    })
}
