//! Sets of slots.

use core::fmt::Debug;
use core::ops::Range;

/// A set of slots.
pub trait Slots: Copy + Debug + Eq {
    const NONE: Self;

    fn contains(&self, slot: u8) -> bool;

    fn insert(&mut self, slot: u8);

    fn insert_all(&mut self, other: Self);

    fn remove(&mut self, slots: Range<u8>);

    /// The set, and each slot, counting from 0, whose flag is set.
    fn with_flagged(mut self, flags: impl Iterator<Item = bool>) -> Self {
        for (slot, _) in (0..=u8::MAX).zip(flags).filter(|&(_, flag)| flag) {
            self.insert(slot);
        }
        self
    }

    /// From the first member in `window` to the last before a gap wider than `widest_gap`.
    fn first_run(&self, window: Range<u8>, widest_gap: u8) -> Option<Range<u8>> {
        let mut members = window.filter(|&slot| self.contains(slot));
        let start = members.next()?;
        let mut end = start + 1;
        while let Some(slot) = members.next().filter(|&slot| slot - end <= widest_gap) {
            end = slot + 1;
        }
        Some(start..end)
    }
}

/// The provided methods are rewritten with shifts, which on a Cortex-M0 makes them faster and
/// about 200 B smaller.
macro_rules! one_bit_a_slot {
    ($($mask:ty),+) => {$(
        impl Slots for $mask {
            const NONE: Self = 0;

            fn contains(&self, slot: u8) -> bool {
                *self >> slot & 1 != 0
            }

            fn insert(&mut self, slot: u8) {
                *self |= 1 << slot;
            }

            fn insert_all(&mut self, other: Self) {
                *self |= other;
            }

            fn remove(&mut self, slots: Range<u8>) {
                *self &= !((1 << slots.end) - (1 << slots.start));
            }

            fn with_flagged(mut self, flags: impl Iterator<Item = bool>) -> Self {
                let mut bit = 1;
                for flag in flags {
                    if flag {
                        self |= bit;
                    }
                    bit <<= 1;
                }
                self
            }

            fn first_run(&self, window: Range<u8>, widest_gap: u8) -> Option<Range<u8>> {
                let below = |slot: u8| !<$mask>::MAX.checked_shl(slot.into()).unwrap_or(0);
                let members = *self & below(window.end) & !below(window.start);
                if members == 0 {
                    return None;
                }
                // A bit for each slot that is a member, or lies in a gap that can be bridged.
                let mut carried = members;
                for _ in 0..widest_gap {
                    carried |= carried >> 1;
                }
                let start = members.trailing_zeros();
                let end = start + (carried >> start).trailing_ones();
                Some(start as u8..end as u8)
            }
        }
    )+};
}

one_bit_a_slot!(u32, u64);

#[cfg(test)]
mod tests {
    use super::*;

    /// A set that has only the required methods, so that it shows what the provided ones do.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    struct Plain(u64);

    impl Slots for Plain {
        const NONE: Self = Self(0);

        fn contains(&self, slot: u8) -> bool {
            slot < 64 && self.0.contains(slot)
        }

        fn insert(&mut self, slot: u8) {
            self.0.insert(slot);
        }

        fn insert_all(&mut self, other: Self) {
            self.0.insert_all(other.0);
        }

        fn remove(&mut self, slots: Range<u8>) {
            self.0.remove(slots);
        }
    }

    #[test]
    fn a_run_bridges_gaps_up_to_the_widest_and_stays_in_its_window() {
        let slots: u32 = 0b1_0001_0010_1100;
        assert_eq!(slots.first_run(0..32, 0), Some(2..4));
        assert_eq!(slots.first_run(0..32, 1), Some(2..6));
        assert_eq!(slots.first_run(0..32, 2), Some(2..9));
        assert_eq!(slots.first_run(0..u8::MAX, 3), Some(2..13));
        assert_eq!(slots.first_run(3..12, 3), Some(3..9));
        assert_eq!(slots.first_run(9..12, 3), None);
    }

    #[test]
    fn inserting_and_removing_touch_only_their_slots() {
        let mut slots = 0b1010_u64.with_flagged([true, false, false, true].into_iter());
        assert_eq!(slots, 0b1011);
        slots.insert(41);
        slots.insert_all(0b11_0010);
        slots.remove(1..5);
        assert_eq!(slots, 1 << 41 | 0b10_0001);
        assert!(slots.contains(41) && !slots.contains(40));
    }

    #[test]
    fn the_shifts_agree_with_the_provided_methods() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let slots = (rng.u64(..) & rng.u64(..)) >> 1;
            let (window, gap) = (rng.u8(..40)..rng.u8(..70), rng.u8(..4));
            let expected = Plain(slots).first_run(window.clone(), gap);
            assert_eq!(slots.first_run(window, gap), expected);
            let flags = || (0..40).map(|slot| slots >> slot & 1 == 0);
            assert_eq!(
                5_u64.with_flagged(flags()),
                Plain(5).with_flagged(flags()).0
            );
        }
    }
}
