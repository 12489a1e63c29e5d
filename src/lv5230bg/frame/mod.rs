//! Frame memory: what a dot is, and where the chip keeps it.

mod dot;
pub(super) mod layout;
pub(super) mod memory;
pub(super) mod screen;

pub use dot::Dot;
pub use layout::{DotBits, FrameLayout, LayoutError, Lines, Nibble};
