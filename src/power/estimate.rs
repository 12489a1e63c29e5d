use super::load::{Scale, loads};
use super::{Board, Boards};
use crate::rgb::{Driver, Model};
use crate::{Chain, Chips, Microamps, Microwatts};

/// What a picture draws once it is flushed and any fade is over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Estimate {
    /// The current from the LED supply.
    pub supply_current: Microamps,
    /// The heat in the chip, or in all chips of a chain together: the sum of each output's current
    /// × voltage × duty. An open-drain output's voltage is that across its on-resistance.
    pub dissipation: Microwatts,
    /// Whether a chip dissipates more than its datasheet allows at 25 °C. A warmer or smaller
    /// board than the datasheet's allows less.
    pub exceeds_rating: bool,
}

pub(super) fn total(chips: &impl Chips, boards: &impl Boards, scale: Scale) -> Estimate {
    let each = loads(chips, boards).map(|(chip, board)| chip.estimate(board, scale));
    each.fold(Estimate::default(), |sum, chip| Estimate {
        supply_current: Microamps(sum.supply_current.0.saturating_add(chip.supply_current.0)),
        dissipation: Microwatts(sum.dissipation.0.saturating_add(chip.dissipation.0)),
        exceeds_rating: sum.exceeds_rating || chip.exceeds_rating,
    })
}

impl<M: Model, B> Driver<M, B> {
    /// The current and the heat of what was set, on this board.
    pub fn estimate(&self, board: &Board) -> Estimate {
        total(&self.chip, board, Scale::ONE)
    }
}

impl<B, C: Chips> Chain<B, C> {
    /// The current and the heat of what was set, in all chips together. Each chip's own
    /// `estimate` gives its share.
    pub fn estimate(&self, boards: &impl Boards) -> Estimate {
        total(&self.chips, boards, Scale::ONE)
    }
}
