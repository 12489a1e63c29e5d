//! The RGB chips on simulated wires, judged by the light that they give and the current that they
//! draw, and not by bytes.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[macro_use]
#[allow(dead_code, unused_macros, reason = "shared with tests/simulated")]
#[path = "../simulated/rig/mod.rs"]
mod rig;

mod accounts;
mod budget;
mod dimmed_fades;
mod dimmer;
mod dimmer_steps;
mod far_limit;
mod fine_brightness;
mod greys;
mod headroom;
mod lamp;
mod lists;
mod meter;
mod no_glitch;
mod outputs;
#[cfg(all(feature = "async", feature = "graphics", feature = "smart-leds"))]
mod programs;
mod ramps;
mod ratings;
mod recovery;
mod steady;
mod supply;

use common::search::rounds;
