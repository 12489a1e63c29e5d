//! The library on simulated HALs that misbehave as published ones do.

mod acknowledge;
mod bench;
#[cfg(feature = "async")]
mod drops;
mod in_const;
mod sleep;
mod timing;
