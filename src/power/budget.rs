//! A budget, and how much of a picture fits it.

use super::boards::{Boards, check_length, with_boards};
use super::load::Load;
use super::sinks::Sinks;
use super::survey::Survey;
use crate::light::{Dimming, Memory, Share};
use crate::rgb::engine::{ChipList, FULL_ON, for_each};
use crate::{Microamps, RangeError};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Budget<P> {
    pub boards: P,
    pub current: Microamps,
}

/// A current in 256ths of a µA, as all draws are.
pub fn as_draw(current: Microamps) -> u64 {
    u64::from(current.0) * u64::from(FULL_ON)
}

impl<P: Boards> Budget<P> {
    /// Works out only the chips that have changed since the last survey.
    pub fn survey<C: ChipList, D: Dimming>(
        &self,
        chips: &mut C,
        dimming: &D,
        memory: &mut Memory,
    ) -> Result<Survey, RangeError> {
        check_length(&self.boards, chips)?;
        if memory.revalidate() {
            for_each::<dyn Load<D>>(chips, |chip, _| chip.forget_dimming());
            memory.rounding = self.rounding::<D>(chips);
        }
        let mut survey = Survey {
            rounding: memory.rounding,
            ..Survey::default()
        };
        let (mut sinks, mut index) = (Sinks::new(), 0);
        while let Some(chip) = chips.view_mut::<dyn Load<D>>(index) {
            let Some(board) = self.boards.of_chip(index) else {
                break;
            };
            if chip.survey(dimming, sinks.on(board), &mut survey) {
                memory.unlimited_draw = None;
            }
            index += 1;
        }
        Ok(survey)
    }

    /// Trusts no tally, and leaves out the present draw.
    pub fn survey_afresh<D: Dimming>(&self, chips: &impl ChipList, dimming: &D) -> Survey {
        Survey {
            present: 0,
            demand: self.sum::<D>(chips, |chip, sinks| chip.demand(dimming, sinks)),
            rounding: self.rounding::<D>(chips),
        }
    }

    /// What the dimmer's own picture draws. A survey must come first.
    pub fn unlimited_draw<D: Dimming>(
        &self,
        chips: &impl ChipList,
        dimming: &D,
        memory: &mut Memory,
    ) -> u64 {
        let was_whole = memory.share == Share::Whole;
        let work_out = || self.work_out_unlimited_draw(chips, dimming, was_whole);
        *memory.unlimited_draw.get_or_insert_with(work_out)
    }

    /// `was_whole` is as for [`Load::unlimited_draw`].
    pub fn work_out_unlimited_draw<D: Dimming>(
        &self,
        chips: &impl ChipList,
        dimming: &D,
        was_whole: bool,
    ) -> u64 {
        self.sum::<D>(chips, |chip, sinks| {
            chip.unlimited_draw(dimming, sinks, was_whole)
        })
    }

    /// The most that a dimmer's rounding of each duty to the nearest can add to a demand.
    fn rounding<D: Dimming>(&self, chips: &impl ChipList) -> u64 {
        if !D::IS_DIMMER {
            return 0;
        }
        let highest = self.sum::<D>(chips, |chip, sinks| chip.highest_draw(sinks));
        highest.div_ceil(2 * u64::from(FULL_ON))
    }

    #[inline(always)]
    fn sum<D: Dimming>(
        &self,
        chips: &impl ChipList,
        figure: impl Fn(&dyn Load<D>, &mut Sinks<'_>) -> u64,
    ) -> u64 {
        let mut sinks = Sinks::new();
        let chips = with_boards::<dyn Load<D>, _, _>(chips, &self.boards);
        chips
            .map(|(chip, board)| figure(chip, sinks.on(board)))
            .sum()
    }
}
