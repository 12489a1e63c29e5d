//! Estimates of current and heat, and limits on the current of one bus or several.
//!
//! ```
//! use lv52xx::lv52511mn::{Address, Channel, Color, CurrentCode, Lv52511mn};
//! use lv52xx::power::Board;
//! use lv52xx::{Microamps, Microwatts, Millivolts, Ohms};
//!
//! let board = Board::new(Ohms(29_000), Millivolts(1000))?;
//! let mut leds = Lv52511mn::detached(Address::new(0)?);
//! leds.set_current_code(Color::Red, CurrentCode::MAX); // 24 mA
//! leds.set_duty(Channel::R1, 128);
//!
//! let estimate = leds.estimate(&board);
//! assert_eq!(estimate.supply_current, Microamps(12_000));
//! assert_eq!(estimate.dissipation, Microwatts(12_000));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! All figures are averages over a PWM cycle, from the datasheets' typical currents; a real chip
//! may draw up to 7.5 % more, and an LV5230BG 11 %. They leave out the chip's own few mA.

// What the user describes and gets back.
mod board;
mod boards;
mod ratings;
// The arithmetic: one colour, one chip, a whole flush.
mod budget;
mod estimate;
mod flush;
mod load;
mod sinks;
mod survey;

mod limited;
mod supply;

pub use board::{Board, OutputStage};
pub use boards::Boards;
pub use limited::Limited;
pub use ratings::{Estimate, Ratings};
#[cfg(feature = "async")]
pub use supply::AsyncBuses;
pub use supply::{BlockingBuses, Buses, OneOf, Supply, SupplyError};
