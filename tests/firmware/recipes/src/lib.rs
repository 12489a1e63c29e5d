//! The recipes of docs/hals.md for the HALs that have no board example. They are checked against
//! the real crates, and never run.
#![no_std]

pub mod embassy_nrf;
pub mod stm32f1xx;
pub mod stm32f4xx;
