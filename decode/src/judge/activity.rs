//! What the lines do as a whole, which shows mistakes that no single frame does.

use lv52xx_sim::Protocol;

use super::pulses::Pulses;
use super::{Fault, Sampling};
use crate::input::Levels;

/// Fewer changes of the data than this say nothing of the SPI mode.
const FEWEST_CHANGES: u64 = 4;

#[derive(Debug)]
pub struct Activity {
    bus: Protocol,
    first: Option<Levels>,
    latest: Levels,
    latest_ns: u64,
    edges: [u64; 3],
    /// Changes of SDATA while the chips listen, and those of them with SCLK high, and rising.
    data_changes: u64,
    changes_with_clock_high: u64,
    changes_with_clock_rising: u64,
    clocks_with_sden_low: u64,
    clocks_since_sden_rose: u64,
    most_clocks_with_sden_high: u64,
    sden_low_ns: u64,
    pulses: Pulses,
}

impl Activity {
    pub fn new(bus: Protocol) -> Self {
        Self {
            bus,
            first: None,
            latest: [false; 3],
            latest_ns: 0,
            edges: [0; 3],
            data_changes: 0,
            changes_with_clock_high: 0,
            changes_with_clock_rising: 0,
            clocks_with_sden_low: 0,
            clocks_since_sden_rose: 0,
            most_clocks_with_sden_high: 0,
            sden_low_ns: 0,
            pulses: Pulses::default(),
        }
    }

    pub fn note(&mut self, time_ns: u64, levels: Levels) {
        let before = std::mem::replace(&mut self.latest, levels);
        let since_ns = time_ns - std::mem::replace(&mut self.latest_ns, time_ns);
        if self.first.is_none() {
            self.first = Some(levels);
            return;
        }
        for line in 0..3 {
            self.edges[line] += u64::from(levels[line] != before[line]);
        }
        let ([sclk, sdata, sden], [old_sclk, old_sdata, old_sden]) = (levels, before);
        let rises = sclk && !old_sclk;
        if !old_sden {
            self.sden_low_ns += since_ns;
            self.clocks_since_sden_rose = 0;
        }
        if self.bus == Protocol::ThreeWire && !sden && !old_sden {
            self.clocks_with_sden_low += u64::from(rises);
            return;
        }
        self.pulses.note(time_ns, before, levels);
        self.clocks_since_sden_rose += u64::from(rises);
        self.most_clocks_with_sden_high = self
            .most_clocks_with_sden_high
            .max(self.clocks_since_sden_rose);
        if sdata == old_sdata {
            return;
        }
        self.data_changes += 1;
        self.changes_with_clock_high += u64::from(sclk);
        self.changes_with_clock_rising += u64::from(rises);
    }

    /// In modes 1 and 2 the data follows the clock's rise at once, so at any sample rate nearly
    /// all of its changes come with the clock high, and many in the sample of the rise.
    pub fn data_changes_on_rise(&self) -> bool {
        self.bus != Protocol::I2c
            && self.data_changes >= FEWEST_CHANGES
            && 4 * self.changes_with_clock_high >= 3 * self.data_changes
            && 4 * self.changes_with_clock_rising >= self.data_changes
    }

    /// I²C is left out, as its data changes within a high clock at each START and STOP.
    pub fn is_undersampled(&self, sampling: Sampling) -> bool {
        self.bus != Protocol::I2c && self.pulses.some_are_hidden(sampling)
    }

    pub fn may_be_undersampled(&self, sampling: Sampling) -> bool {
        self.pulses.some_may_be_hidden(sampling)
    }

    /// Clocks with SDEN low are not enough, as they may be another device's. It must also be that
    /// no byte comes with SDEN high, or that SDEN rests high and only dips.
    fn sden_looks_active_low(&self) -> bool {
        let is_high_at_both_ends = self.first.is_some_and(|first| first[2]) && self.latest[2];
        let only_dips = is_high_at_both_ends && self.sden_low_ns < self.latest_ns / 4;
        self.clocks_with_sden_low >= 8
            && self.edges[2] > 0
            && (self.most_clocks_with_sden_high < 8 || only_dips)
    }

    pub fn fault(&self, has_frames: bool) -> Option<Fault> {
        if self.sden_looks_active_low() {
            return Some(Fault::SdenActiveLow);
        }
        let [sclk_edges, sdata_edges, sden_edges] = self.edges;
        let cause = match self.bus {
            _ if has_frames => return None,
            _ if sclk_edges == 0 => {
                "SCLK never changes: the wrong channel, a loose probe, or firmware that does not flush."
            }
            _ if sdata_edges == 0 => "SDATA never changes: the wrong channel, or a loose probe.",
            Protocol::ThreeWire if sden_edges == 0 => {
                "SDEN never changes: the wrong channel, a pin that is not driven, or the bus is 2-wire."
            }
            _ if sdata_edges > sclk_edges => {
                "SDATA changes more often than SCLK: they are swapped, or the capture has under \
                 two samples a clock."
            }
            Protocol::TwoWire => {
                "No start of nine ones leads a byte: it is another bus, the start is too short, or \
                 the capture missed it or has under two samples a clock."
            }
            _ => "It is another bus, or the capture missed the start of its only frame.",
        };
        Some(Fault::NoFrame { cause })
    }
}
