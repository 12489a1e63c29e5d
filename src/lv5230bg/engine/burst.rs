//! Which slots can share a write.

use core::ops::Range;

use super::chip::Chip;
use super::slots::{RegisterSet, SETTINGS_END, bit, lowest};
use crate::bus::{Burst, LONGEST_BURST};
use crate::lv5230bg::frame::memory::Run;
use crate::lv5230bg::model::ADDRESS;

/// The longest run of registers from the slot `start` that has none of the settings to `avoid`.
pub fn longest_run(chip: &Chip, start: u8, avoid: RegisterSet) -> Run {
    let mut run = chip.memory.run_from(start);
    let limit = if start < SETTINGS_END {
        start + lowest((avoid | bit(SETTINGS_END)) >> start)
    } else {
        start.saturating_add(LONGEST_BURST as u8)
    };
    run.slots.end = run.slots.end.min(limit);
    run
}

/// A write of the staged values of `slots`, the first of which is at the address `register`.
pub fn staged_burst(chip: &Chip, register: u8, slots: Range<u8>) -> Option<Burst<'_>> {
    let staged = chip.cache.staged();
    Some(Burst {
        address: ADDRESS,
        register,
        data: staged.get(slots.start.into()..slots.end.into())?,
    })
}

const _: () = assert!(LONGEST_BURST <= u8::MAX as usize, "a length is a `u8`");
