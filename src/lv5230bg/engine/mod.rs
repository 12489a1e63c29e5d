//! The driver's copy of the chip, and the writes that bring the chip into line with it.

pub(super) mod chip;
pub(super) mod flush;
mod one_shot;
mod order;
pub(super) mod refresh;
mod slots;
pub(super) mod uncached;

pub use one_shot::Animation;
