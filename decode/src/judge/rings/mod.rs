//! Finds the short pulses of a line that rings.
//!
//! The chips are played the levels as they were captured. The lines are judged by their *steady*
//! levels, which are without those pulses. "Short" is measured against the clock nearby, so the
//! samples are held back and searched a block at a time.

mod block;
mod clock;
mod data;
mod enable;

use lv52xx_sim::Protocol;

use crate::input::Levels;
use block::{Block, SCLK, SDEN};
pub use block::{Effect, SDATA, Sample, ShortPulse};

/// In changes of level: about 200 bytes on the bus.
const BLOCK: usize = 4_096;

/// So many changes at either end of a block are only context, except at the ends of the capture.
const MARGIN: usize = 256;

pub enum Step {
    Sample(Sample),
    /// Comes before the sample in which the line begins to ring.
    Pulse(ShortPulse),
}

pub struct Rings {
    bus: Protocol,
    samples: Vec<Sample>,
    /// How many of them have been passed on.
    passed: usize,
}

impl Rings {
    pub fn new(bus: Protocol) -> Self {
        Self {
            bus,
            samples: Vec::with_capacity(BLOCK),
            passed: 0,
        }
    }

    pub fn note(&mut self, time_ps: u64, levels: Levels, take: &mut impl FnMut(Step)) {
        let sample = Sample {
            time_ps,
            levels,
            steady: levels,
        };
        self.samples.push(sample);
        if self.samples.len() == BLOCK {
            self.pass_on(BLOCK - MARGIN, sample.time_ns(), take);
            self.samples.drain(..BLOCK - 2 * MARGIN);
            self.passed = MARGIN;
        }
    }

    /// `end_ns` is unknown if the file turned out to be damaged.
    pub fn finish(self, end_ns: Option<u64>, take: &mut impl FnMut(Step)) {
        if let Some(last) = self.samples.last() {
            self.pass_on(self.samples.len(), end_ns.unwrap_or(last.time_ns()), take);
        }
    }

    fn pass_on(&self, until: usize, end_ns: u64, take: &mut impl FnMut(Step)) {
        let mut block = Block::new(self.bus, self.samples.clone(), end_ns);
        search(&mut block);
        block.pulses.sort_by_key(|(first, _)| *first);
        let pulses = block.pulses.iter().filter(|it| it.0 >= self.passed);
        let mut pulses = pulses.peekable();
        for nth in self.passed..until {
            while let Some(&(_, pulse)) = pulses.next_if(|it| it.0 == nth) {
                take(Step::Pulse(pulse));
            }
            take(Step::Sample(block.samples[nth]));
        }
    }
}

fn search(block: &mut Block) {
    // Then the lines may be swapped. A clock would look like a ring beside the data's long phases.
    let [sclk, sdata, sden] = [SCLK, SDATA, SDEN].map(|line| block.edges(line).count());
    if sdata.max(sden) >= 2 * sclk {
        return;
    }
    clock::settle(block);
    if let Some(pace) = block.pace() {
        enable::settle(block, pace);
        data::settle(block, pace);
    }
}
