//! The orders of a flush, and the choice between them.

use super::chip::Chip;
use super::flash::{SHOWN_DOTS, changes, settings_hold_back_light, would_flash};
use super::one_shot::Animation::{self, Fade, PaletteFade, Scroll};
use super::phase::Order;
use super::slots::{Mask, PALETTE, SETTINGS_END, bit, span};
use crate::cache::State;
use crate::lv5230bg::registers::{
    CONTROL, FADE_CONTROL, FLASHING, PALETTE_FADE_RATE, ROW_SWITCHES, VIEW,
};

/// [`for_drawing`] in a new driver, and [`choose`] once a setter has been called. Through this
/// pointer, a program that only draws does not link the animations or the search for flashes.
pub type ChooseOrder = fn(&mut Chip) -> Order;

/// The order for a driver whose settings are still those of `new`, but for `present`'s page.
pub fn for_drawing(chip: &mut Chip) -> Order {
    chip.unfinished |= SHOWN_DOTS | bit(VIEW.address());
    let is_set_up = chip.cache.is_sent() && chip.wanted(CONTROL) == chip.staged(CONTROL);
    if is_set_up { DOTS_AND_PAGE } else { SET_UP }
}

/// The plain order, unless that could flash.
pub fn choose(chip: &mut Chip) -> Order {
    // A staged standby may be a new driver's zeros, or a write that failed.
    let staged_running = chip.staged(CONTROL).running();
    let standby_failed = chip.is_unsent(CONTROL) && chip.unfinished & bit(CONTROL.address()) != 0;
    if staged_running || standby_failed {
        // After a failure the chip may lag behind the staged copy, so a trial would prove nothing.
        let is_retry = chip.unfinished != 0;
        chip.unfinished |= changes(chip);
        if chip.unfinished.count_ones() > 1 && (is_retry || would_flash(chip, PLAIN)) {
            return DARK_FIRST;
        }
    }
    let may_hold_anything = match chip.cache.state() {
        State::Known => false,
        State::MaybeReset => !staged_running,
        State::Absent | State::Unknown | State::New => true,
    };
    // Only in a staged standby does the plain order send the maximum duty after the switches.
    if may_hold_anything && settings_hold_back_light(chip, !staged_running) {
        return SWITCHES_LAST;
    }
    PLAIN
}

/// All that drawing can change on a chip that is set up.
const DOTS_AND_PAGE: Order = &[|phase| phase.dots(), |phase| phase.control()];

/// [`PLAIN`] without the animations.
const SET_UP: Order = &[
    |phase| phase.hide(),
    |phase| phase.palette_and_dots(),
    |phase| phase.values(),
    |phase| phase.enables(),
    |phase| phase.view(),
    |phase| phase.control(),
];

/// What hides the display, the picture, the settings, what reveals the display, and the starts.
const PLAIN: Order = &[
    |phase| phase.end_lit_fades(),
    |phase| {
        phase.hide();
        phase.arm_fade_ins();
    },
    |phase| phase.palette_and_dots(),
    |phase| phase.rewind(),
    |phase| phase.values(),
    |phase| {
        phase.arm_others(&Animation::ALL);
        phase.enables();
    },
    |phase| phase.view(),
    |phase| phase.control_before_starts(),
    |phase| phase.start_next(),
    |phase| phase.start_next(),
    |phase| phase.start_next(),
];

/// Flashing dots, page switching and the scroll.
const MOVEMENT: Mask = span(FLASHING.address()..FADE_CONTROL.address());

/// Whatever darkens, then whatever moves dots about, then whatever brightens.
const DARK_FIRST: Order = &[
    |phase| phase.end_lit_fades(),
    |phase| phase.before_sync(),
    |phase| phase.sync_on(),
    |phase| {
        phase.hide();
        phase.arm_fade_ins();
    },
    |phase| phase.dim(),
    |phase| phase.dots_before_turn(),
    |phase| phase.rewind(),
    |phase| {
        phase.arm_others(&[Scroll]);
        phase.stage(MOVEMENT);
    },
    |phase| phase.before_resize(),
    |phase| phase.resize(),
    |phase| phase.stage(bit(VIEW.address())),
    |phase| phase.dots(),
    |phase| {
        phase.arm_others(&[Fade, PaletteFade]);
        phase.stage(span(FADE_CONTROL.address()..SETTINGS_END) | PALETTE);
    },
    |phase| phase.control_before_starts(),
    |phase| phase.start_next(),
    |phase| phase.start_next(),
    |phase| phase.start_next(),
];

/// For a chip that may hold anything, where no value is known to be the darker. Each setting goes
/// before the switches that may be hiding it: those of lines, blanking, standby and the fade.
///
/// Blanking the chip meanwhile would be safer still, but would blink a picture that is right.
const SWITCHES_LAST: Order = &[
    |phase| phase.end_lit_fades(),
    |phase| {
        phase.hide();
        phase.arm_fade_ins();
    },
    |phase| phase.palette_and_dots(),
    |phase| phase.rewind(),
    |phase| phase.stage(span(PALETTE_FADE_RATE.address()..SETTINGS_END)),
    |phase| {
        phase.arm_others(&[Scroll]);
        phase.stage(MOVEMENT);
    },
    |phase| {
        phase.arm_others(&[PaletteFade]);
        phase.stage(span(ROW_SWITCHES.address()..PALETTE_FADE_RATE.address()));
    },
    |phase| phase.view(),
    |phase| phase.control_before_starts(),
    |phase| phase.arm_others(&[Fade]),
    |phase| phase.start_next(),
    |phase| phase.start_next(),
    |phase| phase.start_next(),
];
