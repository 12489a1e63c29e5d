// rustdoc shows the copy whose links build.rs has rewritten. Doc tests run from the original.
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!(concat!(env!("OUT_DIR"), "/README.md"))
)]
#![cfg_attr(any(not(doc), doctest), doc = include_str!("../README.md"))]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]
#![deny(missing_docs)]
#![deny(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::indexing_slicing,
    clippy::missing_errors_doc,
    clippy::panic,
    clippy::unwrap_used
)]

// By layer, from the bottom up: a module imports only from those listed before it. The reference
// lists a type's methods in this order too.
mod error;
mod inverted;
mod register;
mod reset;
mod rotation;
mod units;

pub mod bus;

mod cache;
mod refresh;

pub mod rgb;

mod light;

pub mod lv5235v;
pub mod lv5237ja;
pub mod lv5239ta;
pub mod lv52511mn;

mod any_chip;
pub mod power;

mod adapters;
pub mod lv5230bg;

#[cfg(feature = "graphics")]
pub use adapters::{Grid, Mapping, Panel};
pub use adapters::{PwmError, PwmPin, TestPattern, TestStep};
pub use any_chip::AnyChip;
pub use error::{AddressError, Error, RangeError};
pub use inverted::Inverted;
pub use light::{Dimmer, ErrorOf, Gamma, Leds};
pub use refresh::Refresh;
pub use register::{Register, RegisterValue};
pub use reset::ResetError;
pub use rgb::chain::Chain;
pub use rgb::engine::{ChipList, Chips};
pub use rgb::scan::scan;
#[cfg(feature = "async")]
pub use rgb::scan::scan_async;
pub use rotation::Rotation;
pub use units::{Microamps, Microwatts, Millivolts, Ohms};

#[cfg(any(doc, doctest))]
pub mod manual;

#[cfg(doctest)]
#[doc = include_str!("../tests/compile_fail.md")]
mod compile_fail {}
