//! Which LED is behind each pixel of a panel.

use embedded_graphics_core::geometry::Size;

use crate::Rotation;

/// Says which LED is behind each pixel of a [`Panel`](crate::Panel).
///
/// A [`Grid`] is one, and so is any `Fn(u32, u32) -> Option<usize>`.
pub trait Mapping {
    /// The index of the LED at column `x` and row `y`, or `None` for a hole. A panel asks only for
    /// pixels within its size.
    fn led(&self, x: u32, y: u32) -> Option<usize>;
}

impl<F: Fn(u32, u32) -> Option<usize>> Mapping for F {
    fn led(&self, x: u32, y: u32) -> Option<usize> {
        self(x, y)
    }
}

/// A rectangle of LEDs that are wired in rows or in columns.
///
/// Describe the LEDs as you see them from the front. LED 0 is the top left one unless the grid is
/// mirrored. A rotation then turns the picture on them, so the order of the calls does not matter.
///
/// ```text
/// rows(3, 2)   .serpentine()   .mirrored_x()   .mirrored_y()   columns(3, 2)
///   0 1 2         0 1 2           2 1 0           3 4 5           0 2 4
///   3 4 5         5 4 3           5 4 3           0 1 2           1 3 5
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Grid {
    width: u32,
    height: u32,
    in_columns: bool,
    serpentine: bool,
    mirrored_x: bool,
    mirrored_y: bool,
    rotation: Rotation,
}

impl Grid {
    /// `height` rows of `width` LEDs. Each runs right, and the next is below it.
    pub const fn rows(width: u32, height: u32) -> Self {
        Self {
            width,
            height,
            in_columns: false,
            serpentine: false,
            mirrored_x: false,
            mirrored_y: false,
            rotation: Rotation::Deg0,
        }
    }

    /// `width` columns of `height` LEDs. Each runs down, and the next is to its right.
    pub const fn columns(width: u32, height: u32) -> Self {
        Self {
            in_columns: true,
            ..Self::rows(width, height)
        }
    }

    /// Every second row or column runs backwards. The one with LED 0 does not.
    #[doc(alias = "zigzag")]
    pub const fn serpentine(mut self) -> Self {
        self.serpentine = true;
        self
    }

    /// Swaps left and right: LED 0 is on the right.
    pub const fn mirrored_x(mut self) -> Self {
        self.mirrored_x = true;
        self
    }

    /// Swaps top and bottom: LED 0 is at the bottom.
    pub const fn mirrored_y(mut self) -> Self {
        self.mirrored_y = true;
        self
    }

    /// Turns the picture on the LEDs, in place of any earlier rotation.
    pub const fn rotated(mut self, rotation: Rotation) -> Self {
        self.rotation = rotation;
        self
    }

    /// The size of the picture. A quarter turn swaps its width and height.
    pub const fn size(&self) -> Size {
        match self.rotation {
            Rotation::Deg0 | Rotation::Deg180 => Size::new(self.width, self.height),
            Rotation::Deg90 | Rotation::Deg270 => Size::new(self.height, self.width),
        }
    }

    /// The index of the LED that shows the picture's column `x` and row `y`, if there is one.
    pub fn led(&self, x: u32, y: u32) -> Option<usize> {
        let size = self.size();
        if x >= size.width || y >= size.height {
            return None;
        }
        let (x, y) = match self.rotation {
            Rotation::Deg0 => (x, y),
            Rotation::Deg90 => (self.width - 1 - y, x),
            Rotation::Deg180 => (self.width - 1 - x, self.height - 1 - y),
            Rotation::Deg270 => (y, self.height - 1 - x),
        };
        let x = reverse_if(self.mirrored_x, x, self.width);
        let y = reverse_if(self.mirrored_y, y, self.height);
        let (line, along, length) = if self.in_columns {
            (x, y, self.height)
        } else {
            (y, x, self.width)
        };
        let along = reverse_if(self.serpentine && line % 2 == 1, along, length);
        usize::try_from(line.checked_mul(length)?.checked_add(along)?).ok()
    }
}

impl Mapping for Grid {
    fn led(&self, x: u32, y: u32) -> Option<usize> {
        Self::led(self, x, y)
    }
}

fn reverse_if(reverse: bool, place: u32, length: u32) -> u32 {
    if reverse { length - 1 - place } else { place }
}
