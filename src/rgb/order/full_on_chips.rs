//! The order of a flush on the three chips whose registers are currents, full-on bits and duties.

use core::cmp::Ordering::{self, Greater, Less};
use core::marker::PhantomData;

use super::currents::{CurrentChanges, Trend};
use crate::cache::{Cache, Slots, State};
use crate::rgb::color::Color;
use crate::rgb::model::{Model, Order, SlotBits, duty_slot};

#[derive(Clone, Copy, Debug)]
pub struct FullOnOrder<M> {
    sequence: Sequence,
    pub currents: CurrentChanges,
    chip: PhantomData<M>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sequence {
    /// Currents, full-on bits, duties.
    ByAddress,
    /// Duties, currents, full-on bits: an output that leaves full-on does not show its old duty.
    DutiesFirst,
    /// Falling currents, duties, full-on bits, rising currents. This one is always safe.
    RisingCurrentsLast,
}

/// What would go wrong in each of the two cheaper sequences.
#[derive(Default)]
struct Hazards {
    by_address_shows_old_duty: bool,
    by_address_flashes: bool,
    duties_first_flashes: bool,
}

impl<M: Model> FullOnOrder<M> {
    const FIRST_FULL_ON: u8 = M::FIRST_DUTY - 3;
    const END: u8 = M::FIRST_DUTY + M::CHANNELS.len() as u8;

    fn find_hazards(
        hazards: &mut Hazards,
        cache: &Cache<M::Image, M::Slots>,
        image: &[u8],
        color: Color,
        trend: Trend,
        in_doubt: M::Slots,
    ) {
        let (staged, unsent) = (cache.staged().as_ref(), cache.unsent());
        let was_on = M::switches(staged, color).full_on;
        let will_be_on = M::switches(image, color).full_on;
        let switch_in_doubt = in_doubt.contains(Self::FIRST_FULL_ON + color as u8);
        // In the other states every register is unsent, so being unsent is no sign of a change.
        let switch_failed = switch_in_doubt && cache.state() == State::Known;
        let ending = if switch_failed { u8::MAX } else { was_on } & !will_be_on;
        // Whether the new duty of one of `leds` may differ from its old one in the given direction.
        let any_duty = |mut leds: u8, way: Ordering, in_doubt: M::Slots| {
            let mut slot = duty_slot::<M>(0, color);
            while let (1.., Some(old), Some(new)) = (leds, staged.get(slot), image.get(slot)) {
                if leds & 1 != 0 && (new.cmp(old) == way || in_doubt.contains(slot as u8)) {
                    return true;
                }
                (leds, slot) = (leds >> 1, slot + 3);
            }
            false
        };

        hazards.by_address_shows_old_duty |=
            any_duty(ending, Less, unsent) || any_duty(ending, Greater, unsent);
        match trend {
            Trend::Steady => {}
            Trend::Falls => {
                hazards.duties_first_flashes |=
                    switch_in_doubt || any_duty(!was_on, Greater, in_doubt);
            }
            Trend::Rises => {
                // Where one register holds both, the current cannot get ahead of a full-on bit.
                let ends_late =
                    Self::FIRST_FULL_ON != M::FIRST_CURRENT && (ending != 0 || switch_in_doubt);
                hazards.by_address_flashes |= ends_late || any_duty(!will_be_on, Less, in_doubt);
                hazards.duties_first_flashes |= ends_late;
            }
        }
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
        image: &mut M::Image,
        _: bool,
    ) -> bool {
        let (image, staged) = (image.as_mut(), cache.staged().as_ref());
        // Duties alone are safe in any order, and a plain retry keeps the order that it had.
        let compared = if cache.unsent().within(0..M::FIRST_DUTY) != M::Slots::NONE {
            Self::END
        } else {
            M::FIRST_DUTY
        };
        if image.get(..compared.into()) == staged.get(..compared.into()) {
            return false;
        }

        let (mut hazards, mut held_back) = (Hazards::default(), false);
        for &color in &Color::ALL {
            let trend = self
                .currents
                .track::<M>(cache, image, color, &mut held_back);
            if !hazards.by_address_flashes {
                Self::find_hazards(&mut hazards, cache, image, color, trend, cache.doubtful());
            }
        }
        let duties_first =
            hazards.by_address_shows_old_duty || self.sequence == Sequence::DutiesFirst;
        if hazards.by_address_flashes || duties_first && hazards.duties_first_flashes {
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
        self.currents = CurrentChanges::NONE;
    }
}
