//! The RGB drivers against embedded-hal-mock, with bytes and figures from the datasheets.
//!
//! The mock keeps no order across pins, so edge order and timing are in `tests/simulated`.

mod addresses;
mod api;
mod buses;
mod chips;
mod currents;
mod errors;
mod inverted;
mod registers;
mod script;
mod setters;
