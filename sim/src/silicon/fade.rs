//! The LV5235V's output modes and fades.

use super::Registers;
use super::rgb::FULL_ON;

const OUTPUTS: usize = 18;

/// The level that the registers ask of an output, and whether it gets there by a fade.
fn goal(registers: &Registers, index: usize) -> (u16, bool) {
    let (led, color) = (index / 3, index % 3);
    let bit = |register: usize, bit: usize| (registers[register] >> bit) & 1 != 0;
    let on = bit(0x05 + led / 2, 4 * (led % 2) + color);
    let mode = (registers[0x09 + 2 * color + led % 2] >> (2 * (led / 2))) & 3;
    let level = match mode {
        0 | 1 if on => registers[0x15 + index].into(),
        2 if on && bit(0x12 + color, led) => FULL_ON,
        _ => 0,
    };
    (level, mode == 1 && bit(0x0F + color, led))
}

/// The time of one step; `None` for "no slope".
fn step_ns(registers: &Registers, rising: bool) -> Option<u64> {
    let code = (registers[0x01] >> if rising { 0 } else { 4 }) & 7;
    (code != 0).then(|| 250_000 << code)
}

#[derive(Clone, Copy, Debug, Default)]
struct Channel {
    level: u16,
    rising: bool,
    next_step: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Fader {
    channels: [Channel; OUTPUTS],
}

impl Fader {
    /// Every fade has run to its end.
    pub fn settled(registers: &Registers) -> Self {
        let channels = std::array::from_fn(|index| Channel {
            level: goal(registers, index).0,
            ..Channel::default()
        });
        Self { channels }
    }

    pub fn level(&self, index: usize) -> u16 {
        self.channels[index].level
    }

    pub fn next_step(&self) -> Option<u64> {
        self.channels.iter().filter_map(|c| c.next_step).min()
    }

    /// Takes up a change of the registers.
    pub fn follow(&mut self, now: u64, registers: &Registers) {
        for (index, channel) in self.channels.iter_mut().enumerate() {
            let (level, fades) = goal(registers, index);
            let slope = fades && level != channel.level;
            let rising = level > channel.level;
            let turned = std::mem::replace(&mut channel.rising, rising) != rising;
            match step_ns(registers, rising) {
                Some(step) if slope => {
                    let due = channel.next_step.filter(|_| !turned).unwrap_or(u64::MAX);
                    // Writes to other registers must not hold up a step that is due.
                    channel.next_step = Some(due.min(now + step));
                }
                _ => (channel.level, channel.next_step) = (level, None),
            }
        }
    }

    pub fn advance_to(&mut self, time: u64, registers: &Registers) {
        for (index, channel) in self.channels.iter_mut().enumerate() {
            while let Some(due) = channel.next_step.filter(|&due| due <= time) {
                let (level, _) = goal(registers, index);
                channel.level = if channel.rising {
                    channel.level + 1
                } else {
                    channel.level - 1
                };
                channel.next_step = step_ns(registers, channel.rising)
                    .filter(|_| channel.level != level)
                    .map(|step| due + step);
            }
        }
    }
}
