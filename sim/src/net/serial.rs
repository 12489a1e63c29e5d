//! Decodes 3-wire and 2-wire edges, and checks their timing.

use super::Listeners;
use crate::{Line, ProblemKind, Timing};

pub(crate) const START_ONES: usize = 9;

#[derive(Debug, Default)]
pub(super) struct SerialDecoder {
    two_wire: bool,
    in_frame: bool,
    shift: u8,
    bits: u8,
    /// 2-wire: the length of the present run of ones, and when the last nine were sampled.
    ones: usize,
    one_times: [u64; START_ONES],
    half_clock_ns: u64,
    rise_ns: Option<u64>,
    fall_ns: Option<u64>,
    data_ns: Option<u64>,
    sden_ns: Option<u64>,
    /// A bit for each rule that this frame has broken.
    reported: u16,
}

impl SerialDecoder {
    pub fn new(two_wire: bool) -> Self {
        Self {
            two_wire,
            ..Self::default()
        }
    }

    /// SDEN has been at this level since before the simulation began.
    pub fn start_with_sden(&mut self, now: u64, high: bool, listeners: &mut Listeners) {
        self.edge(now, Line::Sden, high, false, listeners);
        self.sden_ns = None;
    }

    pub fn edge(&mut self, now: u64, line: Line, high: bool, data: bool, to: &mut Listeners) {
        // With SDEN low the clock may be another device's, at that device's timing.
        let listening = self.two_wire || self.in_frame;
        match line {
            Line::Sclk if listening && high => self.rise(now, data, to),
            Line::Sclk if listening => {
                self.check(now, Timing::ClockHigh, self.rise_ns, 90, to);
                self.fall_ns = Some(now);
            }
            Line::Sdata => {
                let since = match self.rise_ns {
                    // While SCLK is still high, the hold time has not even begun.
                    Some(rise) if to.holds_data_after_fall => {
                        Some(self.fall_ns.filter(|&fall| fall >= rise).unwrap_or(now))
                    }
                    rise => rise,
                };
                self.check(now, Timing::DataHold, since, 60, to);
                self.data_ns = Some(now);
            }
            Line::Sden if !self.two_wire => self.enable(now, high, to),
            _ => {}
        }
    }

    fn check(
        &mut self,
        now: u64,
        rule: Timing,
        since: Option<u64>,
        minimum_ns: u64,
        to: &mut Listeners,
    ) {
        let Some(since) = since else { return };
        let actual_ns = now - since;
        if let Some(tap) = &mut to.tap {
            tap.measure(now, rule, actual_ns, minimum_ns);
        } else if actual_ns < minimum_ns && self.reported & (1 << rule as u16) == 0 {
            self.reported |= 1 << rule as u16;
            let kind = ProblemKind::Timing {
                rule,
                actual_ns,
                minimum_ns,
            };
            to.report(now, None, kind);
        }
    }

    /// Lets rules be reported again, for when the list of problems has been emptied.
    pub fn forget_reports(&mut self) {
        self.reported = 0;
    }

    fn enable(&mut self, now: u64, high: bool, to: &mut Listeners) {
        if high {
            (self.reported, self.bits) = (0, 0);
            self.check(now, Timing::SdenLow, self.sden_ns, 1_000, to);
            to.begin_frame(now, 0);
        } else {
            if self.rise_ns.is_some() {
                let last_edge = self.rise_ns.max(self.fall_ns);
                self.check(now, Timing::SdenHold, last_edge, 200, to);
            }
            to.extend_frame(now, 0);
            to.end_frame();
        }
        self.in_frame = high;
        (self.sden_ns, self.rise_ns, self.fall_ns) = (Some(now), None, None);
    }

    fn rise(&mut self, now: u64, bit: bool, to: &mut Listeners) {
        self.check(now, Timing::ClockPeriod, self.rise_ns, 200, to);
        self.check(now, Timing::ClockLow, self.fall_ns, 90, to);
        self.check(now, Timing::DataSetup, self.data_ns, 60, to);
        to.clocks += 1;
        if self.two_wire {
            self.two_wire_bit(now, bit, to);
        } else {
            self.check(now, Timing::SdenSetup, self.sden_ns, 90, to);
            self.shift_in(bit);
            to.extend_frame(now, 1);
            if self.bits == 8 {
                self.bits = 0;
                to.byte(now, self.shift);
            }
        }
        self.rise_ns = Some(now);
    }

    fn shift_in(&mut self, bit: bool) {
        self.shift = (self.shift << 1) | u8::from(bit);
        self.bits += 1;
    }

    fn two_wire_bit(&mut self, now: u64, bit: bool, to: &mut Listeners) {
        if !bit && self.ones >= START_ONES {
            self.two_wire_start(now, to);
        } else if self.in_frame && self.bits < 8 {
            self.shift_in(bit);
        } else if self.in_frame && bit {
            (self.in_frame, self.reported) = (false, 0);
            to.end_frame();
        } else if self.in_frame {
            self.bits = 0;
            to.extend_frame(now + self.half_clock_ns, 9);
            to.byte(now, self.shift);
        }
        self.one_times[self.ones % START_ONES] = now;
        self.ones = if bit { self.ones + 1 } else { 0 };
    }

    fn two_wire_start(&mut self, now: u64, to: &mut Listeners) {
        // A frame spans whole bit times, so it reaches half a clock past its outer rises.
        let time = |nth: usize| self.one_times[(self.ones + nth) % START_ONES];
        let periods = (1..START_ONES).map(|nth| time(nth) - time(nth - 1));
        let half_clock_ns = periods.min().unwrap_or(0) / 2;
        to.begin_frame(time(0), half_clock_ns);
        to.extend_frame(now + half_clock_ns, START_ONES as u64 + 1);
        (self.in_frame, self.bits, self.half_clock_ns) = (true, 0, half_clock_ns);
    }
}
