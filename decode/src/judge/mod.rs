//! What is wrong with a capture, and the likely cause.

mod activity;
mod fault;
mod frame;
mod pulses;
mod sampling;
mod tally;
mod timing;

pub use activity::Activity;
pub use fault::Fault;
pub use frame::Frame;
pub use sampling::{Grid, Sampling};
pub use tally::Faults;
pub use timing::judge_timing;
