//! Short pulses on SDEN.

use super::block::{Block, Burst, Effect, Pace, SDEN};

/// SDEN must stay low for 1000 ns, and a frame lasts longer still.
const LONGEST_PULSE_NS: u64 = 900;

pub fn settle(block: &mut Block, pace: Pace) {
    let phases = block.phases(SDEN);
    if phases.is_empty() {
        return;
    }
    // At a low sample rate, a ring of a few samples is longer than that.
    let few_samples_ns = (3 * block.time_step_ns()).min(pace.period_ns / 3);
    let limit_ns = LONGEST_PULSE_NS.max(few_samples_ns);
    let mut doubtful = Vec::new();
    for burst in Burst::all(&phases, |it| it.length_ns <= limit_ns) {
        match (burst.0, block.rises_near(burst, 0)) {
            // A dip may part two frames that lack a delay.
            ([alone], _) if 3 * alone.length_ns <= pace.period_ns => doubtful.push(burst),
            ([_], _) => {}
            (_, 0) if burst.is_on_edge() => block.remove(SDEN, burst, Effect::BreaksTiming),
            (_, 0 | 1) => block.remove(SDEN, burst, Effect::SpoilsFrame),
            _ => {}
        }
    }
    block.remove_if_mending(SDEN, &doubtful);
}
