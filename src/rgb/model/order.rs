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

    fn any_in(self, slots: &Range<u8>) -> bool {
        let mut others = self;
        others.remove(slots.clone());
        others != self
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

/// The slots of a burst, and those that are left to send after it.
pub type Step<O> = (Range<u8>, <O as Order>::Slots);

/// A chip's rules, and what they have to remember until a flush is delivered.
///
/// A *window* is a run of slots from which the next burst may come. Any slot in it may be written.
pub trait Order: Clone + Debug + Send + Sync + 'static {
    type Image: Image;
    type Slots: Mask;

    const NEW: Self;

    /// The window for a first flush, and for any flush that changes only duties.
    fn plain_window(unsent: Self::Slots) -> Range<u8>;

    /// Chooses the order in which the chip will get from its staged copy to `image`.
    ///
    /// Where no order is safe, this lowers a current in `image` and returns true. The rest then
    /// takes a second pass.
    fn choose(
        &mut self,
        cache: &mut CacheOf<Self>,
        image: &mut Self::Image,
        content: Content,
    ) -> bool;

    /// The window in the order that was chosen.
    fn window(&self, unsent: Self::Slots) -> Range<u8>;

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
    pub stage: fn(&mut O, &mut CacheOf<O>),
    pub window: fn(&O, O::Slots) -> Range<u8>,
    /// Offers a burst of the chip's own making, ahead of the next window.
    pub shortcut: Shortcut<O>,
}

type Shortcut<O> = fn(&mut O, &mut CacheOf<O>, <O as Order>::Slots, Cost) -> Option<Step<O>>;

impl<O: Order> Planner<O> {
    pub const SAFE_ORDER: Self = Self {
        stage: |order, cache| {
            let mut image = *cache.wanted();
            Self::stage_image(order, cache, &mut image, Content::AsWanted);
        },
        window: O::window,
        shortcut: |_, _, _, _| None,
    };

    pub fn stage_image(
        order: &mut O,
        cache: &mut CacheOf<O>,
        image: &mut O::Image,
        content: Content,
    ) {
        let held_back = order.choose(cache, image, content);
        cache.stage_image(image, if held_back { Content::Partial } else { content });
    }
}
