//! A stretch of a capture, seen as each line's phases between its edges.

use lv52xx_sim::Protocol;
use lv52xx_sim::replay::Ending;

use crate::input::Levels;
use crate::judge::excerpt::{Heard, SHORTEST_FRAME};
use crate::time;

pub const SCLK: usize = 0;
pub const SDATA: usize = 1;
pub const SDEN: usize = 2;

/// A ring dies away. More short phases in a row than this are a faster signal.
const LONGEST_RING: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub time_ps: u64,
    pub levels: Levels,
    /// The levels without the short pulses.
    pub steady: Levels,
}

impl Sample {
    pub fn time_ns(&self) -> u64 {
        time::nearest_ns(self.time_ps)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    /// On SDATA, away from the sampling edge.
    ChangesNoBit,
    /// On SDEN with no clock meanwhile, or on SDATA just before the sampling edge.
    BreaksTiming,
    SpoilsFrame,
}

/// The first pulse of a ring, or one that stands alone.
#[derive(Clone, Copy, Debug)]
pub struct ShortPulse {
    pub line: usize,
    pub time_ns: u64,
    pub length_ns: u64,
    /// When the line came to rest.
    pub settled_ns: u64,
    pub effect: Effect,
}

/// From one edge of a line to its next.
#[derive(Clone, Copy, Debug)]
pub struct Phase {
    /// The samples of the two edges.
    pub first: usize,
    pub last: usize,
    pub is_high: bool,
    /// `u64::MAX` if the chips do not listen throughout, as the edges may be another device's.
    pub length_ns: u64,
}

impl Phase {
    /// At no sample rate does a phase measure only half of its length. Outside Hs-mode, the clock's
    /// shortest legal phase has 260 ns on I²C, and 90 ns on the other buses.
    pub fn is_never_legal(&self, bus: Protocol) -> bool {
        self.length_ns <= if bus == Protocol::I2c { 130 } else { 45 }
    }
}

/// Short phases in a row. With an even count the line ends at its new level, as an edge that rings
/// does. With an odd count it returns to its old level.
#[derive(Clone, Copy, Debug)]
pub struct Burst<'a>(pub &'a [Phase]);

impl<'a> Burst<'a> {
    pub fn all(phases: &'a [Phase], is_short: impl Fn(&Phase) -> bool) -> Vec<Self> {
        let runs = phases.split(|phase| !is_short(phase));
        let is_ring = |run: &&[Phase]| (1..=LONGEST_RING).contains(&run.len());
        runs.filter(is_ring).map(Self).collect()
    }

    pub fn first(self) -> usize {
        self.0[0].first
    }

    pub fn last(self) -> usize {
        self.0[self.0.len() - 1].last
    }

    pub fn is_on_edge(self) -> bool {
        self.0.len() % 2 == 0
    }

    /// Its shortest phases, without any that only lead from a pulse to an edge nearby.
    pub fn cores(self) -> Vec<Self> {
        let shortest_ns = self.0.iter().map(|it| it.length_ns).min().unwrap_or(0);
        Self::all(self.0, |it| it.length_ns <= 2 * shortest_ns)
    }

    /// The phases in which the line is not at its steady level.
    pub fn pulses(self) -> impl Iterator<Item = &'a Phase> {
        self.0.iter().skip(self.is_on_edge().into()).step_by(2)
    }
}

/// Whether a length is at most 2/5 of the usual one: so 1 sample is beside 3, but not beside 2,
/// which is how any clock of under four samples measures.
pub fn is_far_shorter(length_ns: u64, usual_ns: u64) -> bool {
    length_ns.saturating_mul(5) <= usual_ns.saturating_mul(2)
}

/// The steady clock at its fastest.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub period_ns: u64,
    pub phase_ns: u64,
}

/// Counts of frames.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    pub whole: usize,
    pub broken: usize,
    /// The clocks between them.
    stray_clocks: u64,
}

impl Framing {
    pub fn is_perfect(self) -> bool {
        self.whole > 0 && self.broken == 0
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub bus: Protocol,
    pub samples: Vec<Sample>,
    pub end_ns: u64,
    /// Each with the first sample of its burst.
    pub pulses: Vec<(usize, ShortPulse)>,
}

impl Block {
    pub fn new(bus: Protocol, samples: Vec<Sample>, end_ns: u64) -> Self {
        Self {
            bus,
            samples,
            end_ns,
            pulses: Vec::new(),
        }
    }

    /// The samples in which a line's steady level changes.
    pub fn edges(&self, line: usize) -> impl Iterator<Item = usize> {
        let level = move |nth: usize| self.samples[nth].steady[line];
        (1..self.samples.len()).filter(move |&nth| level(nth) != level(nth - 1))
    }

    pub fn phases(&self, line: usize) -> Vec<Phase> {
        let needs_sden = self.bus == Protocol::ThreeWire && line != SDEN;
        let phase = |edges: &[usize]| {
            let (first, last) = (edges[0], edges[1]);
            let samples = &self.samples[first..=last];
            let is_heard = !needs_sden || samples.iter().all(|it| it.steady[SDEN]);
            let length_ns = time::nearest_ns(self.samples[last].time_ps - samples[0].time_ps);
            Phase {
                first,
                last,
                is_high: samples[0].steady[line],
                length_ns: if is_heard { length_ns } else { u64::MAX },
            }
        };
        let edges: Vec<_> = self.edges(line).collect();
        edges.windows(2).map(phase).collect()
    }

    /// From each change of level to the next.
    pub fn gaps_ns(&self) -> impl Iterator<Item = u64> {
        let pairs = self.samples[1..].windows(2);
        pairs.map(|it| it[1].time_ns() - it[0].time_ns())
    }

    /// The sample period, if that is a whole number of ns. If not, this is less.
    pub fn time_step_ns(&self) -> u64 {
        self.gaps_ns().fold(0, time::greatest_common_divisor)
    }

    pub fn pace(&self) -> Option<Pace> {
        let phases = self.phases(SCLK);
        let period = |pair: &[Phase]| pair[0].length_ns.checked_add(pair[1].length_ns);
        Some(Pace {
            period_ns: phases.windows(2).filter_map(period).min()?,
            phase_ns: phases.iter().map(|it| it.length_ns).min()?,
        })
    }

    /// How often the steady clock rises during a burst, or within `reach_ns` of it.
    pub fn rises_near(&self, burst: Burst<'_>, reach_ns: u64) -> usize {
        let [first_ns, last_ns] =
            [burst.first(), burst.last()].map(|it| self.samples[it].time_ns());
        let from = (self.samples).partition_point(|it| it.time_ns() + reach_ns < first_ns);
        let to = (self.samples).partition_point(|it| it.time_ns() <= last_ns + reach_ns);
        let pairs = self.samples[from.saturating_sub(1)..to].windows(2);
        let rises = |pair: &&[Sample]| pair[1].steady[SCLK] && !pair[0].steady[SCLK];
        pairs.filter(rises).count()
    }

    /// Takes a burst out of a line's steady levels.
    pub fn smooth(&mut self, line: usize, burst: Burst<'_>) {
        let level = self.samples[burst.last()].steady[line];
        for sample in &mut self.samples[burst.first()..burst.last()] {
            sample.steady[line] = level;
        }
    }

    /// Smooths a burst, and reports its pulse.
    pub fn remove(&mut self, line: usize, burst: Burst<'_>, effect: Effect) {
        self.smooth(line, burst);
        let phase = burst.0[usize::from(burst.is_on_edge())];
        let pulse = ShortPulse {
            line,
            time_ns: self.samples[phase.first].time_ns(),
            length_ns: phase.length_ns,
            settled_ns: self.samples[burst.last()].time_ns(),
            effect,
        };
        self.pulses.push((burst.first(), pulse));
    }

    /// Removes bursts that may also be the bus's own, if the frames are mostly whole only without them.
    pub fn remove_if_mending(&mut self, line: usize, bursts: &[Burst<'_>]) -> bool {
        if bursts.is_empty() {
            return false;
        }
        let mut mended = self.clone();
        for &burst in bursts {
            mended.remove(line, burst, Effect::SpoilsFrame);
        }
        let (before, after) = (self.framing(), mended.framing());
        let damage = |it: Framing| (it.broken, it.stray_clocks);
        let mends = damage(after) < damage(before) && 2 * after.broken <= after.whole;
        if mends {
            *self = mended;
        }
        mends
    }

    /// How the steady levels divide into frames.
    pub fn framing(&self) -> Framing {
        let heard = Heard::on(self.bus, self.samples.iter().map(|it| it.steady));
        let (mut whole, mut broken) = (0, 0);
        for frame in heard.frames {
            let lacks_data =
                self.bus != Protocol::I2c && (frame.bytes.len() as u64) < SHORTEST_FRAME;
            match frame.ending {
                _ if frame.is_refused => broken += 1,
                Ending::CutOff => {}
                Ending::Whole if !lacks_data => whole += 1,
                _ => broken += 1,
            }
        }
        Framing {
            whole,
            broken,
            stray_clocks: heard.stray_clocks,
        }
    }
}
