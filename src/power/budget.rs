//! A budget, and how much of a picture fits it.

use super::boards::{Boards, check_length, with_boards};
use super::flush::LimitedFlush;
use super::load::Load;
use super::sinks::Sinks;
use crate::light::{Allowance, Dimming, Limit, Memory, Scale, Share};
use crate::rgb::engine::{ChipList, FULL_ON, Staging};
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

/// The draws of a list of chips, before a flush.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    /// The most that they can be drawing now.
    pub present: u64,
    /// The most that their next picture can draw, before any limit.
    pub demand: u64,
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
        memory.revalidate(chips);
        let mut sinks = Sinks::new();
        let (mut survey, mut index) = (Survey::default(), 0);
        while let Some((chip, board)) =
            (chips.view_mut::<dyn Load<D>>(index)).zip(self.boards.of_chip(index))
        {
            let (present, demand) = chip.survey(dimming, sinks.on(board));
            survey.present += present;
            survey.demand += demand;
            index += 1;
        }
        Ok(survey)
    }

    pub fn chip_allowance(&self, share: Share, index: usize) -> Allowance {
        let steps_work = self.boards.of_chip(index).is_some_and(|it| it.steps_work());
        Allowance { share, steps_work }
    }
}

impl<P: Boards> Limit for Budget<P> {
    const IS_SET: bool = true;

    fn share(&self, chips: &impl ChipList, dimming: &impl Dimming) -> Share {
        fn demand<D: Dimming>(chips: &impl ChipList, boards: &impl Boards, dimming: &D) -> u64 {
            with_boards::<dyn Load<D>, _, _>(chips, boards)
                .map(|(chip, board)| chip.demand(dimming, Sinks::new().on(board)))
                .sum()
        }
        Share::Part(Scale::ratio(
            as_draw(self.current),
            demand(chips, &self.boards, dimming),
        ))
    }

    fn allowance(&self, share: Share, index: usize) -> Option<Allowance> {
        Some(self.chip_allowance(share, index))
    }

    fn staging<'a, C: ChipList>(
        &'a self,
        dimming: &'a impl Dimming,
        memory: &'a mut Memory,
    ) -> impl Staging<C> {
        LimitedFlush::new(self, dimming, memory)
    }
}
