//! Panels on simulated chips, judged by the light that they give.
#![cfg(feature = "graphics")]

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod fills;
mod grids;
mod mappings;
mod owned;
mod rig;
mod whole_stack;
