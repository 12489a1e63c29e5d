//! The first changes of the steady levels, kept so that they can be read again in other ways.

use lv52xx_sim::replay::{Ending, Event, Interval, Replay};
use lv52xx_sim::{Part, Protocol, Sim};

use crate::board::Board;
use crate::input::Levels;

/// About 800 bytes on the bus. A mistake in the set-up spoils every frame, so these show it.
const LONGEST: usize = 1 << 14;

/// An address byte, a register and one value.
pub const SHORTEST_FRAME: u64 = 3;

#[derive(Debug, Default)]
pub struct Excerpt {
    pub samples: Vec<Levels>,
    times_ns: Vec<u64>,
}

impl Excerpt {
    pub fn note(&mut self, time_ns: u64, levels: Levels) {
        if self.is_whole() {
            self.samples.push(levels);
            self.times_ns.push(time_ns);
        }
    }

    /// Its tightest intervals, against the limits of the board's chips.
    pub fn intervals(&self, bus: Protocol, board: &Board) -> Vec<Interval> {
        let mut replay = Replay::new(&Sim::new(), bus);
        for fitted in board.chips.values() {
            // The board was checked when it was made.
            let _ = replay.attach(Part::new(fitted.model, fitted.straps));
        }
        for (&time_ns, &levels) in self.times_ns.iter().zip(&self.samples) {
            replay.sample(time_ns, levels, drop);
        }
        replay.finish(0, drop)
    }

    /// Whether it holds all of the capture.
    pub fn is_whole(&self) -> bool {
        self.samples.len() < LONGEST
    }

    /// The samples with line `n` taken from channel `channels[n]`, and inverted if `inverted[n]`.
    pub fn rewired(&self, channels: [usize; 3], inverted: [bool; 3]) -> Vec<Levels> {
        let rewire =
            |levels: &Levels| [0, 1, 2].map(|line| levels[channels[line]] != inverted[line]);
        self.samples.iter().map(rewire).collect()
    }

    pub fn busiest_channel(&self) -> usize {
        let edges = |&channel: &usize| {
            let pairs = self.samples.windows(2);
            pairs
                .filter(|pair| pair[0][channel] != pair[1][channel])
                .count()
        };
        (0..3).rev().max_by_key(edges).unwrap_or(0)
    }
}

/// SDATA at each rise of SCLK.
pub fn bits(samples: &[Levels]) -> Vec<bool> {
    let rises = samples.windows(2).filter(|pair| pair[1][0] && !pair[0][0]);
    rises.map(|pair| pair[1][1]).collect()
}

/// The samples of a clock for each bit.
pub fn clocked(bits: impl IntoIterator<Item = bool>, sden: bool) -> impl Iterator<Item = Levels> {
    bits.into_iter()
        .flat_map(move |bit| [[false, bit, sden], [true, bit, sden]])
}

/// Plays samples a microsecond apart, since their timing is judged elsewhere.
pub fn play(
    mut replay: Replay,
    samples: impl IntoIterator<Item = Levels>,
    mut take: impl FnMut(Event),
) {
    let mut time_ns = 0;
    for levels in samples {
        time_ns += 1_000;
        replay.sample(time_ns, levels, &mut take);
    }
    replay.finish(time_ns, take);
}

#[derive(Clone, Debug)]
pub struct HeardFrame {
    pub bytes: Vec<u8>,
    pub ending: Ending,
    pub is_refused: bool,
}

/// What a bus makes of some samples.
#[derive(Clone, Debug, Default)]
pub struct Heard {
    pub frames: Vec<HeardFrame>,
    /// All that the chips listen to.
    pub clocks: u64,
    /// Clocks outside the frames: before the first, and after it.
    pub early_clocks: u64,
    pub stray_clocks: u64,
}

impl Heard {
    pub fn on(bus: Protocol, samples: impl IntoIterator<Item = Levels>) -> Self {
        let mut heard = Self::default();
        let (mut bytes, mut is_refused) = (Vec::new(), false);
        let (mut clocks, mut was_high) = (0, true);
        let samples = samples.into_iter().inspect(|&[sclk, _, sden]| {
            let rises = !std::mem::replace(&mut was_high, sclk) && sclk;
            clocks += u64::from(rises && (sden || bus != Protocol::ThreeWire));
        });
        play(
            Replay::new(&Sim::new(), bus),
            samples,
            |event| match event {
                Event::Byte { value, refused, .. } => {
                    bytes.push(value);
                    is_refused |= refused;
                }
                Event::End { ending, .. } => heard.frames.push(HeardFrame {
                    bytes: std::mem::take(&mut bytes),
                    ending,
                    is_refused: std::mem::take(&mut is_refused),
                }),
                Event::Unframed { clocks, .. }
                    if heard.frames.is_empty() && heard.early_clocks == 0 =>
                {
                    heard.early_clocks = clocks;
                }
                Event::Unframed { clocks, .. } => heard.stray_clocks += clocks,
                _ => {}
            },
        );
        Self { clocks, ..heard }
    }

    pub fn with_bytes(mut self, change: impl Fn(&mut [u8])) -> Self {
        self.frames
            .iter_mut()
            .for_each(|frame| change(&mut frame.bytes));
        self
    }
}
