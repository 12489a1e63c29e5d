//! What sends the RGB chips their registers.

pub mod chip;
pub mod flush;
mod list;
pub mod pass;
pub mod picture;
mod probe;
pub mod safe_order;

pub use list::Chips;
pub(crate) use list::{Facet, Indexed, facet};
pub(crate) use probe::Probe;
