//! Sets of the matrix's slots. A control register's slot is its address, and the dots follow.

use core::ops::Range;

use crate::cache::Slots;
use crate::lv5230bg::frame::memory::{FIRST_FRAME_SLOT, SLOT_COUNT};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{Level, MAX_DUTY, palette};
use crate::register::{Register, RegisterValue};

/// The settings end at 0Dh. After two addresses that are no registers, the palette begins.
pub const SETTINGS_END: u8 = MAX_DUTY.address() + 1;
pub const PALETTE_START: u8 = palette(Level::L1).address();

/// A bit for each control register. The next bit stands for all the dots.
pub type RegisterSet = u32;

pub const PALETTE: RegisterSet = span(PALETTE_START..FIRST_FRAME_SLOT);
pub const DOTS: RegisterSet = bit(FIRST_FRAME_SLOT);
const CONTROL_REGISTERS: RegisterSet = DOTS - 1;

const _: () = {
    assert!(palette(Level::L7).address() + 1 == FIRST_FRAME_SLOT);
    assert!(SLOT_COUNT <= u8::MAX as usize, "a slot is a `u8`");
};

/// The byte in `slot`, whatever it means.
pub const fn byte(slot: u8) -> Register<Model, u8> {
    Register::at(slot)
}

pub const fn bit(slot: u8) -> RegisterSet {
    1 << slot
}

/// The registers from `first` to `last`.
pub const fn between<A: RegisterValue, B: RegisterValue>(
    first: Register<Model, A>,
    last: Register<Model, B>,
) -> RegisterSet {
    span(first.address()..last.address() + 1)
}

pub const fn span(slots: Range<u8>) -> RegisterSet {
    bit(slots.end) - bit(slots.start)
}

/// The number of the lowest bit that is set.
#[inline(never)] // On a Cortex-M0 each copy has a table of its own.
pub fn lowest(bits: u32) -> u8 {
    bits.trailing_zeros() as u8
}

/// The slots of the control registers in `set`, lowest first.
pub fn registers_in(set: RegisterSet) -> impl Iterator<Item = u8> {
    let mut rest = set & CONTROL_REGISTERS;
    core::iter::from_fn(move || {
        let slot = (rest != 0).then(|| lowest(rest))?;
        rest &= rest - 1;
        Some(slot)
    })
}

/// Any set of slots, which are too many for one integer.
#[derive(Clone, Copy, Debug, Eq)]
pub struct SlotSet([u32; SLOT_COUNT.div_ceil(32)]);

/// A derived one would call `memcmp`, which takes 200 cycles on a Cortex-M0.
impl PartialEq for SlotSet {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own == other)
    }
}

impl SlotSet {
    /// Every slot below `end` that is a register.
    pub const fn every_register(end: u8) -> Self {
        let mut set = Self([u32::MAX; SLOT_COUNT.div_ceil(32)]);
        set.remove_span(end, u8::MAX);
        set.0[0] &= !span(SETTINGS_END..PALETTE_START);
        set
    }

    #[inline(never)] // for code size
    const fn remove_span(&mut self, mut start: u8, mut end: u8) {
        let mut rest: &mut [u32] = &mut self.0;
        while let [word, later @ ..] = rest {
            *word &= below(start) | !below(end);
            (rest, start, end) = (later, start.saturating_sub(32), end.saturating_sub(32));
        }
    }

    /// The members that `set` stands for.
    pub fn within(mut self, set: RegisterSet) -> Self {
        let dots = if set & DOTS == 0 { 0 } else { u32::MAX };
        let mut kept = set | dots << FIRST_FRAME_SLOT;
        for word in &mut self.0 {
            *word &= core::mem::replace(&mut kept, dots);
        }
        self
    }

    /// The set, less these control registers.
    pub fn without(mut self, registers: RegisterSet) -> Self {
        self.0[0] &= !registers;
        self
    }

    /// The members that are control registers.
    pub fn registers(&self) -> RegisterSet {
        self.0[0] & CONTROL_REGISTERS
    }

    pub fn has<V: RegisterValue>(&self, register: Register<Model, V>) -> bool {
        self.registers() & bit(register.address()) != 0
    }

    pub fn first(&self) -> Option<u8> {
        let (&word, index) = self.0.iter().zip(0..).find(|&(&word, _)| word != 0)?;
        Some(32 * index + lowest(word))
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
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word |= other;
        }
    }

    fn remove(&mut self, slots: Range<u8>) {
        self.remove_span(slots.start, slots.end);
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
    fn a_register_set_picks_single_registers_and_all_the_dots_or_none() {
        let set = set_of([0, 1, 0x16, 0x17, 31, 32, 158]);
        assert!(members(set.within(bit(1) | PALETTE)).eq([1, 0x16]));
        assert!(members(set.within(DOTS)).eq([0x17, 31, 32, 158]));
    }
}
