//! What the decoders pass on to a replay.

use crate::Timing;
use crate::replay::Interval;

/// The periods within one byte. A longer run would take in the pauses between an SPI's bytes.
const RUN: usize = 7;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Heard {
    Begin(u64),
    End,
    Byte {
        value: u8,
        register: Option<u8>,
        refused: bool,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Tap {
    pub heard: Vec<Heard>,
    /// For each rule and count, the interval with the least to spare.
    pub tightest: Vec<Interval>,
    /// When the latest periods began, as a ring.
    period_starts: [u64; RUN],
    periods_in_a_row: usize,
    period_end_ns: u64,
}

impl Tap {
    pub fn measure(&mut self, time_ns: u64, rule: Timing, actual_ns: u64, minimum_ns: u64) {
        let single = Interval {
            rule,
            time_ns,
            count: 1,
            actual_ns,
            minimum_ns,
        };
        self.keep_if_tightest(single);
        if matches!(rule, Timing::ClockPeriod | Timing::I2cClockPeriod) {
            self.extend_run(single);
        }
    }

    fn extend_run(&mut self, period: Interval) {
        let start_ns = period.time_ns - period.actual_ns;
        if start_ns != self.period_end_ns {
            self.periods_in_a_row = 0;
        }
        self.period_end_ns = period.time_ns;
        self.period_starts[self.periods_in_a_row % RUN] = start_ns;
        self.periods_in_a_row += 1;
        if self.periods_in_a_row >= RUN {
            self.keep_if_tightest(Interval {
                count: RUN as u64,
                actual_ns: period.time_ns - self.period_starts[self.periods_in_a_row % RUN],
                minimum_ns: period.minimum_ns * RUN as u64,
                ..period
            });
        }
    }

    fn keep_if_tightest(&mut self, new: Interval) {
        let spare = |it: &Interval| i128::from(it.actual_ns) - i128::from(it.minimum_ns);
        let is_alike = |old: &&mut Interval| (old.rule, old.count) == (new.rule, new.count);
        match self.tightest.iter_mut().find(is_alike) {
            Some(old) if spare(&new) < spare(old) => *old = new,
            Some(_) => {}
            None => self.tightest.push(new),
        }
    }
}
