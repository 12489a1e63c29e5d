//! One page, to draw on.

use core::ops::Range;

use crate::lv5230bg::engine::chip::{Chip, byte};
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::frame::memory::Place;
use crate::lv5230bg::registers::CONTROL;
use crate::lv5230bg::registers::{MatrixSize, Page};

/// One page of a display, from [`canvas`](crate::lv5230bg::Lv5230bg::canvas).
///
/// (0, 0) is the top left dot, before any mirror. With the `graphics` feature this is an
/// embedded-graphics `DrawTarget`.
#[derive(Debug)]
pub struct Canvas<'a> {
    pub(super) chip: &'a mut Chip,
    pub(super) page: Page,
}

impl Canvas<'_> {
    /// The size that the display was set to.
    pub fn matrix_size(&self) -> MatrixSize {
        self.chip.wanted(CONTROL).matrix_size()
    }

    /// Sets the dot in column `x` and row `y`. One that is off the screen is dropped.
    pub fn set_dot(&mut self, x: i32, y: i32, dot: impl Into<Dot>) {
        if let Some(place) = place(self.chip, self.page, x, y) {
            self.write(place, self.chip.memory.encode(dot.into()));
        }
    }

    /// The dot that was set in column `x` and row `y`, or `None` off the screen.
    pub fn dot(&self, x: i32, y: i32) -> Option<Dot> {
        read(self.chip, self.page, x, y)
    }

    /// Sets every dot on the screen.
    pub fn fill(&mut self, dot: impl Into<Dot>) {
        let size = self.matrix_size();
        self.fill_block(0..size.width(), 0..size.height(), dot.into());
    }

    /// The block must be on the screen.
    pub(super) fn fill_block(&mut self, columns: Range<u8>, rows: Range<u8>, dot: Dot) {
        let bits = self.chip.memory.encode(dot);
        for y in rows {
            for x in columns.clone() {
                self.write(self.chip.memory.place(self.page, x, y), bits);
            }
        }
    }

    fn write(&mut self, Place { slot, shift }: Place, bits: u8) {
        byte(slot).modify(self.chip.cache.wanted_mut(), |old| {
            old & !(0x0F << shift) | bits << shift
        });
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Canvas<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Canvas {{ page: {} }}", self.page);
    }
}

pub(super) fn read(chip: &Chip, page: Page, x: i32, y: i32) -> Option<Dot> {
    let Place { slot, shift } = place(chip, page, x, y)?;
    Some(chip.memory.decode(chip.wanted(byte(slot)) >> shift))
}

fn place(chip: &Chip, page: Page, x: i32, y: i32) -> Option<Place> {
    let size = chip.wanted(CONTROL).matrix_size();
    let x = u8::try_from(x).ok().filter(|&x| x < size.width())?;
    let y = u8::try_from(y).ok().filter(|&y| y < size.height())?;
    Some(chip.memory.place(page, x, y))
}
