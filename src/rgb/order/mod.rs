//! The rules of order that several chips share. `model::Order` says what they are for.

#[cfg(test)]
pub mod cases;
mod currents;
mod full_on_chips;

pub use currents::{CurrentChanges, Trends};
pub use full_on_chips::FullOnOrder;
