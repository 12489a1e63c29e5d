//! From the coordinates that users draw in to the chip's columns and rows.

use crate::lv5230bg::registers::{Direction, MatrixSize};
use crate::rotation::Rotation;

/// The matrix as its user sees it.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub size: MatrixSize,
    pub rotation: Rotation,
}

impl Screen {
    /// The width and the height.
    pub fn dimensions(self) -> (u8, u8) {
        let (columns, rows) = (self.size.width(), self.size.height());
        match self.rotation {
            Rotation::Deg0 | Rotation::Deg180 => (columns, rows),
            Rotation::Deg90 | Rotation::Deg270 => (rows, columns),
        }
    }

    /// The column and row of a point, or `None` off the screen.
    pub fn locate(self, x: i32, y: i32) -> Option<(u8, u8)> {
        let (columns, rows) = (self.size.width().into(), self.size.height().into());
        // A negative number wraps to one that is far off the screen, and stays off it if reversed.
        let (x, y) = (x as u32, y as u32);
        let reversed = |at: u32, count: u32| (count - 1).wrapping_sub(at);
        let (column, row) = match self.rotation {
            Rotation::Deg0 => (x, y),
            Rotation::Deg90 => (reversed(y, columns), x),
            Rotation::Deg180 => (reversed(x, columns), reversed(y, rows)),
            Rotation::Deg270 => (y, reversed(x, rows)),
        };
        (column < columns && row < rows).then_some((column as u8, row as u8))
    }

    /// The chip's name for a direction on the screen.
    pub fn chip_direction(self, on_screen: Direction) -> Direction {
        (0..self.quarter_turns()).fold(on_screen, |direction, _| clockwise(direction))
    }

    /// The direction on the screen that the chip calls `on_chip`.
    pub fn screen_direction(self, on_chip: Direction) -> Direction {
        (self.quarter_turns()..4).fold(on_chip, |direction, _| clockwise(direction))
    }

    fn quarter_turns(self) -> u8 {
        match self.rotation {
            Rotation::Deg0 => 0,
            Rotation::Deg90 => 1,
            Rotation::Deg180 => 2,
            Rotation::Deg270 => 3,
        }
    }
}

fn clockwise(direction: Direction) -> Direction {
    match direction {
        Direction::Right => Direction::Down,
        Direction::Down => Direction::Left,
        Direction::Left => Direction::Up,
        Direction::Up => Direction::Right,
    }
}
