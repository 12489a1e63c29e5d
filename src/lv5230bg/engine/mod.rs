//! The driver's copy of the chip, and the writes that bring the chip into line with it.
//!
//! A flush is a list of *phases*, called an *order*. Each phase stages some registers, and they
//! are delivered before the next phase begins. So after a failure the staged copy is at most one
//! phase ahead of the chip, and still tells which page is on show.
//!
//! | File | Holds |
//! |---|---|
//! | `flush`, `refresh`, `uncached` | the bursts of a flush, of a refresh, and of a probe or bring-up |
//! | `order` | the orders, and the choice between them |
//! | `flash` | whether an order would show a dot too bright |
//! | `phase/` | the steps that the orders are made of |
//! | `light` | what a set of register values shows |
//! | `burst` | which registers can share a write |
//! | `settle` | what a loss of state does to the animations that play |
//! | `chip` | the copy, and all else that the driver remembers |
//! | `one_shot` | the start bits and interrupt clears |
//! | `slots` | sets of registers |

mod burst;
pub(super) mod chip;
mod flash;
pub(super) mod flush;
pub(super) mod light;
mod one_shot;
pub(super) mod order;
mod phase;
pub(super) mod refresh;
mod settle;
pub(super) mod slots;
pub(super) mod uncached;

pub use one_shot::Animation;
