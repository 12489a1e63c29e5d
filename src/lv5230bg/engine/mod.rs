//! The driver's copy of the chip, and the writes that bring the chip into line with it.
//!
//! A flush is a list of *phases*. Each phase stages some registers, and they are delivered before
//! the next phase begins. So after a failure the staged copy is at most one phase ahead of the
//! chip, and still tells which page is on show.
//!
//! Every program links these files:
//!
//! | File | Holds |
//! |---|---|
//! | `chip` | the copy, and all else that the driver remembers |
//! | `phase` | the phases, their registers, and the three lists of them |
//! | `flush`, `refresh`, `uncached` | the bursts of a flush, of a refresh, and of a probe or bring-up |
//! | `burst` | which registers can share a write |
//! | `slots` | sets of registers |
//! | `animation` | the animations' registers and bits |
//!
//! A flush reaches the others through two pointers in `Chip`, which the setters fill in. So a
//! program links only the rules that its setters need.
//!
//! | File | Holds | Linked by |
//! |---|---|---|
//! | `glitch`, `light` | the choice of a list, and the phases that darken first | any setter but those that draw on the page on show |
//! | `reshape` | more such phases | the mirrors, the size and ring-tone sync |
//! | `playback` | arming, starting and settling the animations | a start |

mod animation;
mod burst;
pub(super) mod chip;
pub(super) mod flush;
pub(super) mod glitch;
pub(super) mod light;
mod phase;
pub(super) mod playback;
pub(super) mod refresh;
pub(super) mod reshape;
pub(super) mod slots;
pub(super) mod uncached;

pub use animation::Animation;
