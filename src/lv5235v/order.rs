//! The order of an LV5235V's flush: settings, levels, modes, and last the enables.
//!
//! Each part makes the parts before it visible. Early disables go first, and a rising current goes
//! last if an output of its colour gets darker. A steady dimmer may add a stop of the fade-outs.

use core::ops::Range;

use super::early_disable::Change;
use super::fade_out_stop;
use super::output_settings::OutputSettings;
use super::registers::{self, END, FADE_RATES};
use super::second_slots::{EARLY_ENABLES, Registers, STOP_MODES, STOP_RATES, SecondSlots};
use super::{Channel, Color, FadeRate, Led, Model, OutputMode};
use crate::cache::Slots;
use crate::register::with_bit;
use crate::rgb::model::{Order, SlotBits};
use crate::rgb::order::{CurrentChanges, Trends};

const CLOCK_AND_RATES: Range<u8> = 0x00..0x02;
const SETTINGS: Range<u8> = 0x00..0x05;
/// Includes the empty register 08h.
const ENABLES: Range<u8> = 0x05..0x09;
const MODES: Range<u8> = 0x09..0x0F;
/// Fade enables, forced-on bits and duties: what a mode chooses between.
const LEVELS: Range<u8> = 0x0F..END;
const FIRST_DUTY: u8 = registers::duty(Channel::R1).address();

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequence {
    Plain,
    RisingCurrentsLast,
    /// The same, with a stop of the fade-outs around the levels.
    Stop,
}

/// A bit for each LED in each colour. A `u32` would make the driver 8 B larger.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Channels([u8; 3]);

impl Channels {
    const NONE: Self = Self([0; 3]);

    fn contains(self, channel: Channel) -> bool {
        channel.color().pick(&self.0) >> channel.led() as u8 & 1 != 0
    }

    fn set(&mut self, channel: Channel, is_member: bool) {
        let leds = channel.color().pick_mut(&mut self.0);
        *leds = with_bit(*leds, channel.led() as u8, is_member);
    }
}

#[derive(Clone, Copy)]
pub struct FadeOrder {
    currents: CurrentChanges,
    sequence: Sequence,
    second: SecondSlots,
    /// The registers below the duties that changed since the chip last held all that was staged.
    /// After a failure every register may be unsent, but only these can hold an older value.
    changed: u32,
    /// The outputs that `fade_in` was called on since the last flush.
    fading_in: Channels,
    /// The outputs that may still be ramping down to a lower duty.
    lowered: Channels,
    /// The duties that were wanted at the last flush. The staged ones may be dimmed.
    flushed_duties: [u8; Channel::ALL.len()],
    /// How many more pictures may need a stop: a steady dimmer's own, and the one after it, which
    /// raises the current if it is no longer steady or no longer dimmed.
    steady_pictures: u8,
}

impl FadeOrder {
    pub(super) fn request_fade_in(&mut self, channel: Channel) {
        self.fading_in.set(channel, true);
    }

    /// Whether a fade in that was asked for needs its enable cleared, to have it set anew.
    fn restarts_fade(&self, cache: &Registers, channel: Channel, change: &Change) -> bool {
        let duty = self
            .flushed_duties
            .get(channel as usize)
            .copied()
            .unwrap_or(0);
        let flushed = OutputSettings { duty, ..change.old };
        let is_new =
            change.new != change.old && OutputSettings::read(cache.wanted(), channel) != flushed;
        let enable_unsent = cache
            .unsent()
            .contains(registers::enables(channel.led()).address());
        change.new.enabled && change.new.fades() && (enable_unsent || change.old.enabled && is_new)
    }

    fn plan_outputs(
        &mut self,
        cache: &mut Registers,
        image: &mut [u8],
        fading_in: Channels,
    ) -> bool {
        // Until a flush has completed, the chip may hold the settings of earlier firmware.
        let is_first = cache.was_never_sent();
        let doubtful = if is_first {
            cache.unsent()
        } else {
            cache.doubtful()
        };
        let in_doubt = doubtful & (u64::from(self.changed) | u64::MAX << FIRST_DUTY);
        let (was_sent, is_stopped) = (cache.is_sent(), self.sequence == Sequence::Stop);
        let Trends { rising, held_back } = self.currents.track::<Model>(cache, image);
        for &channel in &Channel::ALL {
            let change = Change::new(cache.staged(), image, in_doubt, channel);
            let may_darken = change.darkens() || !is_first && change.is_in_doubt();
            let current_rises = rising >> channel.color() as u8 & 1 != 0;
            if current_rises && may_darken && !is_stopped {
                self.sequence = Sequence::RisingCurrentsLast;
            }
            // A fade-out that began after a stop would start from the higher current. And PWM mode
            // ends one only if the output is sure to be disabled by then.
            let stop_needs_disable = current_rises || self.second.may_be_disabled(channel, &change);
            if change.would_glitch(fades_out(image))
                || fading_in.contains(channel) && self.restarts_fade(cache, channel, &change)
                || is_stopped && stop_needs_disable && change.disables_a_fade()
            {
                self.second.disable_early(cache, channel);
                self.changed
                    .insert(registers::enables(channel.led()).address());
            }
        }
        if is_stopped {
            self.second.start_stop(cache);
        }
        // Only now is it known which enable registers go out early.
        for &channel in &Channel::ALL {
            let change = Change::new(cache.staged(), image, in_doubt, channel);
            let current_rises = rising >> channel.color() as u8 & 1 != 0;
            // Any ramp ended if the last flush took the output out of fade mode, even for a moment.
            if was_sent && self.second.passing_mode(channel) != OutputMode::Fade {
                self.lowered.set(channel, false);
            }
            self.second.set_passing_mode(channel, change.new.mode);
            let is_disabled_early = self.second.is_disabled_early(cache, channel);
            let may_ramp_on = is_disabled_early
                || self.second.may_be_disabled(channel, &change)
                || current_rises && self.lowered.contains(channel);
            if is_stopped && may_ramp_on && change.new.fades() {
                self.second.end_ramp(cache, channel);
                self.changed
                    .insert(registers::output_modes(channel).address());
            } else if !is_stopped && fades_out(image) && change.lowers_a_fade(is_disabled_early) {
                self.lowered.set(channel, true);
            }
        }
        let controls = image.iter().zip(cache.staged()).take(FIRST_DUTY.into());
        self.changed = self
            .changed
            .with_flagged(controls.map(|(new, old)| new != old));
        held_back
    }
}

fn fades_out(image: &[u8]) -> bool {
    FADE_RATES.read(image).fade_out() != FadeRate::Instant
}

fn has_fade_bits(image: &[u8]) -> bool {
    (Color::ALL.iter()).any(|&color| registers::fade_enables(color).read(image).bits() != 0)
}

impl Order for FadeOrder {
    type Image = [u8; END as usize];
    type Slots = u64;

    const NEW: Self = Self {
        currents: CurrentChanges::NONE,
        sequence: Sequence::Plain,
        second: SecondSlots::NEW,
        changed: 0,
        fading_in: Channels::NONE,
        lowered: Channels::NONE,
        flushed_duties: [0; Channel::ALL.len()],
        steady_pictures: 0,
    };

    fn plainly_due(unsent: u64) -> u64 {
        match unsent.within(LEVELS).or(unsent.within(MODES)) {
            // Settings and enables are neighbours, and may share a burst.
            0 => unsent,
            between => unsent.within(SETTINGS).or(between),
        }
    }

    fn note_steady(&mut self) {
        self.steady_pictures = 2;
    }

    fn choose(&mut self, cache: &mut Registers, image: &mut Self::Image, is_whole: bool) -> bool {
        if cache.was_never_sent() {
            self.changed = (1 << FIRST_DUTY) - 1;
        }
        // A fade in brightens, so a partial image leaves it to the second pass.
        let fading_in = if is_whole {
            core::mem::replace(&mut self.fading_in, Channels::NONE)
        } else {
            Channels::NONE
        };
        self.second.track_enables(cache, image, self.changed);

        let has_fades = has_fade_bits(image) || has_fade_bits(cache.staged());
        let is_steady = self.steady_pictures > 0;
        self.steady_pictures -= u8::from(is_steady && is_whole);
        if is_steady && has_fades && fade_out_stop::is_needed(cache, image, &self.flushed_duties) {
            self.sequence = Sequence::Stop;
        }

        // Duties alone are safe in any order, and a plain retry keeps the order that it had.
        let ignores_duties = self.changed == 0 && !has_fades;
        let compared = if ignores_duties { FIRST_DUTY } else { END }.into();
        let differs = image.get(..compared) != cache.staged().get(..compared);
        let held_back =
            (fading_in != Channels::NONE || differs) && self.plan_outputs(cache, image, fading_in);
        if let Some(duties) = cache.wanted().last_chunk().filter(|_| is_whole) {
            self.flushed_duties = *duties;
        }
        held_back
    }

    fn due(&self, unsent: u64) -> u64 {
        let early = unsent.within(EARLY_ENABLES);
        let rates = unsent.within(CLOCK_AND_RATES);
        let rates_first = match self.sequence {
            Sequence::Plain => return early.or(Self::plainly_due(unsent)),
            Sequence::RisingCurrentsLast => rates,
            Sequence::Stop => unsent.within(STOP_RATES),
        };
        early
            .or(self.currents.due::<Model>(unsent))
            .or(rates_first)
            .or(unsent.within(LEVELS))
            .or(unsent.within(STOP_MODES))
            .or(unsent.within(MODES))
            // The rates must be back before an enable starts the next fade.
            .or(rates)
            .or(unsent.within(ENABLES))
            .or(unsent)
    }

    fn all_sent(&mut self, cache: &Registers) {
        self.currents.all_sent();
        self.sequence = Sequence::Plain;
        // A refresh before the first flush leaves every output disabled. The flush that enables them
        // may take the plain order, which would not note that here.
        let enables = registers::enables(Led::L1);
        let is_behind = enables.read(cache.staged()).bits() < enables.read(cache.wanted()).bits();
        self.changed = if is_behind {
            u64::MAX.within(ENABLES) as u32
        } else {
            0
        };
    }

    fn burst<'a>(&'a self, staged: &'a [u8], slots: Range<u8>) -> Option<(u8, &'a [u8])> {
        let (register, values) = match slots.start {
            ..END => (slots.start, staged.get(slots.start.into()..)?),
            _ => self.second.starting_at(slots.start)?,
        };
        Some((register, values.get(..slots.len())?))
    }
}

#[cfg(test)]
mod tests {
    use crate::lv5235v::Channel::R1;
    use crate::lv5235v::{Color, CurrentCode, Model, OutputMode};
    use crate::rgb::order::cases::{check, fail};

    /// For R1: the current is at 02h, the enable is bit 0 of 05h, the mode is at 09h, the fade enable
    /// at 0Fh, the forced-on bit at 12h and the duty at 15h.
    #[test]
    #[rustfmt::skip]
    fn settings_then_levels_then_modes_then_enables() {
        check::<Model>(&[
            ("an output is enabled once it has its duty",
                |it| it.set_enabled(R1, false),
                |it| { it.set_enabled(R1, true); it.set_duty(R1, 0x40) },
                "15: 40, 05: 77"),
            ("the forced-on bit is set before the mode shows it",
                |_| (),
                |it| it.set_full_on(R1, true),
                "12: 01, 09: 02"),
            ("a rising current waits for a falling duty",
                |it| it.set_duty(R1, 0xFF),
                |it| { it.set_current_code(Color::Red, CurrentCode::MAX); it.set_duty(R1, 0x08) },
                "15: 08, 02: 1F"),
            ("and for a disable whose write failed",
                |it| it.set_duty(R1, 0xFF),
                |it| { it.set_enabled(R1, false); fail(it); it.set_current_code(Color::Red, CurrentCode::MAX) },
                "05: 76, 02: 1F"),
            ("an output that goes dark is disabled ahead of a higher duty",
                |_| (),
                |it| { it.set_enabled(R1, false); it.set_duty(R1, 0xFF) },
                "05: 76, 15: FF, 05: 76"),
            ("a fade in clears the enable, to set it last",
                |_| (),
                |it| it.fade_in(R1, 0xFF),
                "05: 76, 0F: 01, 15: FF, 09: 01, 05: 77"),
            ("a fade out clears the enable once the output is in fade mode",
                |it| it.set_duty(R1, 0x40),
                |it| it.fade_out(R1),
                "0F: 01, 09: 01, 05: 76"),
            ("a new duty in fade mode starts nothing anew",
                |it| { it.set_output_mode(R1, OutputMode::Fade); it.set_fade_enabled(R1, true) },
                |it| it.set_duty(R1, 0x40),
                "15: 40"),
        ]);
    }
}
