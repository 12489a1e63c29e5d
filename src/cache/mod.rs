//! The driver's copy of registers that cannot be read back.
//!
//! A flush has two steps. *Staging* copies what is wanted into the staged copy, and marks the
//! differences as unsent. *Sending* plans bursts of staged values, and counts a register as sent
//! only once the bus has delivered it. So no failure, at any point, loses a write.
//!
//! A *slot* is a register's index in the copy. For most registers that is its address.
//!
//! | File | Holds |
//! |---|---|
//! | `registers` | the two copies, and which slots are unsent or doubtful |
//! | `state` | what the chip may hold in those slots |
//! | `slots` | sets of slots |
//! | `plan` | the cheapest bursts that carry a set of slots |
//! | `position` | how far a flush or a refresh has got |

mod plan;
mod position;
mod registers;
mod slots;
mod state;

pub(crate) use plan::{next_burst, total_clocks};
pub(crate) use position::Position;
pub(crate) use registers::{Cache, Image};
pub(crate) use slots::Slots;
pub(crate) use state::State;
