//! Panels on simulated chips, judged by the light that they give.
#![cfg(feature = "graphics")]

mod fills;
mod grids;
mod mappings;
mod new_api;
mod owned;
mod rig;
