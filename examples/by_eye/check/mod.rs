//! The steps that a board's owner watches, for each of the five chips.
//!
//! This folder is `no_std`, and needs only embedded-hal and lv52xx. The Pico's and the Raspberry
//! Pi's programs include it, and yours can too: declare it as `mod check` at the crate's root,
//! implement [`Viewer`], and call the function of your chip.
//!
//! | File | Holds |
//! |---|---|
//! | `step` | how a step is asked and shown |
//! | `answers` | the answers that several chips have in common |
//! | `reset` | a RESET pulse that suits every reading, and the error of a check |
//! | `led` | an RGB chip with one LED, and the steps that such chips share |
//! | `lv5235v`, `plain_chips`, `lv5230bg` | the checks |

mod answers;
mod led;
mod lv5230bg;
mod lv5235v;
mod plain_chips;
mod reset;
pub mod step;

pub use lv5230bg::lv5230bg;
pub use lv5235v::lv5235v;
pub use plain_chips::{lv5237ja, lv5239ta, lv52511mn};
pub use step::Viewer;
