//! From dots to slots, and from slots to addresses.
//!
//! A control register's slot is its address. The bytes that hold dots follow, in the order of
//! their addresses but without the gaps, so that any layout fits in one small cache. They come in
//! *segments* of consecutive addresses: lines, or whole frames where lines share bytes.

use core::ops::Range;

use super::layout::FIRST_FREE_ADDRESS;
use super::{Dot, DotBits, FrameLayout, Lines, Nibble};
use crate::lv5230bg::registers::Page;

pub(crate) const FIRST_FRAME_SLOT: u8 = FIRST_FREE_ADDRESS;

/// A frame of 119 tightly packed dots.
const PACKED_BYTES: u8 = 60;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Memory {
    pub layout: FrameLayout,
    segments_a_frame: u8,
    segment_bytes: u8,
    /// How many segments of the lower frame come before the first of the upper. After those the
    /// frames take turns, until the lower runs out.
    lead: u8,
}

/// Where one dot is.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub slot: u8,
    pub shift: u8,
}

impl Memory {
    pub const fn new(layout: FrameLayout) -> Self {
        let lines = layout.lines();
        let (segments_a_frame, segment_bytes) = if layout.stride() == lines.length() {
            (1, PACKED_BYTES)
        } else {
            (lines.count(), lines.length().div_ceil(2))
        };
        let lower = layout.lower_page();
        let mut lead = 1;
        while lead < segments_a_frame
            && layout.line_start(lower, lead) < layout.line_start(lower.other(), 0)
        {
            lead += 1;
        }
        Self {
            layout,
            segments_a_frame,
            segment_bytes,
            lead,
        }
    }

    /// The slot after the last that holds a dot.
    pub const fn end(&self) -> u8 {
        FIRST_FRAME_SLOT + 2 * self.segments_a_frame * self.segment_bytes
    }

    fn first_slot(&self, page: Page, segment: u8) -> u8 {
        let of_other_frame = if page == self.layout.lower_page() {
            (segment + 1).saturating_sub(self.lead)
        } else {
            (segment + self.lead).min(self.segments_a_frame)
        };
        FIRST_FRAME_SLOT + (segment + of_other_frame) * self.segment_bytes
    }

    /// `page`'s slots, in an order that is the same for both pages.
    pub fn slots(&self, page: Page) -> impl Iterator<Item = u8> {
        (0..self.segments_a_frame).flat_map(move |segment| {
            let first = self.first_slot(page, segment);
            first..first + self.segment_bytes
        })
    }

    /// `x` must be below 17 and `y` below 7.
    pub fn place(&self, page: Page, x: u8, y: u8) -> Place {
        let (line, along) = match self.layout.lines() {
            Lines::Rows => (y, x),
            Lines::Columns => (x, y),
        };
        let before = line.wrapping_mul(self.layout.stride());
        let (segment, nibble) = match self.segments_a_frame {
            1 => (0, before + along),
            _ => (line, before % 2 + along),
        };
        let low = (nibble % 2 == 0) == (self.layout.first_nibble() == Nibble::Low);
        Place {
            slot: self.first_slot(page, segment) + nibble / 2,
            shift: if low { 0 } else { 4 },
        }
    }

    pub fn address(&self, slot: u8) -> u8 {
        let Some(offset) = slot.checked_sub(FIRST_FRAME_SLOT) else {
            return slot;
        };
        let rank = offset.checked_div(self.segment_bytes).unwrap_or(0);
        let lower = self.layout.lower_page();
        let (page, segment) = match rank.checked_sub(self.lead) {
            None => (lower, rank),
            Some(turn) if turn / 2 + self.lead >= self.segments_a_frame => {
                (lower.other(), rank - self.segments_a_frame)
            }
            Some(turn) if turn % 2 == 0 => (lower.other(), turn / 2),
            Some(turn) => (lower, self.lead + turn / 2),
        };
        (self.layout.line_start(page, segment) / 2) as u8 + (offset - rank * self.segment_bytes)
    }

    /// The first of `slots`, and those after it that have consecutive addresses.
    pub fn consecutive(&self, slots: Range<u8>) -> Range<u8> {
        let skipped = |slot| self.address(slot) - slot;
        let at_start = skipped(slots.start);
        let end = (FIRST_FRAME_SLOT..slots.end)
            .step_by(self.segment_bytes.max(1).into())
            .find(|&slot| slot > slots.start && skipped(slot) != at_start);
        slots.start..end.unwrap_or(slots.end)
    }

    pub fn encode(&self, dot: Dot) -> u8 {
        let flag = u8::from(dot.is_flashing());
        match self.layout.dot_bits() {
            DotBits::LevelLow => dot.index() | flag << 3,
            DotBits::LevelHigh => dot.index() << 1 | flag,
        }
    }

    /// Decodes the low nibble of `bits`.
    pub fn decode(&self, bits: u8) -> Dot {
        match self.layout.dot_bits() {
            DotBits::LevelLow => Dot::from_parts(bits & 7, bits & 8 != 0),
            DotBits::LevelHigh => Dot::from_parts(bits >> 1 & 7, bits & 1 != 0),
        }
    }
}
