//! The other side of each guess about the datasheets.
//!
//! `list` declares the readings and the chips that each concerns, and `set` holds those of one
//! part. What a reading does is in the code that it changes, in `silicon` and `net`.

mod list;
mod scope;
mod set;

pub use list::Reading;
pub(crate) use set::Readings;
