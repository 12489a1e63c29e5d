//! The RGB drivers on simulated wires, judged by what the simulated chips latch and show.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[macro_use]
mod rig;

mod bring_up;
mod chains;
mod estimates;
mod fades;
mod groups;
mod limiter;
mod order;
mod properties;
mod pwm;
mod refresh;
mod reported_bugs;
mod sharing;
#[cfg(feature = "smart-leds")]
mod smart_leds;
mod timing;
mod traffic;
