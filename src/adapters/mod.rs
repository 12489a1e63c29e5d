//! Other crates' traits, and test pictures, on any [`Leds`](crate::Leds).

#[cfg(feature = "graphics")]
mod graphics;
#[cfg(feature = "graphics")]
mod grid;
#[cfg(feature = "graphics")]
mod panel;
mod pwm;
#[cfg(feature = "smart-leds")]
mod smart_leds;
mod test_pattern;

#[cfg(feature = "graphics")]
pub use grid::{Grid, Mapping};
#[cfg(feature = "graphics")]
pub use panel::Panel;
pub use pwm::{PwmError, PwmPin};
pub use test_pattern::{TestPattern, TestStep};
