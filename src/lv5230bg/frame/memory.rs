//! From dots to slots, and from slots to addresses.
//!
//! A control register's slot is its address. The bytes that hold dots follow, in the order of
//! their addresses but without the gaps, so that any layout fits in one small cache. They come in
//! *segments* of consecutive addresses: lines, or whole frames where lines share bytes.

use core::ops::Range;

use super::layout::FIRST_FREE_ADDRESS;
use super::page_map::{PageMap, Place, UnevenLines};
use super::{Dot, DotBits, FrameLayout, Lines, Nibble};
use crate::lv5230bg::registers::Page;

pub const FIRST_FRAME_SLOT: u8 = FIRST_FREE_ADDRESS;

/// The control registers, and the largest two frames: 17 columns of four bytes each.
pub const SLOT_COUNT: usize = FIRST_FRAME_SLOT as usize + 2 * 17 * 4;

/// A value for each slot.
pub type Image = [u8; SLOT_COUNT];

/// A frame of 119 tightly packed dots.
const PACKED_BYTES: u8 = 60;

const _: () = {
    let room = (SLOT_COUNT as u8 - FIRST_FRAME_SLOT) / 2;
    assert!(PACKED_BYTES <= room);
    assert!(Lines::Rows.count() * Lines::Rows.length().div_ceil(2) <= room);
    assert!(Lines::Columns.count() * Lines::Columns.length().div_ceil(2) <= room);
};

#[derive(Clone, Copy, Debug)]
pub struct Memory {
    pub layout: FrameLayout,
    segments_a_frame: u8,
    segment_bytes: u8,
    /// How many segments of the lower frame come before the first of the upper. After those the
    /// frames take turns, until the lower runs out.
    lead: u8,
}

/// Slots whose addresses are consecutive.
pub struct Run {
    /// The address of the first.
    pub address: u8,
    pub slots: Range<u8>,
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

    #[inline(never)] // for code size
    fn first_slot(&self, page: Page, segment: u8) -> u8 {
        let of_other_frame = if page == self.layout.lower_page() {
            (segment + 1).saturating_sub(self.lead)
        } else {
            (segment + self.lead).min(self.segments_a_frame)
        };
        FIRST_FRAME_SLOT + (segment + of_other_frame) * self.segment_bytes
    }

    /// The slots of each of `page`'s segments.
    pub fn segments(&self, page: Page) -> impl Iterator<Item = Range<u8>> {
        (0..self.segments_a_frame).map(move |segment| {
            let first = self.first_slot(page, segment);
            first..first + self.segment_bytes
        })
    }

    /// `page`'s slots. The same dots are in the nth slot of either page.
    pub fn slots(&self, page: Page) -> impl Iterator<Item = u8> {
        self.segments(page).flatten()
    }

    /// Works out once what all the dots of `page` have in common.
    pub fn page(&self, page: Page) -> PageMap {
        let (layout, lead, segments) = (&self.layout, self.lead, self.segments_a_frame);
        let line_step = match segments {
            1 => layout.stride(),
            _ => 2 * self.segment_bytes,
        };
        let (column_step, row_step) = match layout.lines() {
            Lines::Rows => (1, line_step),
            Lines::Columns => (line_step, 1),
        };
        let odd_stride = segments > 1 && layout.stride() % 2 == 1;
        let (from, to) = if page == layout.lower_page() {
            (lead - 1, segments - 1)
        } else {
            (0, segments - lead)
        };
        PageMap {
            origin: 2 * u16::from(self.first_slot(page, 0)),
            column_step,
            row_step,
            uneven: (odd_stride || from != to).then_some(UnevenLines {
                odd_stride,
                from,
                to,
            }),
            high_first: (layout.first_nibble() == Nibble::High).into(),
        }
    }

    /// The slot `start`, and those after it whose addresses follow on from it.
    pub fn run_from(&self, start: u8) -> Run {
        let address_of = |page, segment| self.layout.line_start(page, segment) / 2;
        let lower = self.layout.lower_page();
        let (mut of_lower, mut of_upper) = (0, 0);
        // `skipped` counts the addresses that hold no dot, below the slot `end`.
        let (mut end, mut skipped) = (FIRST_FRAME_SLOT, 0);
        while of_upper < self.segments_a_frame {
            let mut address = address_of(lower.other(), of_upper);
            if of_lower < self.segments_a_frame && address_of(lower, of_lower) < address {
                address = address_of(lower, of_lower);
                of_lower += 1;
            } else {
                of_upper += 1;
            }
            let skipped_here = address as u8 - end;
            if skipped_here != skipped && end > start {
                break;
            }
            (end, skipped) = (end + self.segment_bytes, skipped_here);
        }
        Run {
            address: start + skipped,
            slots: start..end,
        }
    }

    /// The dot that `image` holds in `column` and `row` of `page`.
    pub fn dot(&self, image: &Image, page: Page, column: u8, row: u8) -> Dot {
        let Place { slot, shift } = self.page(page).place(column, row);
        self.decode(image.get(usize::from(slot)).map_or(0, |byte| byte >> shift))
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

#[cfg(test)]
#[expect(clippy::unwrap_used, reason = "a test may panic")]
mod tests {
    use super::*;

    /// Padded, packed, with an odd stride, adjoining the palette, and interleaved.
    fn memories() -> [Memory; 6] {
        let layouts = [
            ([0x20, 0x5F], Lines::Rows, 18),
            ([0x80, 0x40], Lines::Rows, 17),
            ([0x30, 0xA0], Lines::Rows, 21),
            ([0x17, 0x5B], Lines::Columns, 8),
            ([0x70, 0x20], Lines::Columns, 9),
            ([0x4D, 0x20], Lines::Rows, 36),
        ];
        layouts.map(|(bases, lines, stride)| {
            Memory::new(FrameLayout::new(bases, lines, stride).unwrap())
        })
    }

    #[test]
    fn each_dot_has_the_nibble_that_its_layout_gives() {
        let dots = || (0..7).flat_map(|row| (0..17).map(move |column| (column, row)));
        for memory in memories() {
            for (page, (column, row)) in [Page::One, Page::Two]
                .into_iter()
                .flat_map(|page| dots().map(move |dot| (page, dot)))
            {
                let (line, along) = match memory.layout.lines() {
                    Lines::Rows => (row, column),
                    Lines::Columns => (column, row),
                };
                let nibble = line * memory.layout.stride() + along;
                let Place { slot, shift } = memory.page(page).place(column, row);
                assert_eq!(
                    (memory.run_from(slot).address, shift),
                    (memory.layout.base(page) + nibble / 2, nibble % 2 * 4)
                );
                assert!(memory.slots(page).any(|own| own == slot));
            }
        }
    }

    #[test]
    fn a_run_ends_at_the_first_gap_in_the_addresses() {
        for memory in memories() {
            let address = |slot| memory.run_from(slot).address;
            for start in 0x10..memory.end() {
                let gap = (start + 1..memory.end()).find(|&it| address(it) != address(it - 1) + 1);
                let end = gap.unwrap_or(memory.end());
                assert_eq!(memory.run_from(start).slots, start..end);
            }
            assert_eq!(address(0x16), 0x16);
        }
    }

    #[test]
    fn each_nibble_decodes_to_the_dot_that_encodes_to_it() {
        for bits in [DotBits::LevelLow, DotBits::LevelHigh] {
            let memory = Memory::new(FrameLayout::PRESUMED.with_dot_bits(bits));
            assert!((0..16).all(|nibble| memory.encode(memory.decode(nibble)) == nibble));
        }
    }
}
