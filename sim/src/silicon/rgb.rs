//! The light of the four RGB chips. Outputs are numbered R1, G1, B1, R2 and so on.

use super::Silicon;
use crate::layout::{COLUMNS, ROWS};
use crate::{Model, Output, Outsct};

pub(super) const FULL_ON: u16 = 256;

const LV5239TA_UA: [u32; 8] = [
    6_400, 10_150, 13_900, 17_650, 21_150, 24_900, 28_650, 32_400,
];

/// The duties that show until a PWM period ends, whatever has been written meanwhile.
#[derive(Clone, Debug)]
pub(super) struct HeldDuties {
    duties: Vec<u16>,
    pub until_ns: u64,
}

impl Silicon {
    fn output_count(&self) -> usize {
        match self.part.model {
            Model::Lv5235v => 18,
            Model::Lv5237ja => 9,
            _ => 24,
        }
    }

    fn pwm_period_ns(&self) -> u64 {
        let code = match self.part.model {
            Model::Lv5235v => self.registers[0x00] >> 4,
            Model::Lv5237ja => self.registers[0x00],
            Model::Lv5239ta => self.registers[0x00] >> 5,
            _ => 0,
        };
        self.part.readings.oscillator_ns(500_000 << code)
    }

    /// Keeps the present duties on show until this PWM period ends.
    pub(super) fn hold_duties(&mut self) {
        if self.held_duties.is_none() {
            self.held_duties = Some(HeldDuties {
                duties: (0..self.output_count())
                    .map(|index| self.duty(index))
                    .collect(),
                until_ns: (self.now + 1).next_multiple_of(self.pwm_period_ns()),
            });
        }
    }

    pub(super) fn rgb_outputs(&self) -> Vec<Output> {
        let constant_ua = [0, 1, 2].map(|color| self.constant_current_ua(color));
        let output = |index| {
            let current = match self.open_drain_ohms(index) {
                Some(_) => f64::from(self.part.open_drain_ua),
                None => constant_ua[index % 3],
            };
            Output::new(f64::from(self.duty(index)) / 256.0, current, 1)
        };
        (0..self.output_count()).map(output).collect()
    }

    fn duty(&self, index: usize) -> u16 {
        if let Some(held) = &self.held_duties {
            return held.duties[index];
        }
        let (led, color) = (index / 3, index % 3);
        let (full_on_bits, first_duty) = match self.part.model {
            Model::Lv5235v => return self.fader.level(index),
            Model::Lv5237ja => (self.registers[0x01 + color] >> 5, 0x04),
            _ => (self.registers[0x03 + color], 0x06),
        };
        if (full_on_bits >> led) & 1 != 0 {
            FULL_ON
        } else {
            self.registers[first_duty + index].into()
        }
    }

    fn constant_current_ua(&self, color: usize) -> f64 {
        let code = |first: usize| f64::from(self.registers[first + color] & 0x1F);
        let ohms = f64::from(self.part.ohms[color]);
        let nominal = match self.part.model {
            Model::Lv5235v => 960.0 * (code(0x02) + 1.0),
            Model::Lv5237ja => 860.0 + 980.0 * code(0x01),
            Model::Lv5239ta => LV5239TA_UA[usize::from(self.registers[color] & 7)].into(),
            _ if self.part.resistor_per_color => return 696e6 / ohms,
            _ => return 696e6 / ohms * (code(0x00) + 1.0) / 32.0,
        };
        nominal * f64::from(self.part.model.nominal_ohms()) / ohms
    }

    /// The typical on-resistance of an output that is open drain.
    pub(super) fn open_drain_ohms(&self, index: usize) -> Option<f64> {
        let led = index / 3 + 1;
        match (self.part.model, self.part.outsct) {
            (Model::Lv5230bg, _) => (index >= COLUMNS * ROWS).then_some(2.0),
            (_, Outsct::Low) => None,
            (Model::Lv5235v, _) if led == 6 => Some(4.0),
            (Model::Lv5235v, level) => (level == Outsct::Middle).then_some(11.0),
            (_, Outsct::High) => Some(10.0),
            (Model::Lv5237ja, Outsct::Middle) => (led == 3).then_some(10.0),
            (_, Outsct::Middle) => (led >= 7).then_some(10.0),
        }
    }
}
