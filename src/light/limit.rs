//! Where a power limit plugs into a flush, and the flush of a dimmer that has none.

use super::memory::Memory;
use super::render::Rendered;
use super::stage::{Allowance, Dimming, Share};
use crate::RangeError;
use crate::rgb::engine::{ChipList, Staged, Staging, for_each};

/// A limit on what all the chips together may show.
pub trait Limit {
    const IS_SET: bool;

    fn share<D: Dimming>(&self, chips: &impl ChipList, dimming: &D) -> Share;

    /// What the chip at `index` is allowed at that share, or `None` if there is no limit.
    fn allowance(&self, share: Share, index: usize) -> Option<Allowance>;

    fn staging<'a, C: ChipList>(
        &'a self,
        dimming: &'a impl Dimming,
        memory: &'a mut Memory,
    ) -> impl Staging<C>;
}

pub struct NoLimit;

impl Limit for NoLimit {
    const IS_SET: bool = false;

    fn share<D: Dimming>(&self, _: &impl ChipList, _: &D) -> Share {
        Share::Whole
    }

    fn allowance(&self, _: Share, _: usize) -> Option<Allowance> {
        None
    }

    fn staging<'a, C: ChipList>(
        &'a self,
        dimming: &'a impl Dimming,
        memory: &'a mut Memory,
    ) -> impl Staging<C> {
        DimmedFlush { dimming, memory }
    }
}

/// The staging of a dimmer that has no limit.
struct DimmedFlush<'a, D> {
    dimming: &'a D,
    memory: &'a mut Memory,
}

impl<C: ChipList, D: Dimming> Staging<C> for DimmedFlush<'_, D> {
    fn plan(&mut self, chips: &mut C) -> Result<(), RangeError> {
        if self.memory.revalidate() {
            for_each::<dyn Rendered<D>>(chips, |chip, _| chip.forget_dimming());
        }
        Ok(())
    }

    fn stage_chip(&mut self, chips: &mut C, index: usize) -> Option<Staged> {
        let chip = chips.view_mut::<dyn Rendered<D>>(index)?;
        Some(chip.stage_rendered(self.dimming, None))
    }
}
