//! The library on simulated HALs that misbehave as published ones do.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod acknowledge;
mod bench;
#[cfg(feature = "async")]
mod drops;
mod in_const;
mod sleep;
mod timing;
