//! The LV5235V's fades. Each output has a counter, which steps between 0 and its top.

use super::Registers;
use super::output_settings::{FIRST_DUTY, OutputSettings, enable_register};
use crate::Reading;
use crate::reading::Readings;

const OUTPUTS: usize = 18;
const FULL_FADE_STEPS: u16 = 256;

/// The time of one step; `None` for "no slope".
fn step_ns(registers: &Registers, rising: bool, readings: Readings) -> Option<u64> {
    let code = (registers[0x01] >> if rising { 0 } else { 4 }) & 7;
    (code != 0).then(|| readings.oscillator_ns(250_000 << code))
}

/// What a write did to the register that holds an output's enable.
#[derive(Clone, Copy)]
enum EnableRegister {
    NotWritten,
    Rewritten,
    Changed,
}

#[derive(Clone, Copy, Debug)]
struct Ramp {
    rising: bool,
    next_step: u64,
    first_step_ns: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Channel {
    readings: Readings,
    settings: OutputSettings,
    count: u16,
    ramp: Option<Ramp>,
}

impl Channel {
    /// The count of a lit output once its fade has ended.
    fn top(&self) -> u16 {
        if self.readings.has(Reading::FadeTakes256Steps) {
            FULL_FADE_STEPS
        } else {
            self.settings.peak
        }
    }

    fn goal(&self) -> u16 {
        if self.settings.lit { self.top() } else { 0 }
    }

    fn level(&self) -> u16 {
        if self.settings.gated {
            0
        } else if self.readings.has(Reading::FadeTakes256Steps) {
            let scaled = u32::from(self.count) * u32::from(self.settings.peak);
            (scaled / u32::from(FULL_FADE_STEPS)) as u16
        } else {
            self.count
        }
    }

    fn jump_to(&mut self, count: u16) {
        (self.count, self.ramp) = (count, None);
    }

    /// Takes up new settings. Returns whether the way to their goal is a fade.
    fn take_up(&mut self, new: OutputSettings, enable_register: EnableRegister) -> bool {
        let (readings, old) = (self.readings, self.settings);
        self.settings = new;
        let is_running = self.ramp.is_some();
        if !new.fades {
            return is_running && new.in_pwm_mode && readings.has(Reading::FadeRunsOnInPwmMode);
        }

        if !old.fades && readings.has(Reading::FadeModeStartsFromDark) {
            self.jump_to(0);
        }
        if old.fades && new.peak != old.peak && readings.has(Reading::NewDutySkipsFade) {
            let ceiling = if new.lit && !is_running {
                u16::MAX
            } else {
                self.count
            };
            self.count = self.top().min(ceiling);
        }
        let needs_start = readings.has(Reading::FadeBitStartsFade);
        let starts = needs_start && new.fade_bit && !old.fade_bit
            || new.enabled == old.enabled && self.is_restarted_by(enable_register);
        if starts {
            self.jump_to(self.top() - self.goal());
        }
        starts || is_running || !needs_start
    }

    fn is_restarted_by(&self, enable_register: EnableRegister) -> bool {
        let has = |reading| self.readings.has(reading);
        match enable_register {
            EnableRegister::NotWritten => false,
            EnableRegister::Changed => has(Reading::EnableWriteRestartsNeighbours),
            EnableRegister::Rewritten => {
                has(Reading::EnableWriteRestartsNeighbours)
                    || has(Reading::RewriteRestartsAnyFade)
                    || has(Reading::RewriteRestartsRunningFade) && self.ramp.is_some()
            }
        }
    }

    /// Starts, turns or ends the ramp, so that it leads to the goal.
    fn steer(&mut self, now: u64, registers: &Registers, fades: bool) {
        let goal = self.goal();
        if !fades || goal == self.count {
            return self.jump_to(goal);
        }
        let rising = goal > self.count;
        let running = self.ramp.filter(|ramp| ramp.rising == rising);
        let reads_rate_later = self.readings.has(Reading::FadeRateIsReadAtEachStep)
            || self.readings.has(Reading::FadeRateIsReadAtStart);
        if running.is_some() && reads_rate_later {
            return;
        }
        let Some(step_ns) = step_ns(registers, rising, self.readings) else {
            return self.jump_to(goal);
        };
        // Writes to other registers must not hold up a step that is due.
        let due = running.map_or(u64::MAX, |ramp| ramp.next_step);
        self.ramp = Some(Ramp {
            rising,
            next_step: due.min(now + step_ns),
            first_step_ns: step_ns,
        });
    }

    fn step(&mut self, ramp: Ramp, registers: &Registers) {
        let step_ns = if self.readings.has(Reading::FadeRateIsReadAtStart) {
            Some(ramp.first_step_ns)
        } else {
            step_ns(registers, ramp.rising, self.readings)
        };
        self.count = if ramp.rising {
            self.count + 1
        } else {
            self.count - 1
        };
        let goal = self.goal();
        match step_ns {
            Some(step_ns) if self.count != goal => {
                let next_step = ramp.next_step + step_ns;
                self.ramp = Some(Ramp { next_step, ..ramp });
            }
            _ => self.jump_to(goal),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Fader {
    channels: [Channel; OUTPUTS],
}

impl Fader {
    /// Every fade has run to its end.
    pub fn settled(registers: &Registers, readings: Readings) -> Self {
        let channels = std::array::from_fn(|index| {
            let mut channel = Channel {
                readings,
                settings: OutputSettings::read(registers, index, readings),
                ..Channel::default()
            };
            channel.jump_to(channel.goal());
            channel
        });
        Self { channels }
    }

    /// What an output shows, in 256ths.
    pub fn level(&self, index: usize) -> u16 {
        self.channels[index].level()
    }

    pub fn next_step(&self) -> Option<u64> {
        let ramps = self.channels.iter().filter_map(|channel| channel.ramp);
        ramps.map(|ramp| ramp.next_step).min()
    }

    /// Takes up a write to `register`, which held `old`.
    pub fn follow(&mut self, now: u64, registers: &Registers, register: u8, old: u8) {
        let register = usize::from(register);
        let concerned = match register.checked_sub(FIRST_DUTY) {
            Some(index) => index..index + 1,
            None => 0..OUTPUTS,
        };
        for index in concerned {
            let written = if register != enable_register(index) {
                EnableRegister::NotWritten
            } else if registers[register] == old {
                EnableRegister::Rewritten
            } else {
                EnableRegister::Changed
            };
            let channel = &mut self.channels[index];
            let settings = OutputSettings::read(registers, index, channel.readings);
            let fades = channel.take_up(settings, written);
            channel.steer(now, registers, fades);
        }
    }

    pub fn advance_to(&mut self, time: u64, registers: &Registers) {
        for channel in &mut self.channels {
            while let Some(ramp) = channel.ramp {
                if ramp.next_step > time {
                    break;
                }
                channel.step(ramp, registers);
            }
        }
    }
}
