//! What the four RGB chips share.
//!
//! Each chip's driver, such as [`Lv5239ta`](crate::lv5239ta::Lv5239ta), is an alias of
//! [`Driver`], and its page shows all that the chip can do. Come here to write code that is
//! generic over the chip.

// The names of things.
pub(crate) mod address;
pub(crate) mod channel;
pub(crate) mod color;
pub(crate) mod current_code;
pub(crate) mod fields;
// What tells one chip from another, and the rules of order that several share.
pub(crate) mod model;
pub(crate) mod order;
// The one flush, refresh and probe.
pub(crate) mod engine;
// What users hold.
mod driver;

pub(crate) mod chain;
pub(crate) mod scan;

pub use address::Address;
pub use color::{Color, ColorOrder};
pub use current_code::CurrentCode;
pub use driver::Driver;
pub use fields::PwmPeriod;
pub use model::{HasPwmPeriod, HasResetPin, Model};
pub use scan::Found;
