//! Which way each colour's current is going.
//!
//! A current that falls is safe to send before any duty, and one that rises is safe after all of
//! them. After a failed write the chip may hold any code that was staged since, so the direction
//! is judged against all of those.

use crate::cache::{Cache, Slots, State};
use crate::rgb::color::Color;
use crate::rgb::current_code::Code;
use crate::rgb::model::{Model, SlotBits};

#[derive(Clone, Copy, Debug)]
pub struct CurrentChanges {
    /// For each colour that was tracked, the value of its register with the lowest code that the chip
    /// may hold.
    lowest: [u8; 3],
    /// Bits 0 to 2 are the colours of which the chip may hold a higher code than is staged. Bits 3
    /// to 5 are those that have a `lowest`.
    flags: u8,
}

/// What the next write of a current may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    Steady,
    Falls,
    Rises,
}

impl CurrentChanges {
    pub const NONE: Self = Self {
        lowest: [0; 3],
        flags: 0,
    };

    /// Notes that `image` is about to be staged.
    ///
    /// If the chip may hold a lower code for `color` and may hold a higher one, neither order is
    /// safe. This then puts the lowest back into `image`, and sets `held_back`.
    pub fn track<M: Model>(
        &mut self,
        cache: &Cache<M::Image, M::Slots>,
        image: &mut [u8],
        color: Color,
        held_back: &mut bool,
    ) -> Trend {
        // Nothing that this driver staged can have reached the chip.
        if cache.was_never_sent() && matches!(cache.state(), State::New | State::Absent) {
            return Trend::Steady;
        }
        let slot = M::FIRST_CURRENT + color as u8;
        let (falling, tracked) = (1 << color as u8, 8 << color as u8);
        let lowest = color.pick_mut(&mut self.lowest);
        if self.flags & tracked == 0 || !cache.unsent().contains(slot) {
            *lowest = u8::MAX;
            self.flags = self.flags & !falling | tracked;
        }
        let old = cache.staged().as_ref().get(usize::from(slot));
        let Some((&old, new)) = old.zip(image.get_mut(usize::from(slot))) else {
            return Trend::Steady;
        };
        let code = |register: u8| register & M::CurrentCode::HIGHEST;
        for register in [old, *new] {
            if code(register) <= code(*lowest) {
                *lowest = register;
            }
        }
        if code(*new) < code(old) {
            self.flags |= falling;
        }
        match (self.flags & falling != 0, code(*lowest) < code(*new)) {
            (false, false) => Trend::Steady,
            (false, true) => Trend::Rises,
            (true, false) => Trend::Falls,
            (true, true) => {
                // Full-on bits that share the register must not come back with the old code.
                let shares_full_on = M::FIRST_CURRENT + 3 == M::FIRST_DUTY;
                let allowed = if shares_full_on {
                    *new | code(u8::MAX)
                } else {
                    u8::MAX
                };
                (*new, *held_back) = (*lowest & allowed, true);
                Trend::Falls
            }
        }
    }

    pub fn is_falling(&self, color: Color) -> bool {
        self.flags >> color as u8 & 1 != 0
    }

    /// The first falling current that is still to be sent, and any that follows it with no gap.
    pub fn due<M: Model>(&self, unsent: M::Slots) -> M::Slots {
        let falling = (unsent.into() as u32 >> M::FIRST_CURRENT) as u8 & self.flags & 0b111;
        // A burst from red to blue would carry green along.
        let due = if falling == 0b101 { 0b001 } else { falling };
        M::Slots::from_wide((u32::from(due) << M::FIRST_CURRENT).into())
    }
}
