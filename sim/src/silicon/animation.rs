//! The LV5230BG's timers and interrupts.

use super::{Registers, dots};
use crate::{Animation, Part};

const ENABLE: u8 = 0x80;
const SCROLL_GO: u8 = 0x80;
const FADE_GO: u8 = 0x40;
const FADE_STEPS: u64 = 64;

fn slow_step_ns(register: u8) -> u64 {
    50_000_000 * u64::from((register & 0x0F) + 1)
}

fn fade_step_ns(register: u8) -> u64 {
    2_000_000 * u64::from((register & 0x0F) + 1)
}

fn entry_awaiting_fade_in(part: &Part, register: u8) -> Option<u8> {
    (part.dark_before_palette_fade_in && register & 0xC8 == ENABLE).then_some(register & 7)
}

/// Counts steps of equal length, up to a limit or for ever.
#[derive(Clone, Copy, Debug)]
struct Timer {
    step_ns: u64,
    elapsed_ns: u64,
    limit: Option<u64>,
}

impl Timer {
    fn new(step_ns: u64, limit: Option<u64>) -> Self {
        Self {
            step_ns,
            elapsed_ns: 0,
            limit,
        }
    }

    fn steps(&self) -> u64 {
        (self.elapsed_ns / self.step_ns).min(self.limit.unwrap_or(u64::MAX))
    }

    fn is_running(&self) -> bool {
        Some(self.steps()) != self.limit
    }

    fn is_odd(&self) -> bool {
        self.steps() % 2 == 1
    }
}

/// Keeps a two-phase timer in line with its register. A new speed restarts the present phase.
fn follow_blinker(timer: &mut Option<Timer>, register: u8) {
    let step_ns = slow_step_ns(register);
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
    /// INTO starts low, so it is high while this is odd.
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
        follow_blinker(&mut self.flash, registers[0x02]);
        follow_blinker(&mut self.page, registers[0x03]);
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
            0x02 => follow_blinker(&mut self.flash, value),
            0x03 => follow_blinker(&mut self.page, value),
            0x04 if !enabled => {
                self.timers[Animation::Scroll as usize] = None;
                self.scroll_origin = (0, 0);
            }
            0x05 if risen & SCROLL_GO != 0 && registers[0x04] & ENABLE != 0 => {
                allowed = self.start_scroll(part, registers);
            }
            0x06 if !enabled => {
                self.timers[Animation::Fade as usize] = None;
                self.awaiting_fade_in = false;
            }
            0x06 if risen & FADE_GO != 0 => {
                let limit = (value & 0x10 == 0).then_some(FADE_STEPS);
                self.fading_out[Animation::Fade as usize] = value & 0x20 != 0;
                self.start(Animation::Fade, fade_step_ns(value), limit);
            }
            0x06 => self.awaiting_fade_in = value & 0x20 == 0,
            0x0B if !enabled => self.timers[Animation::PaletteFade as usize] = None,
            0x0B if risen & FADE_GO != 0 && value & 7 == 0 => allowed = false,
            0x0B if risen & FADE_GO != 0 => {
                self.faded_entry = value & 7;
                self.fading_out[Animation::PaletteFade as usize] = value & 0x08 != 0;
                let step_ns = fade_step_ns(registers[0x0C]);
                self.start(Animation::PaletteFade, step_ns, Some(FADE_STEPS));
            }
            _ => {}
        }
        self.clear_one_shot_bits(part, registers);
        allowed
    }

    fn clear_one_shot_bits(&mut self, part: &Part, registers: &mut Registers) {
        registers[0x00] &= !0x07;
        if part.self_clearing_go {
            registers[0x05] &= !SCROLL_GO;
            registers[0x06] &= !FADE_GO;
            registers[0x0B] &= !FADE_GO;
        }
        self.update_into();
    }

    fn update_into(&mut self) {
        let high = self.into_edges % 2 == 1;
        self.into_edges += u64::from(high != self.pending.contains(&true));
    }

    fn start(&mut self, animation: Animation, step_ns: u64, limit: Option<u64>) {
        self.timers[animation as usize] = Some(Timer::new(step_ns, limit));
        self.starts[animation as usize] += 1;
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
            0 => (!part.endless_scroll).then_some(page),
            count if count <= 2 * page => Some(count),
            _ => return false,
        };
        (self.scroll_origin, self.scroll_step) = (self.scroll_offset(), step);
        self.start(Animation::Scroll, slow_step_ns(registers[0x04]), limit);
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

    fn fade_factor(&self, fade: Animation) -> Option<f64> {
        let from_full = FADE_STEPS * u64::from(self.fading_out[fade as usize]);
        let phase = (self.timers[fade as usize]?.steps() + from_full) % (2 * FADE_STEPS);
        Some((FADE_STEPS - phase.abs_diff(FADE_STEPS)) as f64 / FADE_STEPS as f64)
    }

    /// What both fades leave of a palette entry's brightness.
    pub(super) fn dimming(&self, entry: u8) -> f64 {
        let idle = |awaiting| if awaiting { 0.0 } else { 1.0 };
        let whole = self.fade_factor(Animation::Fade);
        let palette = self.fade_factor(Animation::PaletteFade);
        let palette = palette.filter(|_| entry == self.faded_entry);
        whole.unwrap_or(idle(self.awaiting_fade_in))
            * palette.unwrap_or(idle(self.entry_awaiting_fade_in == Some(entry)))
    }
}
