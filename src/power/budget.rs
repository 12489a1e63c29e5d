//! A flush that stays within a budget at every moment.
//!
//! The *headroom* is the budget less the most that the chips can be drawing. A chip gets its whole
//! picture if its draw cannot rise by more than that on the way. Otherwise it gets only what
//! darkens, and the rest follows in a second pass, once every chip is at or below its picture.
//! What a chip gives up adds to the headroom only when the bus has delivered it, so a failure at
//! any point leaves the sum within the budget.

use super::boards::{Boards, check_length, with_boards};
use super::load::Load;
use super::sinks::SinksMemo;
use crate::cache::State;
use crate::light::{Allowance, Dimming, Limit, Scale};
use crate::rgb::engine::{ChipList, FULL_ON, Staged, Staging, Status, each};
use crate::{Microamps, RangeError};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Budget<P> {
    pub boards: P,
    pub current: Microamps,
}

impl<P: Boards> Budget<P> {
    /// In 256ths of a µA, as all draws are.
    fn draw(&self) -> u64 {
        u64::from(self.current.0) * u64::from(FULL_ON)
    }

    fn demand<D: Dimming>(&self, chips: &impl ChipList, dimming: &D) -> u64 {
        let chips = with_boards::<dyn Load<D>, _, _>(chips, &self.boards);
        let mut memo = SinksMemo::default();
        chips
            .map(|(chip, board)| chip.demand(dimming, board, &mut memo))
            .sum()
    }

    fn chip_allowance(&self, scale: Scale, index: usize) -> Allowance {
        let steps_work = self.boards.of_chip(index).is_some_and(|it| it.steps_work());
        Allowance { scale, steps_work }
    }
}

impl<P: Boards> Limit for Budget<P> {
    const IS_SET: bool = true;

    fn scale(&self, chips: &impl ChipList, dimming: &impl Dimming) -> Scale {
        Scale::ratio(self.draw(), self.demand(chips, dimming))
    }

    fn allowance(&self, scale: Scale, index: usize) -> Option<Allowance> {
        Some(self.chip_allowance(scale, index))
    }

    fn staging<'a, C: ChipList>(&'a self, dimming: &'a impl Dimming) -> impl Staging<C> {
        LimitedFlush {
            budget: self,
            dimming,
            memo: SinksMemo::default(),
            scale: Scale::ONE,
            phase: Phase::FirstPass,
            headroom: 0,
            savings: 0,
            last_saving: 0,
            delivered_savings: 0,
        }
    }
}

struct LimitedFlush<'a, P, D> {
    budget: &'a Budget<P>,
    dimming: &'a D,
    memo: SinksMemo<'a>,
    scale: Scale,
    phase: Phase,
    /// Not counting what the chips give up in this flush.
    headroom: i64,
    /// What the chips staged so far will give up: all but the last, and the last.
    savings: u64,
    last_saving: u64,
    delivered_savings: u64,
}

enum Phase {
    /// The old picture and the new would fit the budget together, so any mix of them does.
    AnyMixFits,
    /// Each chip gets what the headroom allows.
    FirstPass,
    /// The chips that were held back get the rest.
    SecondPass,
}

impl<C: ChipList, P: Boards, D: Dimming> Staging<C> for LimitedFlush<'_, P, D> {
    fn plan(&mut self, chips: &C) -> Result<(), RangeError> {
        check_length(&self.budget.boards, chips)?;
        let loads = with_boards::<dyn Load<D>, _, _>(chips, &self.budget.boards);
        let present: u64 = loads
            .map(|(chip, board)| chip.present_draw(board, &mut self.memo))
            .sum();
        let (demand, budget) = (self.budget.demand(chips, self.dimming), self.budget.draw());
        self.scale = Scale::ratio(budget, demand);
        self.headroom = budget as i64 - present as i64;
        if present + demand <= budget {
            self.phase = Phase::AnyMixFits;
        }
        Ok(())
    }

    fn stage(&mut self, chips: &mut C, index: usize) -> Option<Staged> {
        self.savings += core::mem::take(&mut self.last_saving);
        let chip = chips.view_mut::<dyn Load<D>>(index)?;
        let allowance = self.budget.chip_allowance(self.scale, index);
        match self.phase {
            Phase::SecondPass if !chip.staged().held_back => {}
            Phase::SecondPass | Phase::AnyMixFits => chip.stage(self.dimming, allowance),
            Phase::FirstPass => {
                let board = self.budget.boards.of_chip(index)?;
                let headroom = self.headroom + self.delivered_savings as i64;
                let swing =
                    chip.stage_within(self.dimming, allowance, board, &mut self.memo, headroom);
                self.headroom -= swing.rise as i64;
                self.last_saving = swing.fall;
            }
        }
        Some(chip.staged())
    }

    fn savings(&self) -> u64 {
        self.savings
    }

    fn savings_delivered(&mut self, savings: u64) {
        self.delivered_savings = savings;
    }

    fn chip_failed(&mut self) {
        self.last_saving = 0;
    }

    /// Brighten only if every chip that responds has finished darkening.
    fn begin_second_pass(&mut self, chips: &C) -> bool {
        self.phase = Phase::SecondPass;
        each::<dyn Status>(chips).all(|chip| chip.unsent() == 0 || chip.state() == State::Absent)
    }
}
