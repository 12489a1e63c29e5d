//! Other crates' traits, and test pictures, on any [`Leds`](crate::Leds).

mod pwm;
#[cfg(feature = "smart-leds")]
mod smart_leds;
mod test_pattern;

pub use pwm::{PwmError, PwmPin};
pub use test_pattern::{TestPattern, TestStep};
