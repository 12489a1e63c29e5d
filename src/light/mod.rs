//! From what was set to what the chips show.
//!
//! | File | Holds |
//! |---|---|
//! | `leds` | the trait that drivers, chains and their wrappers share |
//! | `stage`, `limit` | where a dimmer and a power limit plug into a flush |
//! | `render` | one chip's way through the output stage |
//! | `memory` | how a flush skips the chips that have not changed |
//! | `levels`, `curve`, `scale` | the picture, the light and the fractions that the output stage works on |
//! | `dimmer`, `dimming`, `steps`, `gamma` | the dimmer, its arithmetic and its tables |

mod curve;
mod dimmer;
mod dimming;
mod gamma;
mod leds;
mod levels;
mod limit;
mod memory;
mod render;
mod scale;
mod stage;
mod steps;

pub use dimmer::Dimmer;
pub use gamma::Gamma;
pub use leds::{ErrorOf, Leds};
pub(crate) use leds::{Sealed, assume_flushed_at};
pub(crate) use levels::{Levels, duties_mut, write_codes};
pub(crate) use limit::{Limit, NoLimit};
pub(crate) use memory::Memory;
pub(crate) use scale::{Divisor, Scale, wide_product};
pub(crate) use stage::{Allowance, DEMAND_BITS, Dimming, NoDimmer, Share};
pub(crate) use steps::MOST_STEPS;
