//! Whether the clock is too fast for the samples. It then looks like a slower clock, so only the
//! data can give it away.

use super::Sampling;
use crate::input::Levels;

/// Fewer signs of a hidden pulse than this may be a glitch.
const FEWEST_HIDDEN_PULSES: u64 = 2;

#[derive(Debug, Default)]
pub struct Pulses {
    /// Between two edges of SCLK, and of SDATA.
    edges: [Gaps; 2],
    clock_rises: Gaps,
    has_changed_since_rise: bool,
    /// Changes of SDATA that lack a clock pulse: SCLK stays high, or has not risen since the last.
    unclocked_changes: u64,
    changes_into_low: u64,
}

#[derive(Debug, Default)]
struct Gaps {
    count: u64,
    latest_ns: Option<u64>,
    shortest_ns: Option<u64>,
}

impl Gaps {
    fn note(&mut self, time_ns: u64) {
        self.count += 1;
        let gap_ns = self.latest_ns.replace(time_ns).map(|ns| time_ns - ns);
        self.shortest_ns = self.shortest_ns.into_iter().chain(gap_ns).min();
    }

    fn get_as_short_as(&self, samples: f64, sampling: Sampling) -> bool {
        let in_samples = |ns: u64| (ns as f64 / sampling.period_ns).round();
        self.shortest_ns.is_some_and(|ns| in_samples(ns) <= samples)
    }
}

impl Pulses {
    pub fn note(&mut self, time_ns: u64, before: Levels, levels: Levels) {
        for (line, edges) in self.edges.iter_mut().enumerate() {
            if levels[line] != before[line] {
                edges.note(time_ns);
            }
        }
        let ([sclk, sdata, _], [old_sclk, old_sdata, _]) = (levels, before);
        if sdata != old_sdata {
            self.unclocked_changes += u64::from(sclk && old_sclk || self.has_changed_since_rise);
            self.changes_into_low += u64::from(!sclk);
            self.has_changed_since_rise = true;
        }
        if sclk && !old_sclk {
            self.clock_rises.note(time_ns);
            self.has_changed_since_rise = false;
        }
    }

    pub fn shortest_period_ns(&self) -> Option<u64> {
        self.clock_rises.shortest_ns
    }

    /// On SPI the data changes once a clock, as that falls. If it often does so, but at other times
    /// seems to change with no clock, pulses fell between two samples.
    pub fn some_are_hidden(&self, sampling: Sampling) -> bool {
        let [sclk, sdata] = &self.edges;
        // A clock that is taken for the data has at least twice the edges of the other line.
        let may_be_swapped = sdata.count >= 2 * sclk.count;
        self.unclocked_changes >= FEWEST_HIDDEN_PULSES
            && 4 * self.changes_into_low > sdata.count
            && (sclk.get_as_short_as(1.0, sampling) || sdata.get_as_short_as(1.0, sampling))
            && !may_be_swapped
    }

    /// A clock of a little over two samples looks the same as one of a little under.
    pub fn some_may_be_hidden(&self, sampling: Sampling) -> bool {
        self.clock_rises.get_as_short_as(2.0, sampling)
    }
}
