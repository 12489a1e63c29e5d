//! Which way each colour's current is going.
//!
//! A current that falls is safe to send before any duty, and one that rises is safe after all of
//! them. After a failed write the chip may hold any code that was staged since, so the direction
//! is judged against all of those.

use crate::cache::{Cache, State};
use crate::rgb::color::Color;
use crate::rgb::current_code::Code;
use crate::rgb::model::{Model, SlotBits};

/// A set of colours: bit 0 is red, bit 1 green and bit 2 blue.
pub type Colors = u8;

const ALL_COLORS: Colors = 0b111;

/// The colours that have a member in `slots`, of three registers for red, green and blue.
#[inline(always)]
pub fn colors_in(slots: impl SlotBits, red_slot: u8) -> Colors {
    (slots.into() as u32 >> red_slot) as u8 & ALL_COLORS
}

#[derive(Clone, Copy)]
pub struct CurrentChanges {
    /// The value of each colour's register with the lowest code that the chip may hold.
    lowest: [u8; 3],
    /// Two sets of colours, in one byte to save RAM. Bits 0–2: the chip may hold a higher code than
    /// is staged. Bits 3–5: `lowest` is valid, as no flush has completed since it was noted.
    flags: u8,
}

/// What the next write of the currents may do.
#[derive(Default)]
pub struct Trends {
    pub rising: Colors,
    /// Whether a current was left for a second pass.
    pub held_back: bool,
}

impl CurrentChanges {
    pub const NONE: Self = Self {
        lowest: [0; 3],
        flags: 0,
    };

    /// The chip holds the staged currents.
    pub fn all_sent(&mut self) {
        self.flags = 0;
    }

    /// Notes that `image` is about to be staged.
    ///
    /// If the chip may hold a lower code for a colour and may hold a higher one, neither order is
    /// safe. This then puts the lowest back into `image`, and holds the new one back.
    #[inline(always)]
    pub fn track<M: Model>(
        &mut self,
        cache: &Cache<M::Image, M::Slots>,
        image: &mut [u8],
    ) -> Trends {
        let mut trends = Trends::default();
        let first = usize::from(M::FIRST_CURRENT);
        let old = cache
            .staged()
            .as_ref()
            .get(first..)
            .and_then(<[u8]>::first_chunk::<3>);
        let new = image
            .get_mut(first..)
            .and_then(<[u8]>::first_chunk_mut::<3>);
        // Nothing that this driver staged can have reached a chip that is new or was never there.
        let is_first =
            cache.was_never_sent() && matches!(cache.state(), State::New | State::Absent);
        let (Some(old), Some(new), false) = (old, new, is_first) else {
            return trends;
        };

        let code = |register: u8| register & M::CurrentCode::HIGHEST;
        let undelivered = colors_in(cache.unsent(), M::FIRST_CURRENT) & self.flags >> 3;
        let (mut falling, mut color) = (self.flags & undelivered, 1);
        for ((&old, new), lowest) in old.iter().zip(new).zip(&mut self.lowest) {
            if undelivered & color == 0 || code(old) <= code(*lowest) {
                *lowest = old;
            }
            if code(*new) < code(old) {
                falling |= color;
            }
            if code(*new) <= code(*lowest) {
                *lowest = *new;
            } else if falling & color == 0 {
                trends.rising |= color;
            } else {
                // Full-on bits that share the register must not come back with the old code.
                let shares_full_on = M::FIRST_CURRENT + 3 == M::FIRST_DUTY;
                let allowed = if shares_full_on {
                    *new | code(u8::MAX)
                } else {
                    u8::MAX
                };
                (*new, trends.held_back) = (*lowest & allowed, true);
            }
            color <<= 1;
        }
        self.flags = ALL_COLORS << 3 | falling;
        trends
    }

    /// The colours of which the chip may hold a higher code than is staged.
    pub fn falling(&self) -> Colors {
        self.flags & ALL_COLORS
    }

    pub fn is_falling(&self, color: Color) -> bool {
        self.falling() >> color as u8 & 1 != 0
    }

    /// The first falling current that is still to be sent, and any that follows it with no gap.
    pub fn due<M: Model>(&self, unsent: M::Slots) -> M::Slots {
        let falling = colors_in(unsent, M::FIRST_CURRENT) & self.flags;
        // A burst from red to blue would carry green along.
        let due = if falling == 0b101 { 0b001 } else { falling };
        M::Slots::from_wide((u32::from(due) << M::FIRST_CURRENT).into())
    }
}
