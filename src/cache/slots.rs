use core::fmt::Debug;
use core::ops::Range;

/// A set of slots.
pub trait Slots: Copy + Debug + Eq {
    const NONE: Self;

    fn contains(&self, slot: u8) -> bool;

    fn insert(&mut self, slot: u8);

    fn remove(&mut self, slots: Range<u8>);
}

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

            fn remove(&mut self, slots: Range<u8>) {
                *self &= !((1 << slots.end) - (1 << slots.start));
            }
        }
    )+};
}

one_bit_a_slot!(u32, u64);
