//! The burst planner: which runs of registers carry the unsent ones in the fewest clocks.

use core::ops::Range;

use super::Slots;
use crate::bus::{Cost, LONGEST_BURST};

/// The first burst of the cheapest way to send the `owed` slots in `window`.
///
/// The window must be consecutive registers, any of which may be written again.
pub fn next_burst(owed: &impl Slots, window: Range<u8>, cost: Cost) -> Option<Range<u8>> {
    // Any wider, and a gap costs more to bridge than a new frame does.
    let widest_gap = cost.per_frame.checked_div(cost.per_register).unwrap_or(0);
    let run = owed.first_run(window, widest_gap)?;
    Some(match cost.longest_burst {
        Some(longest) if run.end - run.start > longest.get() => {
            run.start..run.start + first_piece(owed, run, longest.get(), cost)
        }
        _ => run,
    })
}

/// What it costs to send the `owed` slots in `window`.
pub fn total_clocks(owed: &impl Slots, mut window: Range<u8>, cost: Cost) -> u16 {
    let mut clocks = 0;
    while let Some(burst) = next_burst(owed, window.clone(), cost) {
        clocks += cost.of_burst(burst.end - burst.start);
        window.start = burst.end;
    }
    clocks
}

/// How long a burst to begin with, when `run` does not fit in one.
///
/// The longest is not always the best: a shorter one may end at a gap that then goes unsent.
fn first_piece(owed: &impl Slots, run: Range<u8>, longest: u8, cost: Cost) -> u8 {
    // The fewest clocks that send the last `n` slots of the run, for each `n`.
    let mut fewest = [0_u16; LONGEST_BURST + 1];
    let mut best_length = 1;
    for (n, slot) in (1..=run.end - run.start).zip(run.rev()) {
        let rest = |length: u8| fewest.get(usize::from(n - length)).copied().unwrap_or(0);
        let mut best = rest(1);
        if owed.contains(slot) {
            best = u16::MAX;
            for length in 1..=n.min(longest) {
                let clocks = cost.of_burst(length) + rest(length);
                if clocks <= best {
                    (best, best_length) = (clocks, length);
                }
            }
        }
        if let Some(entry) = fewest.get_mut(usize::from(n)) {
            *entry = best;
        }
    }
    best_length
}
