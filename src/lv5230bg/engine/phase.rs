//! The phases of a flush, and the three sequences in which they can come.

use Phase::*;

use super::animation::fade_ins;
use super::slots::{PALETTE_START, RegisterSet, SlotSet, between, bit, span};
use crate::cache::Cache;
use crate::lv5230bg::frame::memory::{FIRST_FRAME_SLOT, Image};
use crate::lv5230bg::registers::{
    COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF, CONTROL, FADE_CONTROL, FLASHING, MAX_DUTY,
    PALETTE_FADE_CONTROL, PALETTE_FADE_RATE, ROW_SWITCHES, SCROLL_COUNT, VIEW,
};

/// Every flush begins with this sequence, and keeps to it unless [`Choose`] picks another.
pub const PLAIN: &[Phase] = &[
    Choose, EndFades, Hide, PICTURE, Rewind, Values, Enables, View, Control, Start,
];

/// For changes that would glitch in the plain sequence: what darkens, then what moves dots about,
/// then what brightens.
pub const DARK_FIRST: &[Phase] = &[
    EndFades,
    BeforeSync,
    Sync,
    Hide,
    Dim,
    BeforeTurn,
    Rewind,
    MOVEMENT,
    BeforeResize,
    Resize,
    TURN,
    DOTS,
    FADES_SWITCHES_AND_DUTIES,
    Control,
    Start,
];

/// For a chip that may hold anything, so that no value is known to be the darker. Each setting goes
/// before whatever may be hiding it: the line switches, blanking, standby and a fade out.
///
/// Blanking the chip meanwhile would be safer still, but would blink a picture that is right.
pub const SWITCHES_LAST: &[Phase] = &[
    EndFades,
    Hide,
    PICTURE,
    Rewind,
    Send(PALETTE_FADE_RATE.address(), MAX_DUTY.address()),
    MOVEMENT,
    Send(ROW_SWITCHES.address(), PALETTE_FADE_CONTROL.address()),
    View,
    Control,
    Send(FADE_CONTROL.address(), FADE_CONTROL.address()),
    Start,
];

const DOTS: Phase = Send(FIRST_FRAME_SLOT, FIRST_FRAME_SLOT);
/// The palette and the dots.
const PICTURE: Phase = Send(PALETTE_START, FIRST_FRAME_SLOT);
/// Flashing dots, page switching and the scroll.
const MOVEMENT: Phase = Send(FLASHING.address(), SCROLL_COUNT.address());
/// The page, the mirrors and the end of blanking.
const TURN: Phase = Send(VIEW.address(), VIEW.address());
const FADES_SWITCHES_AND_DUTIES: Phase = Send(FADE_CONTROL.address(), FIRST_FRAME_SLOT - 1);

/// One step of a flush. Its registers go out by address, and all arrive before the next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The registers from the first slot to the second. The first dot's slot stands for all dots.
    Send(u8, u8),
    /// The start of standby and of blanking, and the enable of a fade in.
    Hide,
    /// The column masks, the fade rate and the maximum duty. They must arrive before the enables,
    /// whose addresses are lower.
    Values,
    /// The other settings, with each start bit at 0.
    Enables,
    /// The page, if the chip may be in standby: it must not wake on the wrong one.
    View,
    /// The end of standby and of blanking, the page, and the interrupt clears.
    Control,

    // These are left to `playback`.
    /// Switches a fade off if a fade in is to replace it.
    EndFades,
    /// Switches the scroll off if it is to begin from the unscrolled picture.
    Rewind,
    /// Starts one animation, and is repeated for the next.
    Start,

    // These are left to `glitch`, and `reshape` adds to some.
    /// Sends nothing, but may change to another sequence.
    Choose,
    /// Repeats a failed write of the control register, and starts ring-tone sync.
    Sync,
    /// Gives each switch and duty the darker of its old and new values.
    Dim,
    /// Writes the dots that are right both before and after a change of page, mirror or size.
    BeforeTurn,

    // These are left to `reshape`.
    /// Repeats the failed writes that [`Sync`] relies on.
    BeforeSync,
    /// Gets the page and the mirrors ready for another size.
    BeforeResize,
    /// Changes the size.
    Resize,
}

impl Phase {
    /// The registers that get their wanted values in this phase.
    pub fn registers(self, cache: &Cache<Image, SlotSet>) -> RegisterSet {
        // Nothing shows in standby, so there all the settings share one burst. A new driver's staged
        // copy is in standby whatever the chip holds: `SWITCHES_LAST` is for where that matters.
        let in_standby = !CONTROL.read(cache.staged()).running();
        match self {
            Send(first, last) => span(first..last + 1),
            Hide => hiding_registers(cache),
            Values if !in_standby => {
                between(COLUMNS_9_TO_16_OFF, COLUMNS_1_TO_8_OFF)
                    | between(PALETTE_FADE_RATE, MAX_DUTY)
            }
            Enables if !in_standby => between(FLASHING, PALETTE_FADE_CONTROL),
            Enables => between(VIEW, MAX_DUTY),
            View if in_standby || cache.unsent().has(CONTROL) => bit(VIEW.address()),
            Control => between(CONTROL, VIEW),
            _ => 0,
        }
    }
}

fn hiding_registers(cache: &Cache<Image, SlotSet>) -> RegisterSet {
    let mut registers = fade_ins(cache.wanted());
    if !CONTROL.read(cache.wanted()).running() {
        registers |= bit(CONTROL.address());
    }
    let may_be_showing = cache.unsent().has(VIEW) || !VIEW.read(cache.staged()).blanked();
    if VIEW.read(cache.wanted()).blanked() && may_be_showing {
        registers |= bit(VIEW.address());
    }
    registers
}
