//! The answers that several steps or chips have in common.

use super::step::{Answer, default, other};

pub const DARK: &str = "stays dark";
pub const ONCE: &str = "blinks once";
pub const TWICE: &str = "blinks twice";

pub const AUTO_INCREMENT: &[Answer] = &[
    default(ONCE),
    other(
        DARK,
        "NoAutoIncrement",
        "Wrap the bus in Capped, with a cap of 1.",
    ),
];

pub const RESET_PULSE: &[Answer] = &[
    default(TWICE),
    other(
        ONCE,
        "ResetTakes1Ms",
        "Check RESET's wire. Hold it low for 10 ms yourself, then invalidate.",
    ),
];

pub const START_UP: &[Answer] = &[
    default(ONCE),
    other(DARK, "StartUpTakes1Ms", "Wait 10 ms after reset."),
];

pub const SCALE_THE_TIMES: &str = "Scale all times, those of the later steps too.";
