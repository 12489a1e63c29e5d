//! Who answered on I²C. Other devices are welcome there, but not in place of the named chips.

use std::collections::BTreeSet;

use lv52xx_sim::Protocol;
use lv52xx_sim::replay::Ending;

use super::excerpt::SHORTEST_FRAME;
use super::{Fault, Frame};
use crate::board::{self, Board, MODELS};

#[derive(Debug, Default)]
pub struct Answers {
    is_named_chip_addressed: bool,
    /// The addresses without a named chip that acknowledged, and those that also took data.
    answered: BTreeSet<u8>,
    written: BTreeSet<u8>,
}

impl Answers {
    pub fn note(&mut self, frame: &Frame<'_>, ending: Ending) {
        if frame.chip.is_some() {
            self.is_named_chip_addressed = true;
        } else if frame.was_answered(ending) {
            self.answered.insert(frame.address);
            if !frame.is_read && frame.bytes >= SHORTEST_FRAME {
                self.written.insert(frame.address);
            }
        }
    }

    /// The problem with a capture in which no named chip took a write.
    pub fn fault(&self, board: &Board, has_problems: bool) -> Option<Fault> {
        let models = MODELS.into_iter().filter(|&model| board.has_model(model));
        let mut possible = models.flat_map(|model| board::addresses(model, Protocol::I2c));
        // A named chip that was only probed is fine, unless its writes seem to go elsewhere.
        let is_missed = !self.is_named_chip_addressed
            || !has_problems && possible.any(|address| self.written.contains(&address));
        let answered: Vec<_> = self.answered.iter().copied().collect();
        (is_missed && !board.chips.is_empty() && !answered.is_empty())
            .then_some(Fault::NoNamedChipWritten { answered })
    }
}
