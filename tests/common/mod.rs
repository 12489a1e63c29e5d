//! What the test binaries share.
//!
//! | File | Job |
//! |---|---|
//! | `bench` | simulated wires, and the chips on them |
//! | `attempt` | a call that may meet a fault, or be dropped |
//! | `log` | the calls and the frames of a program |
//! | `search` | running seeded programs, and shortening one that fails |
//! | `digest` | that those programs send the same bytes as ever |
//! | `inventory` | that they leave out no public call |
//!
//! A binary includes this folder by `#[path]` in its own `main.rs`. `.ci/released` follows a
//! `#[path]` there, but not one in a file that was itself included so.
#![allow(dead_code, unused_imports, unused_macros, reason = "each uses a part")]

#[macro_use]
mod attempt;
mod bench;
pub mod digest;
pub mod inventory;
#[macro_use]
mod log;
pub mod search;

pub use attempt::*;
pub use bench::*;
pub use log::*;
