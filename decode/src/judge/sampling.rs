//! The sample period. A list of edges does not state it, but all its times lie on that grid.

use crate::error::{Result, fail};
use crate::input::Extent;
use crate::time;

/// How many different gaps between edges are kept. The shortest say the most.
const GAPS: usize = 64;

/// A period of fewer steps of the file's times would fit any edges.
const FEWEST_STEPS: f64 = 4.0;

/// A spreadsheet keeps more decimals of small times than of large ones.
const FINEST_TRUSTED_STEP_PS: u64 = 1_000;

/// If the shortest gap has more samples than this, their length hardly matters.
const MOST_SAMPLES_IN_GAP: u32 = 1_000;

/// A rate may be given in round figures, so a gap may be this much of its period.
const SHORTEST_GAP_IN_PERIODS: f64 = 0.9;

#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    pub period_ns: f64,
    pub is_stated: bool,
    /// The true length of an interval differs from its measure by less than this.
    pub error_ns: u64,
}

#[derive(Debug, Default)]
pub struct Grid {
    samples: u64,
    latest_ps: u64,
    /// In rising order.
    gaps_ps: Vec<u64>,
}

impl Grid {
    pub fn note(&mut self, time_ps: u64) {
        let gap_ps = time_ps - std::mem::replace(&mut self.latest_ps, time_ps);
        self.samples += 1;
        // An export may begin between two samples, so the gap to the first edge is left out.
        if self.samples > 2 && gap_ps > 0 {
            if let Err(place @ ..GAPS) = self.gaps_ps.binary_search(&gap_ps) {
                self.gaps_ps.insert(place, gap_ps);
                self.gaps_ps.truncate(GAPS);
            }
        }
    }

    /// Refuses a rate at which two of the edges would be less than a sample apart.
    pub fn check_rate(&self, rate_hz: u64, extent: &Extent) -> Result<()> {
        let period_ps = time::period_ps(rate_hz);
        let step_ps = extent.resolution_ps.max(FINEST_TRUSTED_STEP_PS);
        match self.gaps_ps.first() {
            Some(&gap_ps)
                if gap_ps as f64 + (step_ps as f64) < SHORTEST_GAP_IN_PERIODS * period_ps =>
            {
                fail!(
                    "--sample-rate {} is too low: a sample would last {}, but two edges are {} apart",
                    time::frequency(period_ps / 1e3),
                    time::duration(period_ps / 1e3),
                    time::duration(gap_ps as f64 / 1e3)
                )
            }
            _ => Ok(()),
        }
    }

    pub fn sampling(&self, extent: &Extent) -> Sampling {
        let step_ps = extent.resolution_ps as f64;
        let inferred_ps = || self.infer_period_ps(extent.resolution_ps);
        let period_ps = extent.stated_period_ps.unwrap_or_else(inferred_ps);
        // Times are rounded twice, in the file and to ns, unless each sample falls on a step.
        let rounding_ps = |step_ps: f64| {
            if period_ps % step_ps == 0.0 {
                0.0
            } else {
                step_ps
            }
        };
        let error_ps = period_ps + rounding_ps(step_ps) + rounding_ps(1e3);
        Sampling {
            period_ns: period_ps / 1e3,
            is_stated: extent.stated_period_ps.is_some(),
            error_ns: (error_ps / 1e3).ceil() as u64,
        }
    }

    /// The longest period that fits, so that no fault is found that the capture cannot prove.
    fn infer_period_ps(&self, step_ps: u64) -> f64 {
        let common = self
            .gaps_ps
            .iter()
            .fold(0, |all, &gap| time::greatest_common_divisor(all, gap));
        let exact = common.max(step_ps) as f64;
        // A little more than a step, as both ends of a gap may be rounded by a whole half.
        let step = 1.01 * step_ps.max(FINEST_TRUSTED_STEP_PS) as f64;
        let shortest = self.gaps_ps.first().map_or(0.0, |&gap| gap as f64);
        let guesses = (1..=MOST_SAMPLES_IN_GAP).map(f64::from);
        guesses
            .take_while(|samples| shortest / samples > exact.max(FEWEST_STEPS * step))
            .find_map(|samples| {
                self.fit(
                    (shortest - step) / samples,
                    (shortest + step) / samples,
                    step,
                )
            })
            .unwrap_or(exact)
    }

    /// A period between `low` and `high` of which each gap is a multiple, but for less than `step`.
    fn fit(&self, mut low: f64, mut high: f64, step: f64) -> Option<f64> {
        for &gap in &self.gaps_ps {
            let (least, most) = (gap as f64 - step, gap as f64 + step);
            let (fewest, most_samples) = ((least / high).floor() + 1.0, (most / low).ceil() - 1.0);
            if fewest > most_samples {
                return None;
            }
            low = low.max(least / most_samples);
            high = high.min(most / fewest);
        }
        Some((low + high) / 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_period_is_found_from_rounded_times_of_edges() {
        let mut random = fastrand::Rng::with_seed(1);
        for rate_hz in [1e6, 3e6, 6.25e6, 12e6, 16e6, 24e6, 48e6, 100e6] {
            for step_ps in [1, 100, 1_000] {
                let (period_ps, mut grid, mut index) = (1e12 / rate_hz, Grid::default(), 0.0);
                for _ in 0..100 {
                    grid.note((index * period_ps / step_ps as f64).round() as u64 * step_ps);
                    index += f64::from(random.u8(2..9));
                }
                let ratio = grid.infer_period_ps(step_ps) / period_ps;
                assert!(
                    (ratio - 1.0).abs() < 0.01,
                    "{rate_hz} Hz, {step_ps} ps: {ratio}"
                );
            }
        }
    }
}
