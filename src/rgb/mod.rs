//! What the four RGB chips share.
//!
//! Each chip's driver, such as [`Lv5239ta`](crate::lv5239ta::Lv5239ta), is an alias of
//! [`Driver`], and its page shows all that the chip can do. Come here to write code that is
//! generic over the chip.

pub(crate) mod address;
pub(crate) mod chain;
pub(crate) mod channel;
mod color;
pub(crate) mod current;
mod driver;
pub(crate) mod engine;
pub(crate) mod fields;
pub(crate) mod model;

pub use address::Address;
pub use color::{Color, ColorOrder};
pub use current::CurrentCode;
pub use driver::Driver;
pub use fields::PwmPeriod;
pub use model::{HasPwmPeriod, HasResetPin, Model};
