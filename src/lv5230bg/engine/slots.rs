//! Sets of the matrix's slots. A control register's slot is its address, and the dots follow.

use core::ops::Range;

use crate::cache::Slots;
use crate::lv5230bg::frame::memory::{FIRST_FRAME_SLOT, SLOT_COUNT};
use crate::lv5230bg::registers::{Level, MAX_DUTY, palette};

/// The settings end at 0Dh. After two addresses that are no registers, the palette begins.
pub const SETTINGS_END: u8 = MAX_DUTY.address() + 1;
pub const PALETTE_START: u8 = palette(Level::L1).address();

/// A bit for each control register. The bits above those stand together for all the dots.
pub type Mask = u32;

pub const PALETTE: Mask = span(PALETTE_START..FIRST_FRAME_SLOT);
pub const DOTS: Mask = Mask::MAX << FIRST_FRAME_SLOT;

const _: () = {
    assert!(palette(Level::L7).address() + 1 == FIRST_FRAME_SLOT);
    assert!(DOTS >> 31 == 1, "`within` reads the top bit");
    assert!(SLOT_COUNT <= u8::MAX as usize, "a slot is a `u8`");
};

pub const fn bit(slot: u8) -> Mask {
    1 << slot
}

pub const fn span(slots: Range<u8>) -> Mask {
    bit(slots.end) - bit(slots.start)
}

/// The control registers in `mask`, by address.
pub fn registers_in(mask: Mask) -> impl Iterator<Item = u8> {
    let mask = mask & !DOTS;
    let slots = (0..).take_while(move |&slot| mask >> slot != 0);
    slots.filter(move |&slot| mask >> slot & 1 != 0)
}

/// Any set of slots, which are too many for one integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotSet([u32; SLOT_COUNT.div_ceil(32)]);

impl SlotSet {
    /// Every slot below `end` that is a register.
    pub const fn every_register(end: u8) -> Self {
        let mut words = Self::NONE.0;
        let (mut rest, mut end): (&mut [u32], u8) = (&mut words, end);
        while let [word, later @ ..] = rest {
            *word = below(end);
            (rest, end) = (later, end.saturating_sub(32));
        }
        words[0] &= !span(SETTINGS_END..PALETTE_START);
        Self(words)
    }

    /// The members that `mask` stands for.
    pub fn within(mut self, mask: Mask) -> Self {
        self.0[0] &= mask;
        if mask & DOTS == 0 {
            self.0[1..].fill(0);
        }
        self
    }

    /// The members that are control registers.
    pub fn registers(&self) -> Mask {
        self.0[0] & !DOTS
    }

    pub fn first(&self) -> Option<u8> {
        let (&word, index) = self.0.iter().zip(0..).find(|&(&word, _)| word != 0)?;
        let offset = (0..32).find(|&offset| word >> offset & 1 != 0)?;
        Some(32 * index + offset)
    }
}

/// The bits of a word below bit number `end`, which may lie beyond it.
const fn below(end: u8) -> u32 {
    if end < 32 { bit(end) - 1 } else { u32::MAX }
}

impl Slots for SlotSet {
    const NONE: Self = Self([0; SLOT_COUNT.div_ceil(32)]);

    fn contains(&self, slot: u8) -> bool {
        let word = self.0.get(usize::from(slot / 32));
        word.is_some_and(|word| word >> (slot % 32) & 1 != 0)
    }

    fn insert(&mut self, slot: u8) {
        if let Some(word) = self.0.get_mut(usize::from(slot / 32)) {
            *word |= bit(slot % 32);
        }
    }

    fn insert_all(&mut self, other: Self) {
        for (word, other) in self.0.iter_mut().zip(other.0) {
            *word |= other;
        }
    }

    fn remove(&mut self, Range { mut start, mut end }: Range<u8>) {
        for word in &mut self.0 {
            *word &= below(start) | !below(end);
            (start, end) = (start.saturating_sub(32), end.saturating_sub(32));
        }
    }

    /// Looks at the far end of each possible gap first, which skips most slots of a full picture.
    fn first_run(&self, window: Range<u8>, widest_gap: u8) -> Option<Range<u8>> {
        let start = window.clone().find(|&slot| self.contains(slot))?;
        let (mut last, mut ahead) = (start, widest_gap + 1);
        while ahead > 0 {
            if last + ahead < window.end && self.contains(last + ahead) {
                (last, ahead) = (last + ahead, widest_gap + 1);
            } else {
                ahead -= 1;
            }
        }
        Some(start..last + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn members(set: SlotSet) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&slot| set.contains(slot))
    }

    fn set_of(slots: impl IntoIterator<Item = u8>) -> SlotSet {
        let mut set = SlotSet::NONE;
        slots.into_iter().for_each(|slot| set.insert(slot));
        set
    }

    #[test]
    fn every_register_leaves_out_0e_and_0f() {
        for end in [128, 143, 149, 159] {
            let expected = (0..0x0E).chain(0x10..end);
            assert!(members(SlotSet::every_register(end)).eq(expected));
        }
    }

    #[test]
    fn each_slot_is_found_alone_and_first() {
        assert_eq!(SlotSet::NONE.first(), None);
        for slot in 0..SLOT_COUNT as u8 {
            assert!(members(set_of([slot])).eq([slot]));
            assert_eq!(set_of([158, slot]).first(), Some(slot));
        }
    }

    #[test]
    fn a_range_is_removed_across_words() {
        for (start, end) in [(0, 0), (31, 33), (32, 64), (5, 130), (100, 255)] {
            let mut set = set_of(0..159);
            set.remove(start..end);
            assert!(members(set).eq((0..start).chain(end..159)));
        }
    }

    #[test]
    fn a_run_crosses_narrow_gaps_and_stays_in_its_window() {
        let set = set_of([3, 30, 31, 34, 35, 39, 157, 158]);
        assert_eq!(set.first_run(4..159, 2), Some(30..36));
        assert_eq!(set.first_run(4..159, 3), Some(30..40));
        assert_eq!(set.first_run(4..34, 2), Some(30..32));
        assert_eq!(set.first_run(40..159, 0), Some(157..159));
        assert_eq!(set.first_run(40..157, 2), None);
    }

    #[test]
    fn a_mask_picks_single_registers_and_all_the_dots_or_none() {
        let set = set_of([0, 1, 0x16, 0x17, 31, 32, 158]);
        assert!(members(set.within(bit(1) | PALETTE)).eq([1, 0x16]));
        assert!(members(set.within(DOTS)).eq([0x17, 31, 32, 158]));
    }
}
