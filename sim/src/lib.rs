#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations)]
#![deny(rustdoc::broken_intra_doc_links)]

mod chip;
mod draw;
mod foreign;
mod hal;
mod layout;
mod matrix;
mod model;
mod net;
mod part;
mod problem;
mod reading;
mod record;
pub mod replay;
mod silicon;
mod sim;
mod vcd;
mod wall;
mod wires;
mod world;

pub use chip::Chip;
pub use draw::Style;
pub use embedded_hal::digital::PinState;
pub use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3};
pub use foreign::Foreign;
pub use hal::{Delay, Error, Fault, I2c, InterruptPin, Pin, Spi};
pub use layout::Layout;
pub use matrix::{Animation, Matrix};
pub use model::{Model, Protocol};
pub use part::{AttachError, Outsct, Part};
pub use problem::{Problem, ProblemKind, Timing};
pub use reading::Reading;
pub use record::{Change, ChipId, Edge, Frame, Line, Output, Write};
pub use sim::Sim;
pub use wall::Wall;
pub use wires::Wires;
