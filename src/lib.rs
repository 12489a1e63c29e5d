// These come first, and so replace the README's links to files that rustdoc does not copy.
//! [architecture]: https://docs.rs/crate/lv52xx/latest/source/docs/architecture.md
//! [assumptions]: https://docs.rs/crate/lv52xx/latest/source/docs/assumptions.md
//! [matrix]: https://docs.rs/crate/lv52xx/latest/source/docs/lv5230bg.md
//! [performance]: https://docs.rs/crate/lv52xx/latest/source/docs/performance.md
//! [testing]: https://docs.rs/crate/lv52xx/latest/source/docs/testing.md
//! [troubleshooting]: https://docs.rs/crate/lv52xx/latest/source/docs/troubleshooting.md
//! [walls]: https://docs.rs/crate/lv52xx/latest/source/docs/walls.md
//! [wiring]: https://docs.rs/crate/lv52xx/latest/source/docs/wiring.md
//!
#![doc = include_str!("../README.md")]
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

// By layer, from the bottom up: a module imports only from those above it here. The reference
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
pub use light::{Dimmer, Gamma, Leds};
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

/// Has the code in these pages compiled and run with the documentation's own.
#[cfg(doctest)]
mod pages {
    macro_rules! pages {
        ($($name:ident: $path:literal,)+) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )+};
    }

    pages! {
        architecture: "../docs/architecture.md",
        assumptions: "../docs/assumptions.md",
        compile_fail: "../tests/compile_fail.md",
        first_light: "../docs/first-light.md",
        lv5230bg: "../docs/lv5230bg.md",
        performance: "../docs/performance.md",
        testing: "../docs/testing.md",
        troubleshooting: "../docs/troubleshooting.md",
        wiring: "../docs/wiring.md",
    }

    #[cfg(all(feature = "graphics", feature = "smart-leds"))]
    pages! {
        walls: "../docs/walls.md",
    }
}
