//! Keeping a flush free of *glitches*: moments at which an LED is brighter than both its old and
//! its new brightness.
//!
//! Say a dot lights and the maximum duty falls. The plain sequence sends the dot first, which then
//! shows at the old, higher duty. So the flush tries the plain sequence on a model of the light,
//! and changes to [`DARK_FIRST`] if the model shows a glitch.
//!
//! That sequence is safe because a dot's light is a product of settings. Once each setting has the
//! darker of its two values, a dot is no brighter than before at its old level, and no brighter
//! than afterwards at its new level.

use super::animation::one_shot_bits;
use super::chip::{Chip, Flush};
use super::light::{Light, MODELLED};
use super::phase::{DARK_FIRST, PLAIN, Phase, SWITCHES_LAST};
use super::slots::{DOTS, PALETTE, RegisterSet, between, bit, byte, lowest, registers_in};
use crate::cache::State;
use crate::lv5230bg::frame::memory::FIRST_FRAME_SLOT;
use crate::lv5230bg::registers::{
    COLUMN_SWITCHES, COLUMNS_1_TO_8_OFF, CONTROL, ColumnSwitches, Duty, MAX_DUTY, ROW_SWITCHES,
    RowSwitches, VIEW,
};

/// In these registers a 1 switches lines off, or enables the switches that do.
const SWITCHES: RegisterSet = between(ROW_SWITCHES, COLUMNS_1_TO_8_OFF);

const DUTIES: RegisterSet = bit(MAX_DUTY.address()) | PALETTE;

/// Does this file's part of `phase`.
pub fn enter(flush: &mut Flush<'_>, phase: Phase) {
    match phase {
        Phase::Choose if needs_dark_first(flush.chip) => flush.later_phases = DARK_FIRST,
        Phase::Choose if needs_switches_last(flush.chip) => flush.later_phases = SWITCHES_LAST,
        // Standby is darker than anything that a repeat could bring, and goes out next.
        Phase::Sync if flush.chip.wanted(CONTROL).running() => {
            repeat_if_failed(flush, bit(CONTROL.address()));
        }
        Phase::Dim => dim(flush),
        Phase::BeforeTurn => dots_before_turn(flush),
        _ => {}
    }
}

fn needs_dark_first(chip: &mut Chip) -> bool {
    // A chip in standby shows nothing, unless the write of that standby has failed.
    if !chip.staged(CONTROL).running() && !chip.has_failed(CONTROL) {
        return false;
    }
    // After a failure the chip may lag behind the staged copy, so a trial would prove nothing.
    let is_retry = chip.unfinished != 0;
    let changes = Changes::of(chip);
    chip.unfinished |= changes.lasting;
    chip.unfinished.count_ones() > 1 && (is_retry || plain_sequence_glitches(chip, changes))
}

/// The registers whose wanted value is not the staged one. Of the dots, only those on show count.
#[derive(Clone, Copy)]
struct Changes {
    all: RegisterSet,
    /// Those that change in more than a one-shot bit.
    lasting: RegisterSet,
    /// Those whose value rises.
    rising: RegisterSet,
}

impl Changes {
    fn of(chip: &Chip) -> Self {
        let dots = if redraws_what_shows(chip) { DOTS } else { 0 };
        let (mut all, mut lasting, mut rising) = (dots, dots, 0);
        for slot in 0..FIRST_FRAME_SLOT {
            let (old, new) = (chip.staged(byte(slot)), chip.wanted(byte(slot)));
            if new != old {
                all |= bit(slot);
                lasting |= RegisterSet::from(new & !one_shot_bits(slot) != old) << slot;
                rising |= RegisterSet::from(new > old) << slot;
            }
        }
        Self {
            all,
            lasting,
            rising,
        }
    }
}

fn redraws_what_shows(chip: &Chip) -> bool {
    // If a turn of the page failed, the page that it was to hide may still be on show.
    if chip.has_failed(VIEW) && chip.wanted(VIEW).page() == chip.staged(VIEW).page() {
        return (FIRST_FRAME_SLOT..chip.memory.end()).any(|slot| chip.is_changed(slot));
    }
    chip.is_redrawn(chip.staged(VIEW).page())
}

/// Follows the light from the staged copy to the wanted one, a register at a time.
///
/// Looking at all 119 dots is slow. But a glitch needs a change that may brighten, followed by one
/// that may darken, so this looks only between two such changes.
fn plain_sequence_glitches(chip: &Chip, changes: Changes) -> bool {
    // Clearing an interrupt changes no light.
    let only_clears = bit(CONTROL.address()) & !changes.lasting;
    let mut to_come = changes.all & !only_clears & (MODELLED | DOTS);
    let may_brighten = to_come & !(DUTIES & !changes.rising);
    let may_darken = to_come & !(DUTIES & changes.rising);
    for phase in PLAIN {
        let registers = phase.registers(&chip.cache);
        while registers & to_come != 0 {
            let next = bit(lowest(registers & to_come));
            // A dot has one level, so one look after the whole palette serves all its entries.
            to_come &= !if next & PALETTE != 0 { PALETTE } else { next };
            if may_brighten & !to_come != 0
                && may_darken & to_come != 0
                && Light::new(chip, !to_come).outshines(&Light::before(chip), &Light::after(chip))
            {
                return true;
            }
        }
    }
    false
}

/// Whether the chip may hold anything, and a line switch or the maximum duty holds back a dot that
/// is to be lit. The chip must then get that setting before it shows the dot.
fn needs_switches_last(chip: &Chip) -> bool {
    let in_standby = !chip.staged(CONTROL).running();
    let state = chip.cache.state();
    if state == State::Known || state == State::MaybeReset && !in_standby {
        return false;
    }
    let after = Light::after(chip);
    let mut unrestricted = Light::after(chip);
    unrestricted.set(ROW_SWITCHES, RowSwitches::new());
    unrestricted.set(COLUMN_SWITCHES, ColumnSwitches::new());
    // Only in standby does the plain sequence send the maximum duty after the switches.
    if in_standby {
        unrestricted.set(MAX_DUTY, Duty::MAX);
    }
    unrestricted.outshines(&after, &after)
}

/// Gives the switches and the duties the darker of their old and new values. On a blanked display
/// they can have their new values at once.
fn dim(flush: &mut Flush<'_>) {
    let blanked = flush.chip.staged(VIEW).blanked();
    for slot in registers_in(SWITCHES | DUTIES) {
        let (old, new) = (flush.chip.staged(byte(slot)), flush.chip.wanted(byte(slot)));
        let darker = if SWITCHES & bit(slot) != 0 {
            old | new
        } else {
            old.min(new)
        };
        flush.stage_value(slot, if blanked { new } else { darker });
    }
    repeat_if_failed(flush, bit(VIEW.address()));
}

/// Writes the dots, but for those on show if the page, the mirrors or the size are to change: they
/// would appear in the wrong place.
fn dots_before_turn(flush: &mut Flush<'_>) {
    let chip = &mut *flush.chip;
    if !chip.is_moving_dots() {
        return flush.stage(DOTS);
    }
    let hidden = chip.staged(VIEW).page().other();
    for slots in chip.memory.segments(hidden) {
        chip.cache.stage_range(slots);
    }
    flush.due |= DOTS;
}

/// Sends those of `registers` that are unsent, so that the later phases can rely on their staged
/// values. Does nothing if the chip may hold anything, as the write could reveal a stale picture.
pub fn repeat_if_failed(flush: &mut Flush<'_>, registers: RegisterSet) {
    if !flush.chip.may_hold_anything() {
        flush.due |= registers;
    }
}
