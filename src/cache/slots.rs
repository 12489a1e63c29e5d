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

/// The provided methods are rewritten with shifts, which makes them much smaller and faster.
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
