//! Fades, which are assumed to start when an output's enable changes.
//!
//! An output that is enabled already needs that bit cleared before it can be set. So the three
//! enable registers have a second slot each, which goes out ahead of everything else.

use core::ops::Range;

use super::output_settings::Output;
use super::registers::{self, Enables};
use super::spec::{Cache, ENABLES, END};
use super::{Channel, Led, Lv5235v, Model, OutputMode};
use crate::Register;
use crate::cache::Slots;

pub(super) const EARLY_ENABLES: Range<u8> = END..END + 3;

/// LV5235V only: fades.
impl<B> Lv5235v<B> {
    /// Has the chip ramp `channel` up to `duty` at the [fade-in rate](Self::set_fade_in_rate),
    /// from the next flush on.
    ///
    /// The output is left enabled and in [`OutputMode::Fade`]. The datasheet does not say what
    /// starts a fade: it is assumed to be the setting of the output's enable, so an output that
    /// is enabled already is disabled for a moment first.
    pub fn fade_in(&mut self, channel: Channel, duty: u8) {
        self.modify(channel, |output| {
            *output = Output {
                enabled: true,
                mode: OutputMode::Fade,
                fade_enabled: true,
                duty,
                ..*output
            };
        });
        self.chip.extra.insert(channel as u8);
    }

    /// Has the chip ramp `channel` down to dark at the [fade-out rate](Self::set_fade_out_rate),
    /// from the next flush on.
    ///
    /// The output is left **disabled** and in [`OutputMode::Fade`]. It keeps its duty, or if it was
    /// forced on or off, gets 255 or 0. To light it again, use [`fade_in`](Self::fade_in) or
    /// [`set_enabled`](Self::set_enabled).
    pub fn fade_out(&mut self, channel: Channel) {
        self.modify(channel, |output| {
            // A fade starts from the duty, so that has to match what shows.
            let duty = match output.mode {
                OutputMode::Forced if output.forced_on => u8::MAX,
                OutputMode::Forced => 0,
                _ => output.duty,
            };
            *output = Output {
                enabled: false,
                mode: OutputMode::Fade,
                fade_enabled: true,
                duty,
                ..*output
            };
        });
    }
}

/// Owes an early disable for each output that is to fade in but may be enabled on the chip.
pub(super) fn prepare(cache: &mut Cache, fading_in: u32) {
    track_enables(cache);
    for channel in Channel::ALL
        .into_iter()
        .filter(|&channel| fading_in.contains(channel as u8))
    {
        let wanted = Output::read(&cache.wanted, channel);
        let staged = Output::read(&cache.staged, channel);
        let unknown = cache
            .unsent
            .contains(registers::enables(channel.led()).address());
        if wanted.enabled && wanted.ramps() && (unknown || staged.enabled && staged != wanted) {
            disable_early(cache, channel);
        }
    }
}

fn early(led: Led) -> Register<Model, Enables> {
    Register::at(registers::enables(led).address() - ENABLES.start + EARLY_ENABLES.start)
}

/// Keeps in each early slot the enables that are surely set on the chip, so that writing it
/// switches no output on, and none off that is to stay lit.
fn track_enables(cache: &mut Cache) {
    // Nothing changes the empty register, so only a chip that lost its state is owed it.
    let lost_state = cache.unsent.contains(ENABLES.end - 1);
    for led in [Led::L1, Led::L3, Led::L5] {
        let (early, late) = (early(led), registers::enables(led));
        let (tracked, staged) = (early.read(&cache.staged), late.read(&cache.staged));
        let surely_set = if lost_state {
            Enables::new()
        } else if cache.unsent.contains(early.address()) {
            tracked
        } else if cache.unsent.contains(late.address()) {
            tracked.shared_with(staged)
        } else {
            staged
        };
        early.write(&mut cache.wanted, surely_set);
        early.write(&mut cache.staged, surely_set);
    }
}

fn disable_early(cache: &mut Cache, channel: Channel) {
    let led = channel.led();
    early(led).modify(&mut cache.wanted, |bits| bits.with_channel(channel, false));
    cache.unsent.insert(early(led).address());
    cache.unsent.insert(registers::enables(led).address());
}
