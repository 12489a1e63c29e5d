//! What the mirrors, the matrix size and ring-tone sync add to `glitch`.
//!
//! The mirrors and the size move dots that are on show. The size and ring-tone sync also share a
//! register with standby, so one write may have to both darken and brighten. And with fewer rows
//! to take turns, each dot is brighter at the same duty.

use super::chip::{Chip, Flush};
use super::glitch::{self, repeat_if_failed};
use super::light::Light;
use super::phase::{DARK_FIRST, Phase};
use super::slots::{DOTS, between, bit, byte, span};
use crate::lv5230bg::frame::memory::FIRST_FRAME_SLOT;
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{CONTROL, FADE_CONTROL, VIEW, View};
use crate::register::{Register, RegisterValue};

/// Does `glitch`'s part of `phase`, and then this file's.
pub fn enter(flush: &mut Flush<'_>, phase: Phase) {
    glitch::enter(flush, phase);
    let chip = &*flush.chip;
    let (old, new) = (chip.staged(CONTROL), chip.wanted(CONTROL));
    let resizes = old.matrix_size() != new.matrix_size();
    let starts_sync = old.running() && old.ring_tone_sync_off() && !new.ring_tone_sync_off();
    match phase {
        Phase::Choose if resizes && old.running() && lights_early(chip) => {
            flush.later_phases = DARK_FIRST;
        }
        Phase::BeforeSync if starts_sync => before_sync(flush, resizes),
        Phase::Sync if starts_sync && new.running() => start_sync(flush),
        Phase::BeforeTurn if chip.staged(VIEW).page() == chip.wanted(VIEW).page() => {
            darken_shown_dots(flush.chip);
        }
        Phase::BeforeResize if resizes => before_resize(flush),
        Phase::Resize if resizes => flush.stage(bit(CONTROL.address())),
        _ => {}
    }
}

/// Whether the plain sequence, in which the size goes last, would give a dot too much current at the
/// old size. `glitch` has judged the duties on the way there, so one look will do.
fn lights_early(chip: &Chip) -> bool {
    let early = Phase::Hide.registers(&chip.cache) | Phase::View.registers(&chip.cache);
    Light::new(chip, early | !between(CONTROL, VIEW))
        .outdraws(&Light::before(chip), &Light::after(chip))
}

/// Sends the unsent registers that the early write of ring-tone sync relies on.
fn before_sync(flush: &mut Flush<'_>, resizes: bool) {
    // `start_sync` judges the new size by the staged copy, so the chip must hold that copy.
    if resizes {
        flush.due |= span(FADE_CONTROL.address()..FIRST_FRAME_SLOT) | DOTS;
        repeat_if_failed(flush, bit(VIEW.address()));
    }
    if may_wake_on_wrong_view(flush.chip) {
        flush.due |= bit(VIEW.address());
    }
}

/// Whether a write of the control register could wake a chip that was reset, before that chip has
/// its page, mirrors and blanking again.
fn may_wake_on_wrong_view(chip: &Chip) -> bool {
    let lacks_view = chip.cache.unsent().has(VIEW) && chip.staged(VIEW) != View::new();
    chip.may_hold_anything() && lacks_view && chip.wanted(CONTROL).running()
}

/// Ring-tone sync darkens the plain outputs too, so it goes before they may be switched on. A new
/// size goes with it, unless that would glitch.
fn start_sync(flush: &mut Flush<'_>) {
    let (old, new) = (flush.chip.staged(CONTROL), flush.chip.wanted(CONTROL));
    if is_safe_now(flush.chip, CONTROL, new) {
        flush.stage(bit(CONTROL.address()));
    } else {
        let only_sync = old.with_ring_tone_sync_off(false);
        flush.stage_value(CONTROL.address(), only_sync.bits());
    }
}

/// Gives each dot on show the darker of its old and new levels, which is right in both its old and
/// its new place.
fn darken_shown_dots(chip: &mut Chip) {
    let memory = chip.memory;
    let duties: [u16; 16] = {
        let light = Light::before(chip);
        core::array::from_fn(|nibble| light.duty(nibble as u8))
    };
    let duty = |bits: u8| duties.get(usize::from(bits & 0x0F));
    for slot in memory.slots(chip.staged(VIEW).page()) {
        let (old, new) = (chip.staged(byte(slot)), chip.wanted(byte(slot)));
        let darker = |shift: u8| {
            let brightens = duty(new >> shift) > duty(old >> shift);
            (if brightens { old } else { new }) & 0x0F << shift
        };
        chip.cache.stage_slot(slot, darker(0) | darker(4));
    }
}

/// The page and the mirrors are in one register and the size in another. This sends one that does
/// not glitch without the other, or else blanks the display between the two.
fn before_resize(flush: &mut Flush<'_>) {
    let chip = &*flush.chip;
    let (view, control) = (chip.wanted(VIEW), chip.wanted(CONTROL));
    let only_size = chip.staged(CONTROL).with_matrix_size(control.matrix_size());
    let may_resize = !may_wake_on_wrong_view(chip);
    if is_safe_now(chip, VIEW, view) {
        flush.stage(bit(VIEW.address()));
    } else if may_resize && is_safe_now(chip, CONTROL, control) {
        flush.stage(bit(CONTROL.address()));
    } else if may_resize && is_safe_now(chip, CONTROL, only_size) {
        flush.stage_value(CONTROL.address(), only_size.bits());
    } else {
        flush.stage_value(VIEW.address(), view.with_blanked(true).bits());
    }
}

/// Whether `register` can take `value` now with no glitch, if the chip holds the staged copy.
fn is_safe_now<V: RegisterValue>(chip: &Chip, register: Register<Model, V>, value: V) -> bool {
    let (now, after) = (Light::before(chip), Light::after(chip));
    let mut trial = Light::before(chip);
    trial.set(register, value);
    !trial.outshines(&now, &after)
}
