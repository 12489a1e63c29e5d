//! Frame memory: what a dot is, and where the chip keeps it.
//!
//! A point goes through `screen` to a column and a row, through `page_map` to a slot of the cache,
//! and through `memory` to the address that the user's `layout` gives it.

mod dot;
pub(super) mod layout;
pub(super) mod memory;
pub(super) mod page_map;
pub(super) mod screen;

pub use dot::Dot;
pub use layout::{DotBits, FrameLayout, LayoutError, Lines, Nibble};
