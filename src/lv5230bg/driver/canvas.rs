//! One page, to draw on.

use core::ops::Range;

use crate::lv5230bg::engine::slots::byte;
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::frame::memory::{Image, Memory};
use crate::lv5230bg::frame::page_map::{PageMap, Place};
use crate::lv5230bg::frame::screen::Screen;
use crate::lv5230bg::registers::{MatrixSize, Page};

/// One page of a display, from [`canvas`](crate::lv5230bg::Lv5230bg::canvas).
///
/// It has the display's size and [rotation](crate::lv5230bg::Lv5230bg::set_rotation). With the
/// `graphics` feature it is an embedded-graphics `DrawTarget`.
#[derive(Debug)]
pub struct Canvas<'a> {
    pub(super) image: &'a mut Image,
    pub(super) memory: &'a Memory,
    pub(super) screen: Screen,
    pub(super) page: Page,
    pub(super) map: PageMap,
}

impl Canvas<'_> {
    /// The size that the display was set to.
    pub fn matrix_size(&self) -> MatrixSize {
        self.screen.size
    }

    /// The width and the height in dots, after any rotation.
    pub fn dimensions(&self) -> (u8, u8) {
        self.screen.dimensions()
    }

    /// Sets the dot `x` from the left and `y` from the top. One that is off the screen is dropped.
    pub fn set_dot(&mut self, x: i32, y: i32, dot: impl Into<Dot>) {
        if let Some((column, row)) = self.screen.locate(x, y) {
            let Place { slot, shift } = self.map.place(column, row);
            let bits = self.memory.encode(dot.into());
            byte(slot).modify(self.image, |old| old & !(0x0F << shift) | bits << shift);
        }
    }

    /// The dot that was set at (`x`, `y`), or `None` off the screen.
    pub fn dot(&self, x: i32, y: i32) -> Option<Dot> {
        let (column, row) = self.screen.locate(x, y)?;
        Some(self.memory.dot(self.image, self.page, column, row))
    }

    /// Sets every dot on the screen.
    pub fn fill(&mut self, dot: impl Into<Dot>) {
        let (width, height) = self.dimensions();
        self.fill_block(0..width, 0..height, dot.into());
    }

    pub(super) fn fill_block(&mut self, across: Range<u8>, down: Range<u8>, dot: Dot) {
        for y in down {
            for x in across.clone() {
                self.set_dot(x.into(), y.into(), dot);
            }
        }
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Canvas<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Canvas {{ page: {} }}", self.page);
    }
}
