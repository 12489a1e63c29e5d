//! The RGB chips on simulated wires, judged by the light that they give and the current that they
//! draw, and not by bytes.

#[macro_use]
#[allow(dead_code, unused_macros, reason = "shared with tests/simulated")]
#[path = "../simulated/rig/mod.rs"]
mod rig;

mod budget;
mod dimmed_fades;
mod dimmer;
mod far_limit;
mod fine_brightness;
mod lamp;
mod lists;
mod meter;
mod no_glitch;
mod outputs;
#[cfg(all(feature = "async", feature = "graphics", feature = "smart-leds"))]
mod programs;
mod ratings;
mod steady;
mod supply;

/// `LV52XX_ROUNDS=100 cargo test --release --all-features --test light` runs 100 times as many.
fn rounds() -> u64 {
    std::env::var("LV52XX_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
