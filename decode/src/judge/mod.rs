//! What is wrong with a capture, and the likely cause.
//!
//! `rings` finds the short pulses, `ringing` counts them, and `frame` judges each frame as it
//! comes. At the end, `verdict` looks for one mistake behind the frames' problems: `mistakes` reads
//! an `excerpt` again as each would have it, `chips` knows what would suit a chip, and `activity`
//! has counted the edges.

mod activity;
mod answers;
mod cause;
mod chips;
mod excerpt;
mod fault;
mod frame;
mod mistakes;
mod polarity;
mod pulses;
mod ringing;
mod rings;
mod sampling;
mod score;
mod tally;
mod timing;
mod verdict;

pub use activity::Activity;
pub use answers::Answers;
pub use fault::Fault;
pub use frame::Frame;
pub use ringing::Ringing;
pub use rings::{Rings, ShortPulse, Step};
pub use sampling::{Grid, Sampling};
pub use tally::Faults;
pub use verdict::Case;
