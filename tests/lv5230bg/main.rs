//! The LV5230BG: literal bytes against a mock, and light against the simulator.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod animations;
mod bench;
mod bring_up;
mod estimates;
mod failures;
mod flip;
#[cfg(feature = "graphics")]
mod graphics;
mod layouts;
mod light;
mod manual;
mod pictures;
mod programs;
mod refresh;
mod rotation;
mod scripts;
mod tables;
mod wire_time;
