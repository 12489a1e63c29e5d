//! A set of the matrix's slots, which are too many for one integer.

use core::ops::Range;

use crate::cache::Slots;
use crate::lv5230bg::frame::memory::FIRST_FRAME_SLOT;

/// The control registers, and two frames of 17 four-byte columns.
pub(crate) const SLOT_COUNT: usize = FIRST_FRAME_SLOT as usize + 2 * 17 * 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SlotSet([u8; SLOT_COUNT.div_ceil(8)]);

impl SlotSet {
    /// Every slot below `end` but 0Eh and 0Fh, which are no registers.
    pub const fn every_register(end: u8) -> Self {
        let mut bytes = Self::NONE.0;
        let (mut rest, mut left): (&mut [u8], u8) = (&mut bytes, end);
        while let [byte, later @ ..] = rest {
            *byte = if left < 8 { (1 << left) - 1 } else { u8::MAX };
            (rest, left) = (later, left.saturating_sub(8));
        }
        bytes[1] &= 0b0011_1111;
        Self(bytes)
    }

    pub fn first(&self) -> Option<u8> {
        let (byte, index) = self.0.iter().zip(0..).find(|&(&byte, _)| byte != 0)?;
        Some(8 * index + byte.trailing_zeros() as u8)
    }
}

impl Slots for SlotSet {
    const NONE: Self = Self([0; SLOT_COUNT.div_ceil(8)]);

    fn contains(&self, slot: u8) -> bool {
        let byte = self.0.get(usize::from(slot / 8));
        byte.is_some_and(|byte| byte >> (slot % 8) & 1 != 0)
    }

    fn insert(&mut self, slot: u8) {
        if let Some(byte) = self.0.get_mut(usize::from(slot / 8)) {
            *byte |= 1 << (slot % 8);
        }
    }

    fn insert_all(&mut self, other: Self) {
        for (byte, other) in self.0.iter_mut().zip(other.0) {
            *byte |= other;
        }
    }

    fn remove(&mut self, slots: Range<u8>) {
        for slot in slots {
            if let Some(byte) = self.0.get_mut(usize::from(slot / 8)) {
                *byte &= !(1 << (slot % 8));
            }
        }
    }
}
