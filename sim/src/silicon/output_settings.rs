//! What the LV5235V's registers ask of one output.

use super::Registers;
use super::rgb::FULL_ON;
use crate::Reading;
use crate::reading::Readings;

pub(super) const FIRST_DUTY: usize = 0x15;

const PWM_MODE: u8 = 0;
const FADE_MODE: u8 = 1;
const FORCED_MODE: u8 = 2;

/// The register that holds an output's xxON.
pub(super) fn enable_register(index: usize) -> usize {
    0x05 + index / 6
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OutputSettings {
    /// xxON.
    pub enabled: bool,
    /// xxFD.
    pub fade_bit: bool,
    pub in_pwm_mode: bool,
    /// It gets to a new level by a fade.
    pub fades: bool,
    /// It is heading for its peak, and not for dark.
    pub lit: bool,
    /// It is dark, however far its fade has got.
    pub gated: bool,
    /// What it shows when it is lit and no fade is running, in 256ths.
    pub peak: u16,
}

impl OutputSettings {
    pub fn read(registers: &Registers, index: usize, readings: Readings) -> Self {
        let (led, color) = (index / 3, index % 3);
        let bit = |register: usize, bit: usize| (registers[register] >> bit) & 1 != 0;
        let enabled = bit(enable_register(index), 4 * (led % 2) + color);
        let fade_bit = bit(0x0F + color, led);
        let mode = (registers[0x09 + 2 * color + led % 2] >> (2 * (led / 2))) & 3;

        let follows_fade_bit = mode == FADE_MODE && readings.has(Reading::FadeBitGivesDirection);
        let fades = mode == FADE_MODE && fade_bit || follows_fade_bit;
        let lit = match mode {
            _ if follows_fade_bit => fade_bit,
            FORCED_MODE if readings.has(Reading::ForcedOutputIgnoresEnable) => true,
            _ => enabled,
        };
        let peak = match mode {
            FADE_MODE if fades && readings.has(Reading::FadeEndsAtFullDuty) => 255,
            PWM_MODE | FADE_MODE => registers[FIRST_DUTY + index].into(),
            FORCED_MODE if bit(0x12 + color, led) => FULL_ON,
            _ => 0,
        };
        Self {
            enabled,
            fade_bit,
            in_pwm_mode: mode == PWM_MODE,
            fades,
            lit,
            gated: follows_fade_bit && !enabled,
            peak,
        }
    }
}
