//! The order of a flush on the three chips whose registers are currents, full-on bits and duties.

use core::marker::PhantomData;

use super::currents::{Colors, CurrentChanges, Trends, colors_in};
use crate::cache::{Cache, Slots, State};
use crate::rgb::color::Color;
use crate::rgb::model::{Model, Order, Outputs, SlotBits, bank};

#[derive(Clone, Copy)]
pub struct FullOnOrder<M> {
    sequence: Sequence,
    pub currents: CurrentChanges,
    chip: PhantomData<M>,
}

/// From the fewest frames to the most. Until a flush completes, its sequence only moves on.
#[derive(Clone, Copy, PartialEq, Eq)]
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

    fn all_sent(&mut self, _: &Cache<M::Image, M::Slots>) {
        self.sequence = Sequence::ByAddress;
        self.currents.all_sent();
    }
}

#[cfg(test)]
mod tests {
    use crate::rgb::Color::{Blue, Green, Red};
    use crate::rgb::CurrentCode;
    use crate::rgb::order::cases::{check, fail};

    const LOW: CurrentCode<31> = CurrentCode::new_const::<0x01>();
    const MIDDLE: CurrentCode<31> = CurrentCode::new_const::<0x10>();
    const HIGH: CurrentCode<31> = CurrentCode::MAX;

    /// Currents are at 00h to 02h, full-on bits at 03h to 05h, and duties from 06h.
    #[test]
    #[rustfmt::skip]
    fn with_currents_apart_from_the_full_on_bits() {
        use crate::lv52511mn::Channel::{G1, R1, R2};
        check::<crate::lv52511mn::Model>(&[
            ("a rising current leads a rising duty",
                |_| (),
                |it| { it.set_current_code(Red, HIGH); it.set_duty(R1, 0x80) },
                "00: 1F, 06: 80"),
            ("a rising current waits for a falling duty",
                |it| it.set_duty(R1, 0xFF),
                |it| { it.set_current_code(Red, HIGH); it.set_duty(R1, 0x08) },
                "06: 08, 00: 1F"),
            ("but not for one of another colour",
                |it| it.set_duty(G1, 0xFF),
                |it| { it.set_current_code(Red, HIGH); it.set_duty(G1, 0x08) },
                "00: 1F, 07: 08"),
            ("a falling current still goes first, when another one waits",
                |it| { it.set_current_code(Green, HIGH); it.set_duty(R1, 0xFF) },
                |it| { it.set_current_code(Red, HIGH); it.set_current_code(Green, LOW); it.set_duty(R1, 0x08) },
                "01: 01, 06: 08, 00: 1F"),
            ("red and blue then fall apart, so that green is not carried along",
                |it| { it.set_current_code(Red, HIGH); it.set_current_code(Blue, HIGH); it.set_duty(G1, 0xFF) },
                |it| { for color in [Red, Green, Blue] { it.set_current_code(color, LOW) } it.set_duty(G1, 0x08) },
                "00: 01, 02: 01, 07: 08, 01: 01"),
            ("an output that leaves full-on gets its new duty first",
                |it| it.set_full_on(R1, true),
                |it| { it.set_full_on(R1, false); it.set_duty(R1, 0x40) },
                "06: 40, 03: 00"),
            ("a rising current waits for the end of full-on",
                |it| it.set_full_on(R1, true),
                |it| { it.set_full_on(R1, false); it.set_current_code(Red, HIGH) },
                "03: 00, 00: 1F"),
            ("with duties first, a rising duty still waits for its falling current",
                |it| { it.set_full_on(R1, true); it.set_current_code(Red, HIGH) },
                |it| { it.set_full_on(R1, false); it.set_duty(R1, 0x40); it.set_duty(R2, 0xFF); it.set_current_code(Red, LOW) },
                "00: 01, 06: 40 00 00 FF, 03: 00"),
            ("a rising current waits for a duty whose write failed",
                |it| it.set_duty(R1, 0xFF),
                |it| { it.set_duty(R1, 0x08); fail(it); it.set_current_code(Red, HIGH) },
                "06: 08, 00: 1F"),
            ("a current that may be higher or lower goes to the lower first",
                |it| { it.set_current_code(Red, LOW); it.set_duty(R1, 0xFF) },
                |it| { it.set_current_code(Red, HIGH); it.set_duty(R1, 0x08); fail(it); it.set_current_code(Red, MIDDLE) },
                "00: 01, 06: 08, 00: 10"),
        ]);
    }

    /// 01h has the red current in bits 4 to 0 and its full-on bits above. Duties are from 04h.
    #[test]
    #[rustfmt::skip]
    fn with_currents_and_full_on_bits_in_one_register() {
        use crate::lv5237ja::Channel::R1;
        check::<crate::lv5237ja::Model>(&[
            ("full-on ends in the same write as its current rises",
                |it| it.set_full_on(R1, true),
                |it| { it.set_full_on(R1, false); it.set_current_code(Red, HIGH) },
                "01: 1F"),
            ("a current that is sent again does not bring full-on back",
                |it| { it.set_full_on(R1, true); it.set_current_code(Red, LOW) },
                |it| { it.set_full_on(R1, false); it.set_current_code(Red, HIGH); fail(it); it.set_current_code(Red, MIDDLE) },
                "01: 01, 01: 10"),
        ]);
    }
}
