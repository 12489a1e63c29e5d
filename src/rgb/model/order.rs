//! What the engine asks of a chip's rules for the order of a flush.
//!
//! A *glitch* is an output that is brighter for a moment than both before and after the flush. To
//! avoid one, what darkens goes first, then changes of mode, then what brightens. Each chip keeps
//! its plain order, which takes the fewest frames, wherever that order shows no glitch.

use core::ops::{BitAndAssign, Range};

use crate::cache::{Cache, Image, Slots};

/// A set of an RGB chip's slots in one integer, which a chain of mixed chips can hold as a `u64`.
pub trait SlotBits: Slots + Send + Sync + BitAndAssign + Into<u64> {
    fn from_wide(slots: u64) -> Self;

    /// The members in `slots`, which must end below 64.
    #[inline(always)]
    fn within(mut self, slots: Range<u8>) -> Self {
        self &= Self::from_wide((1 << slots.end) - (1 << slots.start));
        self
    }

    /// This set, or `others` if it is empty.
    #[inline(always)]
    fn or(self, others: Self) -> Self {
        if self == Self::NONE { others } else { self }
    }
}

impl SlotBits for u32 {
    fn from_wide(slots: u64) -> Self {
        slots as Self
    }
}

impl SlotBits for u64 {
    fn from_wide(slots: u64) -> Self {
        slots
    }
}

pub type CacheOf<O> = Cache<<O as Order>::Image, <O as Order>::Slots>;

/// A chip's rules, and what they have to remember until a flush is delivered.
///
/// The *due* slots are those of the unsent ones that may go out next. A burst may also rewrite
/// any slot that lies between two due slots.
pub trait Order: Copy + Send + Sync + 'static {
    type Image: Image;
    type Slots: SlotBits;

    const NEW: Self;

    /// The due slots in a first flush, and in any flush that changes only duties.
    fn plainly_due(unsent: Self::Slots) -> Self::Slots;

    /// Comes before [`choose`](Self::choose) if its image is the work of a dimmer or a power limit.
    fn note_dimmed(&mut self) {}

    /// Comes before `choose` if its image is a steady dimmer's, which may change a current under an
    /// output that fades.
    fn note_steady(&mut self) {}

    /// Chooses the order in which the chip will get from its staged copy to `image`. `is_whole` is
    /// false if a power limit has left what brightens to a second pass.
    ///
    /// Where no order is safe, this lowers a current in `image` and returns true. The rest then
    /// takes a second pass.
    fn choose(
        &mut self,
        cache: &mut CacheOf<Self>,
        image: &mut Self::Image,
        is_whole: bool,
    ) -> bool;

    /// The due slots in the order that was chosen.
    fn due(&self, unsent: Self::Slots) -> Self::Slots;

    /// The chip holds all that was staged, so the order that was chosen can be forgotten.
    fn all_sent(&mut self, cache: &CacheOf<Self>);

    /// The first register and the values of a burst. Slots past the image are the chip's own.
    fn burst<'a>(&'a self, staged: &'a [u8], slots: Range<u8>) -> Option<(u8, &'a [u8])> {
        Some((
            slots.start,
            staged.get(slots.start.into()..slots.end.into())?,
        ))
    }
}
