//! The boards of a whole list of chips.

use super::board::Board;
use crate::RangeError;
use crate::rgb::engine::{ChipList, ChipView, each};

/// One [`Board`] for all chips alike, or an array or a slice with one for each chip.
///
/// An array of the wrong length is an error when the program is built. Where either length is known
/// only at run time, spare boards are ignored. With too few, a power limit refuses to flush, and an
/// estimate leaves out the chips that have none.
///
/// This trait is sealed by the private trait `ByChip`, which finds each chip's board.
pub trait Boards: ByChip {}

pub trait ByChip: Sync {
    /// `None` if it suits any number of chips, or is known only at run time.
    const FIXED_LENGTH: Option<usize> = None;

    fn of_chip(&self, index: usize) -> Option<&Board>;
}

/// Each chip with its board.
pub fn with_boards<'c, 'b, V: ChipView + ?Sized + 'static, C: ChipList, P: Boards>(
    chips: &'c C,
    boards: &'b P,
) -> impl Iterator<Item = (&'c V, &'b Board)> {
    const { assert_same_length::<P, C>() };
    let chips = each(chips).enumerate();
    chips.map_while(|(index, chip)| Some((chip, boards.of_chip(index)?)))
}

const fn assert_same_length<P: Boards, C: ChipList>() {
    if let (Some(boards), Some(chips)) = (P::FIXED_LENGTH, C::FIXED_CHIPS) {
        assert!(boards == chips, "give one board, or one for each chip");
    }
}

pub fn check_length<P: Boards, C: ChipList>(boards: &P, chips: &C) -> Result<(), RangeError> {
    const { assert_same_length::<P, C>() };
    let needed = chips.count_chips();
    match (0..needed).find(|&index| boards.of_chip(index).is_none()) {
        Some(given) => Err(RangeError::new(
            "the number of boards",
            given as u32,
            needed as u32,
            u32::MAX,
        )),
        None => Ok(()),
    }
}

impl Boards for Board {}

impl ByChip for Board {
    fn of_chip(&self, _: usize) -> Option<&Board> {
        Some(self)
    }
}

impl<const N: usize> Boards for [Board; N] {}

impl<const N: usize> ByChip for [Board; N] {
    const FIXED_LENGTH: Option<usize> = Some(N);

    fn of_chip(&self, index: usize) -> Option<&Board> {
        self.get(index)
    }
}

impl Boards for &[Board] {}

impl ByChip for &[Board] {
    fn of_chip(&self, index: usize) -> Option<&Board> {
        self.get(index)
    }
}
