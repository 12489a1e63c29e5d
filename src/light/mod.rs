//! From what was set to what the chips show.
//!
//! | File | Holds |
//! |---|---|
//! | `leds` | the trait that drivers, chains and their wrappers share |
//! | `stage` | the output stage: where a dimmer and a power limit plug into a flush |
//! | `levels`, `scale` | the picture and the fractions that the output stage works on |
//! | `dimmer`, `dimming`, `gamma` | the dimmer, its arithmetic and its curves |

mod dimmer;
mod dimming;
mod gamma;
mod leds;
mod levels;
mod scale;
mod stage;

pub use dimmer::Dimmer;
pub use gamma::Gamma;
pub use leds::Leds;
pub(crate) use leds::Sealed;
pub(crate) use levels::{Levels, Pins, sums};
pub(crate) use scale::{Scale, wide_product};
pub(crate) use stage::{Allowance, DEMAND_BITS, Dimming, Limit, NoDimmer, NoLimit};
