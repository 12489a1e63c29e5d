//! The readings that one part was given.

use std::fmt;

use super::Reading;

/// The pairs that no chip can follow at once.
const CONTRADICTIONS: [(Reading, Reading); 2] = [
    (Reading::FadeBitGivesDirection, Reading::FadeBitStartsFade),
    (
        Reading::FadeRateIsReadAtEachStep,
        Reading::FadeRateIsReadAtStart,
    ),
];

/// A bit for each reading, so that a `Part` stays `Copy`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Readings(u64);

const _: () = assert!(Reading::ALL.len() <= u64::BITS as usize);

impl Readings {
    pub fn insert(&mut self, reading: Reading) {
        self.0 |= 1 << reading as u32;
    }

    /// Asked for every write and dot, also in the unoptimised builds that tests run in.
    #[inline(always)]
    pub fn has(self, reading: Reading) -> bool {
        self.0 & (1 << reading as u32) != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Reading> {
        Reading::ALL.iter().copied().filter(move |&it| self.has(it))
    }

    pub fn contradiction(self) -> Option<(Reading, Reading)> {
        let has_both = |&(first, second): &_| self.has(first) && self.has(second);
        CONTRADICTIONS.into_iter().find(has_both)
    }

    /// A time that the chip's oscillator counts out, from its value at 1 MHz.
    pub fn oscillator_ns(self, nominal_ns: u64) -> u64 {
        nominal_ns << u32::from(self.has(Reading::OscillatorRunsAtHalfSpeed))
    }
}

impl fmt::Debug for Readings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
