//! A flush that stays within a budget at every moment.
//!
//! The *headroom* is the budget less the most that the chips can be drawing. A chip gets its whole
//! picture if its draw cannot rise by more than that on the way. Otherwise it gets only what
//! darkens, and the rest follows in a second pass, once every chip is at or below its picture.
//! What a chip gives up adds to the headroom only when the bus has delivered it, so a failure at
//! any point leaves the sum within the budget.

use super::boards::Boards;
use super::budget::{Budget, as_draw};
use super::load::Load;
use super::sinks::Sinks;
use crate::RangeError;
use crate::cache::State;
use crate::light::{Allowance, Dimming, Limit, Memory, Share};
use crate::rgb::engine::{ChipList, Sender, Staged, Staging, each, for_each};

impl<P: Boards> Limit for Budget<P> {
    const IS_SET: bool = true;

    fn share<D: Dimming>(&self, chips: &impl ChipList, dimming: &D) -> Share {
        let unlimited_draw = || self.work_out_unlimited_draw(chips, dimming, false);
        self.survey_afresh(chips, dimming)
            .share(as_draw(self.current), dimming, unlimited_draw)
    }

    fn allowance(&self, share: Share, index: usize) -> Option<Allowance> {
        let follows_current_codes = self
            .boards
            .of_chip(index)
            .is_some_and(|it| it.follows_current_codes());
        Some(Allowance {
            share,
            follows_current_codes,
        })
    }

    fn staging<'a, C: ChipList>(
        &'a self,
        dimming: &'a impl Dimming,
        memory: &'a mut Memory,
    ) -> impl Staging<C> {
        LimitedFlush::new(self, dimming, memory)
    }
}

pub struct LimitedFlush<'a, P, D> {
    budget: &'a Budget<P>,
    dimming: &'a D,
    memory: &'a mut Memory,
    sinks: Sinks<'a>,
    /// `None` if every chip can have its whole picture.
    pub headroom: Option<i64>,
    pub is_second_pass: bool,
    /// What the chips staged so far will give up: all but the last, and the last.
    savings: u64,
    pub last_saving: u64,
    delivered_savings: u64,
}

impl<'a, P, D: Dimming> LimitedFlush<'a, P, D> {
    pub fn new(budget: &'a Budget<P>, dimming: &'a D, memory: &'a mut Memory) -> Self {
        Self {
            budget,
            dimming,
            memory,
            sinks: Sinks::new(),
            headroom: None,
            is_second_pass: false,
            savings: 0,
            last_saving: 0,
            delivered_savings: 0,
        }
    }

    /// If `share` is a new one, every chip is staged anew.
    pub fn set_share(&mut self, chips: &mut impl ChipList, share: Share) {
        if core::mem::replace(&mut self.memory.share, share) != share {
            for_each::<dyn Load<D>>(chips, |chip, _| chip.dim_again());
        }
    }
}

impl<C: ChipList, P: Boards, D: Dimming> Staging<C> for LimitedFlush<'_, P, D> {
    fn plan(&mut self, chips: &mut C) -> Result<(), RangeError> {
        let survey = self.budget.survey(chips, self.dimming, self.memory)?;
        let budget = as_draw(self.budget.current);
        let unlimited_draw = || self.budget.unlimited_draw(chips, self.dimming, self.memory);
        let share = survey.share(budget, self.dimming, unlimited_draw);
        self.set_share(chips, share);
        // If the old picture and the new would fit together, any mix of them does.
        if survey.present + survey.demand + survey.rounding > budget {
            self.headroom = Some(budget as i64 - survey.present as i64);
        }
        Ok(())
    }

    fn stage_chip(&mut self, chips: &mut C, index: usize) -> Option<Staged> {
        self.savings += core::mem::take(&mut self.last_saving);
        let chip = chips.view_mut::<dyn Load<D>>(index)?;
        if !(chip.holds_rendered_picture() || self.is_second_pass && !chip.staged().held_back) {
            let board = self.budget.boards.of_chip(index)?;
            let allowance = self.budget.allowance(self.memory.share, index)?;
            let swing =
                chip.stage_within(self.dimming, allowance, self.sinks.on(board), self.headroom);
            if let Some(headroom) = &mut self.headroom {
                *headroom -= swing.rise as i64;
            }
            self.last_saving = swing.fall;
        }
        Some(chip.staged())
    }

    fn savings(&self) -> u64 {
        self.savings
    }

    fn savings_delivered(&mut self, savings: u64) {
        let freed = savings - core::mem::replace(&mut self.delivered_savings, savings);
        if let Some(headroom) = &mut self.headroom {
            *headroom += freed as i64;
        }
    }

    fn chip_failed(&mut self) {
        self.last_saving = 0;
    }

    /// Brighten only if every chip that responds has finished darkening.
    fn begin_second_pass(&mut self, chips: &C) -> bool {
        (self.headroom, self.is_second_pass) = (None, true);
        each::<dyn Sender>(chips).all(|chip| matches!(chip.doubt(), None | Some(State::Absent)))
    }
}
