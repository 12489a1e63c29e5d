//! The LV5230BG's timers and interrupts.

use super::timer::Timer;
use super::{Registers, dots};
use crate::{Animation, Part, Reading};

const ENABLE: u8 = 0x80;
const SCROLL_GO: u8 = 0x80;
const FADE_GO: u8 = 0x40;
const FADE_STEPS: u64 = 64;

fn slow_step_ns(part: &Part, register: u8) -> u64 {
    part.readings.oscillator_ns(50_000_000) * u64::from((register & 0x0F) + 1)
}

fn fade_step_ns(part: &Part, register: u8) -> u64 {
    part.readings.oscillator_ns(2_000_000) * u64::from((register & 0x0F) + 1)
}

fn entry_awaiting_fade_in(part: &Part, register: u8) -> Option<u8> {
    let waits_dark = part.readings.has(Reading::PaletteFadeInWaitsDark);
    (waits_dark && register & 0xC8 == ENABLE).then_some(register & 7)
}

/// Keeps a two-phase timer in line with its register. A new speed restarts the present phase.
fn follow_blinker(part: &Part, timer: &mut Option<Timer>, register: u8, is_rewrite: bool) {
    let step_ns = slow_step_ns(part, register);
    if is_rewrite && part.readings.has(Reading::RewriteRestartsFlashing) {
        *timer = None;
    }
    if register & ENABLE == 0 {
        *timer = None;
    } else if timer.is_none_or(|timer| timer.step_ns != step_ns) {
        let mut restarted = Timer::new(step_ns, None);
        restarted.elapsed_ns = step_ns * u64::from(timer.is_some_and(|timer| timer.is_odd()));
        *timer = Some(restarted);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Animator {
    /// Indexed by `Animation`, like the other arrays. A timer stays after its end, to hold the state.
    timers: [Option<Timer>; 3],
    fading_out: [bool; 3],
    /// The brightness at which a stopped fade has stuck.
    stuck_at: [Option<f64>; 3],
    flash: Option<Timer>,
    page: Option<Timer>,
    scroll_origin: (i64, i64),
    scroll_step: (i64, i64),
    awaiting_fade_in: bool,
    entry_awaiting_fade_in: Option<u8>,
    faded_entry: u8,
    pub pending: [bool; 3],
    pub starts: [u64; 3],
    pub clears: [u64; 3],
    /// INTO starts idle, so it is active while this is odd.
    pub into_edges: u64,
}

impl Animator {
    /// Takes up registers that were not written one by one. No one-shot animation is under way.
    pub(super) fn load(&mut self, part: &Part, registers: &mut Registers) {
        *self = Self {
            starts: self.starts,
            clears: self.clears,
            into_edges: self.into_edges,
            awaiting_fade_in: registers[0x06] & 0xE0 == ENABLE,
            entry_awaiting_fade_in: entry_awaiting_fade_in(part, registers[0x0B]),
            ..Self::default()
        };
        follow_blinker(part, &mut self.flash, registers[0x02], false);
        follow_blinker(part, &mut self.page, registers[0x03], false);
        self.clear_one_shot_bits(part, registers);
    }

    /// Takes up a write. Returns false if it asked for an animation that the chip does not have.
    pub(super) fn follow(
        &mut self,
        part: &Part,
        registers: &mut Registers,
        register: u8,
        old: u8,
    ) -> bool {
        let value = registers[usize::from(register)];
        let (enabled, risen) = (value & ENABLE != 0, value & !old);
        let mut allowed = true;
        if register == 0x0B {
            self.entry_awaiting_fade_in = entry_awaiting_fade_in(part, value);
        }
        match register {
            0x00 => {
                for interrupt in (0..3).filter(|bit| (value >> bit) & 1 != 0) {
                    self.pending[interrupt] = false;
                    self.clears[interrupt] += 1;
                }
            }
            0x02 => follow_blinker(part, &mut self.flash, value, value == old),
            0x03 => follow_blinker(part, &mut self.page, value, value == old),
            0x04 if !enabled => self.stop_scroll(part),
            0x05 if risen & SCROLL_GO != 0 && registers[0x04] & ENABLE != 0 => {
                allowed = self.start_scroll(part, registers);
            }
            0x05 if value & SCROLL_GO == 0
                && part.readings.has(Reading::ClearedStartBitHaltsScroll) =>
            {
                if let Some(timer) = &mut self.timers[Animation::Scroll as usize] {
                    timer.halt();
                }
            }
            0x06 if !enabled => {
                self.stop_fade(part, Animation::Fade);
                self.awaiting_fade_in = false;
            }
            0x06 if risen & FADE_GO != 0 => {
                let limit = (value & 0x10 == 0).then_some(FADE_STEPS);
                self.fading_out[Animation::Fade as usize] = value & 0x20 != 0;
                self.start(Animation::Fade, fade_step_ns(part, value), limit);
            }
            0x06 => self.awaiting_fade_in = value & 0x20 == 0,
            0x0B if !enabled => self.stop_fade(part, Animation::PaletteFade),
            0x0B if risen & FADE_GO != 0 && value & 7 == 0 => allowed = false,
            0x0B if risen & FADE_GO != 0 => self.start_palette_fade(part, registers),
            _ => {}
        }
        self.clear_one_shot_bits(part, registers);
        allowed
    }

    fn clear_one_shot_bits(&mut self, part: &Part, registers: &mut Registers) {
        registers[0x00] &= !0x07;
        if part.readings.has(Reading::StartBitsClearThemselves) {
            registers[0x05] &= !SCROLL_GO;
            registers[0x06] &= !FADE_GO;
            registers[0x0B] &= !FADE_GO;
        }
        self.update_into();
    }

    fn update_into(&mut self) {
        let active = self.into_edges % 2 == 1;
        self.into_edges += u64::from(active != self.pending.contains(&true));
    }

    fn start(&mut self, animation: Animation, step_ns: u64, limit: Option<u64>) {
        self.timers[animation as usize] = Some(Timer::new(step_ns, limit));
        self.stuck_at[animation as usize] = None;
        self.starts[animation as usize] += 1;
    }

    fn start_palette_fade(&mut self, part: &Part, registers: &Registers) {
        self.faded_entry = registers[0x0B] & 7;
        self.fading_out[Animation::PaletteFade as usize] = registers[0x0B] & 0x08 != 0;
        let steps = if part.readings.has(Reading::PaletteFadeStepsByDuty) {
            dots::palette_duty(registers, self.faded_entry)
                .max(1)
                .into()
        } else {
            FADE_STEPS
        };
        let step_ns = fade_step_ns(part, registers[0x0C]);
        self.start(Animation::PaletteFade, step_ns, Some(steps));
    }

    fn stop_fade(&mut self, part: &Part, fade: Animation) {
        if part.readings.has(Reading::StoppedFadeKeepsItsLevel) {
            let stuck_at = self.stuck_at[fade as usize];
            self.stuck_at[fade as usize] = self.fade_factor(part, fade).or(stuck_at);
        }
        self.timers[fade as usize] = None;
    }

    fn stop_scroll(&mut self, part: &Part) {
        let stays_put = part.readings.has(Reading::StoppedScrollStaysPut);
        self.scroll_origin = if stays_put {
            self.scroll_offset()
        } else {
            (0, 0)
        };
        self.timers[Animation::Scroll as usize] = None;
    }

    fn start_scroll(&mut self, part: &Part, registers: &Registers) -> bool {
        let (columns, rows) = dots::size(registers);
        // The window moves against the picture: right, left, up, down.
        let (step, page) = match (registers[0x04] >> 5) & 3 {
            0 => ((-1, 0), columns as u64),
            1 => ((1, 0), columns as u64),
            2 => ((0, 1), rows as u64),
            _ => ((0, -1), rows as u64),
        };
        let limit = match u64::from(registers[0x05] & 0x3F) {
            0 => (!part.readings.has(Reading::ZeroCountScrollsForever)).then_some(page),
            count if count <= 2 * page => Some(count),
            _ => return false,
        };
        let rewinds = part.readings.has(Reading::ScrollStartsFromOrigin);
        let origin = if rewinds {
            (0, 0)
        } else {
            self.scroll_offset()
        };
        (self.scroll_origin, self.scroll_step) = (origin, step);
        self.start(
            Animation::Scroll,
            slow_step_ns(part, registers[0x04]),
            limit,
        );
        true
    }

    pub(super) fn run_for(&mut self, ns: u64) {
        for (timer, pending) in self.timers.iter_mut().zip(&mut self.pending) {
            if let Some(timer) = timer.as_mut().filter(|timer| timer.is_running()) {
                timer.elapsed_ns += ns;
                *pending |= !timer.is_running();
            }
        }
        for timer in [&mut self.flash, &mut self.page].into_iter().flatten() {
            timer.elapsed_ns += ns;
        }
        self.update_into();
    }

    fn running_timers(&self) -> impl Iterator<Item = &Timer> {
        let all = self.timers.iter().chain([&self.flash, &self.page]);
        all.flatten().filter(|timer| timer.is_running())
    }

    pub(super) fn until_next_step(&self) -> Option<u64> {
        let left = |timer: &Timer| timer.step_ns - timer.elapsed_ns % timer.step_ns;
        self.running_timers().map(left).min()
    }

    pub(super) fn until_interrupt(&self) -> Option<u64> {
        let left = |timer: &Timer| Some(timer.limit? * timer.step_ns - timer.elapsed_ns);
        self.running_timers().filter_map(left).min()
    }

    pub fn is_running(&self, animation: Animation) -> bool {
        self.timers[animation as usize].is_some_and(|timer| timer.is_running())
    }

    /// Where the display's top left corner is in the tiled picture.
    pub(super) fn scroll_offset(&self) -> (i64, i64) {
        let steps = self.timers[Animation::Scroll as usize].map_or(0, |t| t.steps()) as i64;
        let ((x, y), (dx, dy)) = (self.scroll_origin, self.scroll_step);
        (x + dx * steps, y + dy * steps)
    }

    pub(super) fn in_second_flash_phase(&self) -> bool {
        self.flash.is_some_and(|timer| timer.is_odd())
    }

    pub(super) fn on_other_page(&self) -> bool {
        self.page.is_some_and(|timer| timer.is_odd())
    }

    /// What a fade leaves of the brightness; `None` if it has no say.
    fn fade_factor(&self, part: &Part, fade: Animation) -> Option<f64> {
        let (timer, is_out) = (self.timers[fade as usize]?, self.fading_out[fade as usize]);
        let lets_go =
            fade == Animation::Fade && part.readings.has(Reading::PictureReturnsAfterFadeOut);
        if lets_go && is_out && !timer.is_running() {
            return None;
        }
        let steps = timer.limit.unwrap_or(FADE_STEPS);
        let phase = (timer.steps() + steps * u64::from(is_out)) % (2 * steps);
        Some((steps - phase.abs_diff(steps)) as f64 / steps as f64)
    }

    /// What both fades leave of a palette entry's brightness.
    pub(super) fn dimming(&self, part: &Part, entry: u8) -> f64 {
        let factor = |fade, acts_on_entry: bool, awaiting: bool| {
            let playing = self.fade_factor(part, fade);
            match (playing, self.stuck_at[fade as usize]) {
                (Some(factor), _) if acts_on_entry => factor,
                _ if awaiting => 0.0,
                (_, Some(factor)) if acts_on_entry => factor,
                _ => 1.0,
            }
        };
        let awaiting = self.entry_awaiting_fade_in == Some(entry);
        factor(Animation::Fade, true, self.awaiting_fade_in)
            * factor(Animation::PaletteFade, entry == self.faded_entry, awaiting)
    }
}
