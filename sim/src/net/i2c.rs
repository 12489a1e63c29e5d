//! Decodes I²C edges, and pulls SDA low on behalf of the devices.

use super::Listeners;
use crate::{Line, Timing};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    Address,
    Writing,
    Reading,
}

/// Whether a first byte announces Hs-mode. No device acknowledges that.
fn is_master_code(byte: u8) -> bool {
    byte >> 3 == 1
}

#[derive(Debug, Default)]
pub(super) struct I2cDecoder {
    phase: Phase,
    /// SDA at the last rise. It is a bit only if SCL falls with no START or STOP in between.
    sampled: Option<bool>,
    shift: u8,
    bits: u8,
    hs_mode: bool,
    rise_ns: Option<u64>,
    shortest_period_ns: u64,
    /// What a tap holds this frame's clock against.
    minimum_period_ns: u64,
    foreign: Option<usize>,
    reply: u8,
    pub pulls_sda: bool,
}

impl I2cDecoder {
    pub fn edge(&mut self, now: u64, line: Line, scl: bool, sda: bool, to: &mut Listeners) {
        match line {
            Line::Sdata if scl => self.start_or_stop(now, sda, to),
            Line::Sclk if self.phase == Phase::Idle => {}
            Line::Sclk if scl => self.rise(now, sda, to),
            Line::Sclk => self.fall(now, to),
            _ => {}
        }
    }

    fn start_or_stop(&mut self, now: u64, stop: bool, to: &mut Listeners) {
        if !stop && self.phase == Phase::Writing {
            to.check_restart(now);
        }
        to.extend_frame(now, 0);
        to.end_frame();
        let hs_mode = self.hs_mode;
        *self = Self::default();
        if !stop {
            (self.phase, self.hs_mode) = (Phase::Address, hs_mode);
            self.shortest_period_ns = u64::MAX;
            self.minimum_period_ns = to.shortest_i2c_period_ns(hs_mode);
            to.begin_frame(now, 0);
        }
    }

    fn rise(&mut self, now: u64, sda: bool, to: &mut Listeners) {
        self.sampled = Some(sda);
        if let Some(previous) = self.rise_ns.replace(now) {
            let period = now - previous;
            if let Some(tap) = &mut to.tap {
                tap.measure(now, Timing::I2cClockPeriod, period, self.minimum_period_ns);
            } else if period < self.shortest_period_ns {
                to.check_i2c_period(now, period, self.shortest_period_ns, self.hs_mode);
                self.shortest_period_ns = period;
            }
        }
    }

    fn fall(&mut self, now: u64, to: &mut Listeners) {
        let Some(bit) = self.sampled.take() else {
            return;
        };
        to.clocks += 1;
        to.extend_frame(now, 1);
        if self.bits < 8 {
            self.shift = (self.shift << 1) | u8::from(bit);
            self.bits += 1;
        } else {
            self.bits = 0;
            if to.tap.is_some() {
                self.overhear(now, !bit, to);
            }
            let wanted = self.phase == Phase::Reading && !bit;
            self.reply = match self.foreign {
                Some(index) if wanted => to.foreign[index].next_reply(),
                _ => 0xFF,
            };
        }
        self.pulls_sda = if to.tap.is_some() {
            false
        } else if self.bits == 8 {
            self.acknowledge(now, to)
        } else {
            self.phase == Phase::Reading && (self.reply << self.bits) & 0x80 == 0
        };
    }

    /// In a capture the real chips have answered, so a byte counts only with their acknowledge.
    fn overhear(&mut self, now: u64, acknowledged: bool, to: &mut Listeners) {
        let needs_acknowledge = match self.phase {
            Phase::Address => !is_master_code(self.shift),
            phase => phase == Phase::Writing,
        };
        if needs_acknowledge && !acknowledged {
            to.refuse();
        }
        self.acknowledge(now, to);
    }

    fn acknowledge(&mut self, now: u64, to: &mut Listeners) -> bool {
        let byte = self.shift;
        let by_chip = match self.phase {
            Phase::Address => {
                self.hs_mode |= is_master_code(byte);
                self.foreign = to.foreign.iter_mut().position(|it| it.answers(byte));
                if byte & 1 == 0 {
                    self.phase = Phase::Writing;
                    to.byte(now, byte)
                } else {
                    self.phase = Phase::Reading;
                    to.read_request(now, byte)
                }
            }
            Phase::Writing => {
                if let Some(index) = self.foreign {
                    to.foreign[index].receive(byte);
                }
                to.byte(now, byte)
            }
            Phase::Reading | Phase::Idle => {
                to.record_byte(byte, None);
                return false;
            }
        };
        by_chip || self.foreign.is_some()
    }
}
