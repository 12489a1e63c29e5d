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
    /// Of the pulses that were taken for rings.
    removed: Gaps,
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
        if let Some(before_ns) = self.latest_ns.replace(time_ns) {
            self.note_length(time_ns - before_ns);
        }
    }

    fn note_length(&mut self, gap_ns: u64) {
        self.shortest_ns = Some(self.shortest_ns.map_or(gap_ns, |ns| ns.min(gap_ns)));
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

    pub fn note_removed(&mut self, length_ns: u64) {
        self.removed.note_length(length_ns);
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
        // Near one sample a clock, the clock looks slow and single bits pass for rings. But unlike
        // a line that rings, the data is then still out of step without them.
        let are_bits_removed = self.removed.get_as_short_as(1.0, sampling)
            && 4 * self.unclocked_changes >= sdata.count;
        self.unclocked_changes >= FEWEST_HIDDEN_PULSES
            && 4 * self.changes_into_low > sdata.count
            && (sclk.get_as_short_as(1.0, sampling)
                || sdata.get_as_short_as(1.0, sampling)
                || are_bits_removed)
            && !may_be_swapped
    }

    /// A clock of a little over two samples looks the same as one of a little under.
    pub fn some_may_be_hidden(&self, sampling: Sampling) -> bool {
        self.clock_rises.get_as_short_as(2.0, sampling)
    }
}
