//! What the engine asks of a chip's rules for the order of a flush.
//!
//! There is one rule: what darkens goes first, then changes of mode, then what brightens. So no
//! output is ever brighter than it both was and will be. Each chip departs from its plain order,
//! which takes the fewest frames, only where that order would break the rule.

use core::fmt::Debug;
use core::ops::{BitAndAssign, Range};

use crate::bus::Cost;
use crate::cache::{Cache, Content, Image, Slots};

/// A set of an RGB chip's slots, which a chain of mixed chips can hold as a `u64`.
pub trait Mask: Slots + Send + Sync + BitAndAssign + Into<u64> {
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

impl Mask for u32 {
    fn from_wide(slots: u64) -> Self {
        slots as Self
    }
}

impl Mask for u64 {
    fn from_wide(slots: u64) -> Self {
        slots
    }
}

pub type CacheOf<O> = Cache<<O as Order>::Image, <O as Order>::Slots>;

/// A burst, and the slots that are left to send after it.
pub struct Step<'a, S> {
    pub register: u8,
    pub data: &'a [u8],
    pub unsent: S,
}

/// Whether an unsent register may hold an older value than the staged one. The chip's `State` cannot
/// tell, since a chip that may have been reset has every register unsent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum History {
    /// No: nothing was staged since the chip last held the whole staged copy.
    Settled,
    /// Yes: a flush has not finished.
    Unfinished,
    /// No flush has ever finished, so there are no earlier values to order the next against.
    None,
}

impl History {
    /// Those of the `unsent` slots in which the chip may hold an older value.
    pub fn in_doubt<S: Slots>(self, unsent: S) -> S {
        if self == Self::Settled {
            S::NONE
        } else {
            unsent
        }
    }
}

/// A chip's rules, and what they have to remember until a flush is delivered.
///
/// The *due* slots are those of the unsent ones that may go out next. A burst may also rewrite
/// any slot that lies between two due slots.
pub trait Order: Copy + Debug + Send + Sync + 'static {
    type Image: Image;
    type Slots: Mask;

    const NEW: Self;

    /// The due slots in a first flush, and in any flush that changes only duties.
    fn plainly_due(unsent: Self::Slots) -> Self::Slots;

    /// Chooses the order in which the chip will get from its staged copy to `image`.
    ///
    /// Where no order is safe, this lowers a current in `image` and returns true. The rest then
    /// takes a second pass.
    fn choose(
        &mut self,
        cache: &mut CacheOf<Self>,
        image: &mut Self::Image,
        content: Content,
        history: History,
    ) -> bool;

    /// The due slots in the order that was chosen.
    fn due(&self, unsent: Self::Slots) -> Self::Slots;

    /// The chip holds all that was staged, so the order that was chosen can be forgotten.
    fn all_sent(&mut self);

    /// The first register and the values of a burst. Slots past the image are the chip's own.
    fn burst<'a>(&'a self, staged: &'a [u8], slots: Range<u8>) -> Option<(u8, &'a [u8])> {
        Some((
            slots.start,
            staged.get(slots.start.into()..slots.end.into())?,
        ))
    }

    /// Takes a typed write to any register, and returns the planner that the chip needs from now
    /// on if that is not the usual one.
    fn write_register(
        &mut self,
        wanted: &mut [u8],
        register: u8,
        value: u8,
    ) -> Option<&'static Planner<Self>> {
        *wanted.get_mut(usize::from(register))? = value;
        None
    }

    /// The slot that a typed read of `register` comes from.
    fn slot_to_read(register: u8) -> u8 {
        register
    }
}

/// The code that goes beyond the plain order.
///
/// A chip points to it only once a setter has made it necessary. So a program that changes only
/// duties after its first flush does not link it, which saves 552 B or more on a Cortex-M0.
#[derive(Debug)]
pub struct Planner<O: Order> {
    /// Stages what is wanted.
    pub stage: fn(&mut O, &mut CacheOf<O>, History),
    pub due: fn(&O, O::Slots) -> O::Slots,
    /// Takes over the choice of bursts, for a chip that has registers outside its image.
    pub own_bursts: Option<NextStep<O, O::Slots>>,
}

type NextStep<O, S> = for<'a> fn(&'a mut O, &'a mut CacheOf<O>, S, Cost) -> Option<Step<'a, S>>;

impl<O: Order> Planner<O> {
    pub const SAFE_ORDER: Self = Self {
        stage: |order, cache, history| {
            let mut image = *cache.wanted();
            Self::stage_image(order, cache, &mut image, Content::AsWanted, history);
        },
        due: O::due,
        own_bursts: None,
    };

    pub fn stage_image(
        order: &mut O,
        cache: &mut CacheOf<O>,
        image: &mut O::Image,
        content: Content,
        history: History,
    ) {
        let held_back = order.choose(cache, image, content, history);
        cache.stage_image(image, if held_back { Content::Partial } else { content });
    }
}
