//! At which level SDEN frames the clocks. Those that come while it is low may be another device's.

use crate::input::Levels;

/// From an edge of SDEN to the nearest edge of the clock on one side.
#[derive(Clone, Copy, Debug)]
struct Gap {
    ns: u64,
    /// If not, the gap is only known to be this long at least.
    ends_at_clock: bool,
}

#[derive(Debug, Default)]
pub struct Polarity {
    is_high_at_first: bool,
    is_high: bool,
    edges: u64,
    edge_ns: u64,
    latest_ns: u64,
    low_ns: u64,
    clocks_while_low: u64,
    clocks_since_edge: u64,
    most_clocks_while_high: u64,
    /// The clock's latest edge since SDEN's.
    clock_edge_ns: Option<u64>,
    /// Before SDEN's latest edge, until the gap after it is known.
    gap_before: Option<Gap>,
    /// For low and for high: SDEN's edges that have the clock far closer on that side. An enable
    /// switches just before its own clocks and just after, while other clocks come at any time.
    votes: [u64; 2],
}

impl Polarity {
    pub fn begin(&mut self, [_, _, sden]: Levels) {
        (self.is_high_at_first, self.is_high) = (sden, sden);
    }

    pub fn note(&mut self, time_ns: u64, [old_sclk, ..]: Levels, [sclk, _, sden]: Levels) {
        let since_ns = time_ns - std::mem::replace(&mut self.latest_ns, time_ns);
        self.low_ns += if self.is_high { 0 } else { since_ns };
        let is_still = sden == self.is_high;
        if !is_still {
            self.note_sden_edge(time_ns);
        } else if sclk != old_sclk {
            self.vote(Gap {
                ns: time_ns - self.edge_ns,
                ends_at_clock: true,
            });
            self.clock_edge_ns = Some(time_ns);
        }
        if sclk && !old_sclk && sden {
            self.clocks_since_edge += 1;
            self.most_clocks_while_high = self.most_clocks_while_high.max(self.clocks_since_edge);
        }
        self.clocks_while_low += u64::from(sclk && !old_sclk && !sden && is_still);
    }

    fn note_sden_edge(&mut self, time_ns: u64) {
        let gap = Gap {
            ns: match self.clock_edge_ns {
                Some(clock_ns) => time_ns - clock_ns,
                None if self.edges == 0 => time_ns,
                None => u64::MAX,
            },
            ends_at_clock: self.clock_edge_ns.take().is_some(),
        };
        self.vote(gap);
        (self.gap_before, self.edge_ns, self.clocks_since_edge) = (Some(gap), time_ns, 0);
        self.is_high = !self.is_high;
        self.edges += 1;
    }

    pub fn finish(&mut self, end_ns: u64) {
        self.vote(Gap {
            ns: end_ns - self.edge_ns,
            ends_at_clock: false,
        });
    }

    /// Judges SDEN's latest edge, if that is still to do.
    fn vote(&mut self, after: Gap) {
        let is_closer = |one: Gap, other: Gap| one.ends_at_clock && one.ns < other.ns / 2;
        if let Some(before) = self.gap_before.take() {
            self.votes[usize::from(self.is_high)] += u64::from(is_closer(after, before));
            self.votes[usize::from(!self.is_high)] += u64::from(is_closer(before, after));
        }
    }

    pub fn leans_low(&self) -> bool {
        self.votes[0] > self.votes[1]
    }

    /// Several of SDEN's edges say so, and none says otherwise.
    pub fn leans_only_low(&self) -> bool {
        self.votes[0] >= 2 && self.votes[1] == 0
    }

    pub fn leans_high(&self) -> bool {
        self.votes[1] > self.votes[0]
    }

    /// Bytes come while SDEN is low and close to its edges. Also, either none comes while it is
    /// high, or it rests high and only dips.
    pub fn looks_active_low(&self) -> bool {
        let only_dips = self.is_high_at_first && self.is_high && self.low_ns < self.latest_ns / 4;
        // A capture that is triggered by a chip select begins just before its fall.
        let has_fallen = self.edges > u64::from(!self.is_high_at_first);
        let frames_only_low = has_fallen && self.most_clocks_while_high == 0;
        self.clocks_while_low >= 8
            && (self.leans_low() || frames_only_low)
            && (self.most_clocks_while_high < 8 || only_dips)
    }
}
