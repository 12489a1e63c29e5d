//! Reading the simulated light.

use crate::common::Bench;
pub use crate::common::{SLACK, peak_draw};

/// The mean current of every output of every chip, in µA.
pub fn light(bench: &Bench) -> Vec<f64> {
    let outputs = bench.chips.iter().flat_map(|chip| chip.outputs());
    outputs.map(|output| output.average_ua).collect()
}

/// The most that each output has shown since the logs were cleared.
pub fn peaks(bench: &Bench) -> Vec<f64> {
    let peaks_of = |chip: &lv52xx_sim::Chip| {
        let mut peaks = Vec::from_iter(chip.outputs().iter().map(|it| it.average_ua));
        for change in chip.history() {
            peaks[change.index] = peaks[change.index].max(change.from.average_ua);
        }
        peaks
    };
    bench.chips.iter().flat_map(peaks_of).collect()
}

/// Checks that since the logs were cleared no output was brighter than in both pictures.
#[track_caller]
pub fn assert_no_glitch(bench: &Bench, was: &[f64], will_be: &[f64]) {
    for (output, peak) in peaks(bench).into_iter().enumerate() {
        let (was, will_be) = (was[output], will_be[output]);
        assert!(
            peak <= was.max(will_be) + SLACK,
            "output {output} went {was} → {peak} → {will_be} µA in {:02X?}",
            bench.take_frames()
        );
    }
}

/// Runs `flush`, checks that nothing glitched, and returns the light that it left.
#[track_caller]
pub fn without_glitch(bench: &Bench, flush: impl FnOnce()) -> Vec<f64> {
    bench.sim.clear_logs();
    let was = light(bench);
    flush();
    let now = light(bench);
    assert_no_glitch(bench, &was, &now);
    now
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, share: f64) {
    assert!(
        (actual - expected).abs() <= share * expected,
        "{actual} is not within {share} of {expected}"
    );
}
