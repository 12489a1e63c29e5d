//! The order of a flush on the three chips whose registers are currents, full-on bits and duties.

use core::marker::PhantomData;

use super::currents::{Colors, CurrentChanges, Trends, colors_in};
use crate::cache::{Cache, Slots, State};
use crate::rgb::color::Color;
use crate::rgb::model::{Model, Order, Outputs, SlotBits, bank};

#[derive(Clone, Copy, Debug)]
pub struct FullOnOrder<M> {
    sequence: Sequence,
    pub currents: CurrentChanges,
    chip: PhantomData<M>,
}

/// From the fewest frames to the most. Until a flush completes, its sequence only moves on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sequence {
    /// Currents, full-on bits, duties.
    ByAddress,
    /// Duties, currents, full-on bits: an output that leaves full-on does not show its old duty.
    DutiesFirst,
    /// Falling currents, duties, full-on bits, rising currents. This one is always safe.
    RisingCurrentsLast,
}

/// The outputs of these colours.
fn banks(colors: Colors) -> Outputs {
    bank(Color::Red) * Outputs::from(colors)
}

impl<M: Model> FullOnOrder<M> {
    const FIRST_FULL_ON: u8 = M::FIRST_DUTY - 3;
    const END: u8 = M::FIRST_DUTY + M::CHANNELS.len() as u8;
    /// Where one register holds both, a current cannot get ahead of a full-on bit.
    const CURRENTS_ARE_APART: bool = Self::FIRST_FULL_ON != M::FIRST_CURRENT;

    /// Whether one of `outputs` has a higher duty in `a` than in `b`, or has it in `doubtful`.
    #[inline(never)]
    fn any_higher(a: &M::Image, b: &M::Image, outputs: Outputs, doubtful: M::Slots) -> bool {
        if (doubtful.into() as u32 >> M::FIRST_DUTY) & outputs != 0 {
            return true;
        }
        // Colour by colour, since `outputs` mostly lacks whole colours.
        for first in 0..3 {
            let mut slot = usize::from(M::FIRST_DUTY) + first;
            let mut rest = outputs >> first & bank(Color::Red);
            while let (1.., Some(a), Some(b)) = (rest, a.as_ref().get(slot), b.as_ref().get(slot)) {
                if rest & 1 != 0 && a > b {
                    return true;
                }
                (rest, slot) = (rest >> 3, slot + 3);
            }
        }
        false
    }
}

impl<M: Model> Order for FullOnOrder<M> {
    type Image = M::Image;
    type Slots = M::Slots;

    const NEW: Self = Self {
        sequence: Sequence::ByAddress,
        currents: CurrentChanges::NONE,
        chip: PhantomData,
    };

    fn plainly_due(unsent: M::Slots) -> M::Slots {
        unsent
    }

    fn choose(
        &mut self,
        cache: &mut Cache<M::Image, M::Slots>,
        new: &mut M::Image,
        _: bool,
    ) -> bool {
        let (old, unsent, doubtful) = (cache.staged(), cache.unsent(), cache.doubtful());
        // Duties alone are safe in any order, and a plain retry keeps the order that it had.
        let compared = if unsent.within(0..M::FIRST_DUTY) != M::Slots::NONE {
            Self::END
        } else {
            M::FIRST_DUTY
        };
        if new.as_ref().get(..compared.into()) == old.as_ref().get(..compared.into()) {
            return false;
        }

        let Trends { rising, held_back } = self.currents.track::<M>(cache, new.as_mut());
        let (rising, falling) = (banks(rising), banks(self.currents.falling()));
        let switch_in_doubt = banks(colors_in(doubtful, Self::FIRST_FULL_ON));
        let was_on = M::switches(old.as_ref()).full_on;
        let will_be_on = M::switches(new.as_ref()).full_on;
        // A chip that may have been reset has every register unsent, changed or not.
        let switch_failed = if cache.state() == State::Known {
            switch_in_doubt
        } else {
            0
        };
        let ending = (was_on | switch_failed) & !will_be_on;

        // By address, an output that leaves full-on would show its old duty before its new one.
        let duties_first = self.sequence == Sequence::DutiesFirst
            || ending != 0
                && (Self::any_higher(old, new, ending, unsent)
                    || Self::any_higher(new, old, ending, unsent));
        // Raising a current before an output of its colour gets darker would show a glitch.
        let rises_too_soon = rising != 0
            && (Self::CURRENTS_ARE_APART && rising & (ending | switch_in_doubt) != 0
                || Self::any_higher(old, new, rising & !will_be_on, doubtful));
        // So would raising a duty before its current falls.
        let falls_too_late = duties_first
            && (falling & switch_in_doubt != 0
                || Self::any_higher(new, old, falling & !was_on, doubtful));

        if rises_too_soon || falls_too_late {
            self.sequence = Sequence::RisingCurrentsLast;
        } else if duties_first && self.sequence == Sequence::ByAddress {
            self.sequence = Sequence::DutiesFirst;
        }
        held_back
    }

    fn due(&self, unsent: M::Slots) -> M::Slots {
        let duties = unsent.within(M::FIRST_DUTY..Self::END);
        let full_on = unsent.within(Self::FIRST_FULL_ON..M::FIRST_DUTY);
        match self.sequence {
            Sequence::ByAddress => unsent,
            Sequence::DutiesFirst => duties.or(unsent),
            Sequence::RisingCurrentsLast => self
                .currents
                .due::<M>(unsent)
                .or(duties)
                .or(full_on)
                .or(unsent),
        }
    }

    fn all_sent(&mut self) {
        self.sequence = Sequence::ByAddress;
        self.currents.all_sent();
    }
}
