//! The burst planner: which runs of registers carry the unsent ones in the fewest clocks.

use core::ops::Range;

use super::Slots;
use crate::bus::{Cost, LONGEST_BURST};

/// The first burst of the cheapest way to send the `unsent` slots in `window`.
///
/// The window must be consecutive registers, any of which may be written again.
pub fn next_burst(unsent: &impl Slots, window: Range<u8>, cost: Cost) -> Option<Range<u8>> {
    // Any wider, and a gap costs more to bridge than a new frame does.
    let widest_gap = cost.per_frame.checked_div(cost.per_register).unwrap_or(0);
    let run = unsent.first_run(window, widest_gap)?;
    Some(match cost.longest_burst {
        Some(longest) if run.end - run.start > longest.get() => {
            run.start..run.start + first_piece(unsent, run, longest.get(), cost)
        }
        _ => run,
    })
}

/// What it costs to send the `unsent` slots in `window`.
pub fn total_clocks(unsent: &impl Slots, mut window: Range<u8>, cost: Cost) -> u16 {
    let mut clocks = 0;
    while let Some(burst) = next_burst(unsent, window.clone(), cost) {
        clocks += cost.of_burst(burst.end - burst.start);
        window.start = burst.end;
    }
    clocks
}

/// How long a burst to begin with, when `run` does not fit in one.
///
/// The longest is not always the best: a shorter one may end at a gap that then goes unsent.
fn first_piece(unsent: &impl Slots, run: Range<u8>, longest: u8, cost: Cost) -> u8 {
    // The fewest clocks that send the last `n` slots of the run, for each `n`.
    let mut fewest = [0_u16; LONGEST_BURST + 1];
    let mut best_length = 1;
    for (n, slot) in (1..=run.end - run.start).zip(run.rev()) {
        let rest = |length: u8| fewest.get(usize::from(n - length)).copied().unwrap_or(0);
        let mut best = rest(1);
        if unsent.contains(slot) {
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

#[cfg(test)]
mod tests {
    use core::num::NonZeroU8;

    use super::*;

    /// A gap of two registers is cheaper to bridge than a new frame, and one of three is not.
    const COST: Cost = Cost::new(20, 9);

    fn capped(longest: u8) -> Cost {
        COST.capped(NonZeroU8::MIN.saturating_add(longest - 1))
    }

    #[test]
    fn a_gap_is_bridged_only_if_a_new_frame_costs_more() {
        assert_eq!(next_burst(&0b1001_u32, 0..32, COST), Some(0..4));
        assert_eq!(next_burst(&0b1_0001_u32, 0..32, COST), Some(0..1));
        assert_eq!(next_burst(&0_u32, 0..32, COST), None);
    }

    #[test]
    fn a_capped_burst_ends_early_if_that_leaves_a_gap_unsent() {
        // Three and then three, rather than four with a bridged slot and then three.
        assert_eq!(next_burst(&0b111_0111_u32, 0..32, capped(4)), Some(0..3));
        assert_eq!(next_burst(&0b111_1111_u32, 0..32, capped(4)), Some(0..4));
    }

    /// Tries every length for the burst that begins at the first slot.
    fn fewest_clocks(slots: u32, longest: u8) -> u16 {
        if slots == 0 {
            return 0;
        }
        let slots = slots >> slots.trailing_zeros();
        let clocks =
            |length: u8| 20 + 9 * u16::from(length) + fewest_clocks(slots >> length, longest);
        (1..=longest).map(clocks).min().unwrap_or(0)
    }

    #[test]
    fn every_set_of_ten_slots_takes_the_fewest_clocks_under_every_cap() {
        for slots in 0..1_u32 << 10 {
            for longest in [1, 2, 3, 4, 6, 10] {
                let clocks = total_clocks(&slots, 0..32, capped(longest));
                assert_eq!(
                    clocks,
                    fewest_clocks(slots, longest),
                    "{slots:b}, cap {longest}"
                );
            }
        }
    }
}
