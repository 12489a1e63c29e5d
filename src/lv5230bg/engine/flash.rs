//! Whether a flush would *flash*: show an LED brighter than it both was and will be.

use core::mem::take;

use super::chip::{Chip, byte};
use super::light::Light;
use super::one_shot::one_shot_bits;
use super::phase::{Order, Phase};
use super::slots::{Mask, bit};
use crate::cache::Slots;
use crate::lv5230bg::frame::memory::FIRST_FRAME_SLOT;
use crate::lv5230bg::registers::{
    COLUMN_SWITCHES, ColumnSwitches, Duty, FADE_CONTROL, MAX_DUTY, PALETTE_FADE_CONTROL,
    ROW_SWITCHES, RowSwitches, VIEW,
};

/// Stands for all the dots in a mask of changes, so that they count as one change.
pub const SHOWN_DOTS: Mask = bit(FIRST_FRAME_SLOT);

/// The registers that the next flush changes, and whether it changes dots on the page on show.
pub fn changes(chip: &Chip) -> Mask {
    let differs = |slot| chip.wanted(byte(slot)) & !one_shot_bits(slot) != chip.staged(byte(slot));
    let shown_dots = chip.memory.slots(chip.staged(VIEW).page()).any(differs);
    let registers = (0..FIRST_FRAME_SLOT).filter(|&slot| differs(slot));
    registers.fold(if shown_dots { SHOWN_DOTS } else { 0 }, |mask, slot| {
        mask | bit(slot)
    })
}

/// Tries `order` on a copy of `chip`, which is taken to hold its staged values, and looks at the
/// light after each register.
#[inline(never)] // so that other flushes do not reserve stack for the copies
pub fn would_flash(chip: &Chip, order: Order) -> bool {
    let (before, after) = (Light::staged(chip), Light::wanted(chip));
    let (mut copy, mut shown) = (chip.clone(), before.clone());
    let mut phase = Phase::new(&mut copy);
    for &step in order {
        phase.begin(step);
        let (unsent, chip) = (phase.unsent(), &mut *phase.chip);
        let mut is_unchecked = false;
        for slot in (0..chip.memory.end()).filter(|&slot| unsent.contains(slot)) {
            chip.cache.mark_sent(slot..slot + 1);
            // What a fade's register shows depends on whether that fade plays, which `after` knows.
            let is_fade = slot == FADE_CONTROL.address() || slot == PALETTE_FADE_CONTROL.address();
            let value = byte(slot).read(if is_fade {
                &after.image
            } else {
                chip.cache.staged()
            });
            is_unchecked |= byte(slot).read(&shown.image) != value;
            byte(slot).write(&mut shown.image, value);
            // Each dot is in one byte, so one look after the last serves them all.
            if slot < FIRST_FRAME_SLOT
                && take(&mut is_unchecked)
                && shown.outshines(&before, &after)
            {
                return true;
            }
        }
        if is_unchecked && shown.outshines(&before, &after) {
            return true;
        }
    }
    false
}

/// Whether a dot that is to be lit would be brighter without the line switches, or, if
/// `with_max_duty`, without the maximum duty. A chip that lacks them must get them before it
/// shows anything.
pub fn settings_hold_back_light(chip: &Chip, with_max_duty: bool) -> bool {
    let after = Light::wanted(chip);
    let mut unrestricted = after.clone();
    ROW_SWITCHES.write(&mut unrestricted.image, RowSwitches::new());
    COLUMN_SWITCHES.write(&mut unrestricted.image, ColumnSwitches::new());
    if with_max_duty {
        MAX_DUTY.write(&mut unrestricted.image, Duty::MAX);
    }
    unrestricted.outshines(&after, &after)
}
