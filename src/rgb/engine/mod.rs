//! The one flush, refresh and probe of the RGB chips. A lone driver is a list of one chip.
//!
//! | File | Holds |
//! |---|---|
//! | `chip`, `tally`, `sender` | one chip's state, and its side of a flush |
//! | `list`, `collections` | lists of chips, of one type or several |
//! | `picture`, `currents` | setting the LEDs and the currents of a whole list |
//! | `pass` | what a flush and a refresh share: marking delivered registers as sent |
//! | `flush`, `refresh`, `probe` | the three things that go on the wire |

mod chip;
mod collections;
mod currents;
mod flush;
mod list;
mod pass;
pub mod picture;
mod probe;
mod refresh;
mod sender;
mod tally;

pub use chip::{Chip, Content, FULL_ON, Rules};
pub use currents::set_currents;
#[cfg(feature = "async")]
pub use flush::flush_async;
pub use flush::{AsWanted, Staging, flush};
pub use list::{ChipList, ChipView, Chips, Indexed, each, for_each};
pub(crate) use list::{chip_view, forward_indexed};
pub use pass::prepare;
pub use probe::probe;
#[cfg(feature = "async")]
pub use probe::probe_async;
#[cfg(feature = "async")]
pub use refresh::refresh_async;
pub use refresh::{refresh, refresh_calls};
pub use sender::{Sender, Staged};
pub use tally::Noted;
