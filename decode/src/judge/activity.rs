//! What the lines do as a whole, which shows mistakes that no single frame does.

use lv52xx_sim::Protocol;

use super::excerpt::Excerpt;
use super::polarity::Polarity;
use super::pulses::Pulses;
use super::{Fault, Sampling, ShortPulse};
use crate::input::Levels;

/// Fewer changes of the data than this say nothing of the SPI mode.
const FEWEST_CHANGES: u64 = 4;

#[derive(Debug)]
pub struct Activity {
    bus: Protocol,
    first: Option<Levels>,
    latest: Levels,
    edges: [u64; 3],
    /// SDATA's edges up to SCLK's first edge, and up to its latest.
    data_edges_at_clock: [u64; 2],
    first_clock_edge_ns: u64,
    clock_edge_ns: u64,
    longest_pause_ns: u64,
    /// Changes of SDATA while the chips listen, and those of them with SCLK high, and rising.
    data_changes: u64,
    changes_with_clock_high: u64,
    changes_with_clock_rising: u64,
    pub polarity: Polarity,
    pulses: Pulses,
    pub excerpt: Excerpt,
}

impl Activity {
    pub fn new(bus: Protocol) -> Self {
        Self {
            bus,
            first: None,
            latest: [false; 3],
            edges: [0; 3],
            data_edges_at_clock: [0; 2],
            first_clock_edge_ns: 0,
            clock_edge_ns: 0,
            longest_pause_ns: 0,
            data_changes: 0,
            changes_with_clock_high: 0,
            changes_with_clock_rising: 0,
            polarity: Polarity::default(),
            pulses: Pulses::default(),
            excerpt: Excerpt::default(),
        }
    }

    /// Takes the steady levels, which are without the short pulses.
    pub fn note(&mut self, time_ns: u64, levels: Levels) {
        if self.first.is_some() && levels == self.latest {
            return;
        }
        self.excerpt.note(time_ns, levels);
        let before = std::mem::replace(&mut self.latest, levels);
        if self.first.is_none() {
            self.first = Some(levels);
            self.polarity.begin(levels);
            return;
        }
        for line in 0..3 {
            self.edges[line] += u64::from(levels[line] != before[line]);
        }
        let ([sclk, sdata, sden], [old_sclk, old_sdata, old_sden]) = (levels, before);
        let rises = sclk && !old_sclk;
        if sclk != old_sclk {
            self.note_clock_edge(time_ns);
        }
        if self.bus == Protocol::ThreeWire {
            self.polarity.note(time_ns, before, levels);
            if !sden && !old_sden {
                return;
            }
        }
        self.pulses.note(time_ns, before, levels);
        if sdata == old_sdata {
            return;
        }
        self.data_changes += 1;
        self.changes_with_clock_high += u64::from(sclk);
        self.changes_with_clock_rising += u64::from(rises);
    }

    pub fn note_short_pulse(&mut self, pulse: ShortPulse) {
        self.pulses.note_removed(pulse.length_ns);
    }

    fn note_clock_edge(&mut self, time_ns: u64) {
        let pause_ns = time_ns - std::mem::replace(&mut self.clock_edge_ns, time_ns);
        self.data_edges_at_clock[1] = self.edges[1];
        if self.edges[0] == 1 {
            (self.data_edges_at_clock[0], self.first_clock_edge_ns) = (self.edges[1], time_ns);
        } else {
            self.longest_pause_ns = self.longest_pause_ns.max(pause_ns);
        }
    }

    pub fn data_changes_with_clock_high(&self) -> bool {
        self.bus != Protocol::I2c
            && self.data_changes >= FEWEST_CHANGES
            && 4 * self.changes_with_clock_high >= 3 * self.data_changes
    }

    /// In modes 1 and 2 the data follows the clock's rise at once, so at any sample rate nearly
    /// all of its changes come with the clock high, and many in the sample of the rise.
    pub fn data_changes_on_rise(&self) -> bool {
        self.data_changes_with_clock_high()
            && 4 * self.changes_with_clock_rising >= self.data_changes
    }

    /// I²C is left out, as its data changes within a high clock at each START and STOP.
    pub fn is_undersampled(&self, sampling: Sampling) -> bool {
        self.bus != Protocol::I2c && self.pulses.some_are_hidden(sampling)
    }

    pub fn may_be_undersampled(&self, sampling: Sampling) -> bool {
        self.pulses.some_may_be_hidden(sampling)
    }

    /// Whether the capture began before the clock did, and so not within a frame.
    pub fn begins_at_rest(&self) -> bool {
        let period_ns = self.pulses.shortest_period_ns();
        period_ns.is_some_and(|period_ns| self.first_clock_edge_ns > period_ns)
    }

    pub fn looks_swapped(&self) -> bool {
        self.edges[1] > self.edges[0]
    }

    pub fn is_sden_stuck(&self) -> bool {
        self.bus == Protocol::ThreeWire && self.edges[2] == 0
    }

    /// Whether SDEN is still high after its only edge, although the clock has come to rest.
    pub fn sden_never_falls(&self, end_ns: u64) -> bool {
        let has_rested = end_ns - self.clock_edge_ns > self.longest_pause_ns;
        self.edges[2] == 1 && self.latest[2] && has_rested
    }

    /// A line that carries nothing. An edge as the firmware sets up its pin makes no difference.
    pub fn stuck_line(&self) -> Option<Fault> {
        let ([sclk_edges, sdata_edges, _], [sclk, sdata, _]) = (self.edges, self.latest);
        let is_i2c = self.bus == Protocol::I2c;
        let is_data_still = self.data_edges_at_clock[0] == self.data_edges_at_clock[1];
        // A controller does not clock a bus whose SDA is held low.
        let is_held = is_i2c && sclk && !sdata && sdata_edges == 0;
        let (symptom, is_high, cause) = if sclk_edges <= 1 && !is_held {
            let symptom = match sclk_edges {
                0 => "SCLK never changes",
                _ => "SCLK changes only once",
            };
            let cause = "The wrong channel, a loose probe or wire, a pin that is not driven, or \
                         firmware that does not flush.";
            (symptom, sclk, cause)
        } else if is_data_still {
            let symptom = match sdata_edges {
                0 => "SDATA never changes",
                _ => "SDATA never changes while the clock runs",
            };
            let cause = match self.bus {
                Protocol::ThreeWire if !sdata => {
                    "The wrong channel, a loose probe or wire, or a pin that is not driven. If \
                     these are zeros for an LV5237JA with strap 0, name it with --chip."
                }
                _ => "The wrong channel, a loose probe or wire, or a pin that is not driven.",
            };
            (symptom, sdata, cause)
        } else if self.is_sden_stuck() {
            let cause = "The wrong channel, a loose probe or wire, or a pin that is not driven. \
                         Or the capture is too short to show a frame begin or end.";
            ("SDEN never changes", self.latest[2], cause)
        } else {
            return None;
        };
        let cause = match is_i2c && !is_high {
            true => {
                "The line stays low: it has no pull-up, it is shorted, a device holds it, or it \
                 is the wrong channel."
            }
            false => cause,
        };
        Some(Fault::Stuck { symptom, cause })
    }
}
