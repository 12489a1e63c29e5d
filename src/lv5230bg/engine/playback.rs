//! Arming and starting the animations, and what becomes of them if the chip loses its state.
//!
//! A start that was delivered is not sent again. An animation that cannot be trusted to play on is
//! *settled* instead: replaced by a still state that looks like its end.

use super::animation::Animation;
use super::chip::{Chip, Flush, Loss, Playback};
use super::phase::Phase;
use super::slots::{RegisterSet, bit, byte, registers_in};
use crate::lv5230bg::registers::{Duty, PALETTE_FADE_CONTROL, palette};

pub const PLAYBACK: Playback = Playback {
    enter,
    after_loss,
    show_fades,
};

/// Does this file's part of `phase`, which is about to stage `registers`.
fn enter(flush: &mut Flush<'_>, phase: Phase, registers: RegisterSet) {
    match phase {
        Phase::Rewind => return rewind(flush),
        Phase::Start => return start_next(flush),
        _ => {}
    }
    for animation in Animation::ALL {
        let wanted = flush.chip.cache.wanted();
        let (is_starting, darkens) = (animation.is_starting(wanted), animation.darkens(wanted));
        match phase {
            Phase::EndFades if is_starting && darkens => end_if_lit(flush, animation),
            // Clear the last run's interrupt, so that INTO tells of the new run.
            Phase::Control if is_starting => flush.one_shot_bits |= animation.clear_bit(),
            // A fade in is armed once, with all else that hides the display.
            _ if darkens && phase != Phase::Hide => {}
            _ if registers & animation.registers() != 0 => arm(flush.chip, animation),
            _ => {}
        }
    }
}

/// A fade in darkens the display when its enable is set, which may mean when that bit rises. So if
/// the bit may be set already with the display lit, this clears it first.
fn end_if_lit(flush: &mut Flush<'_>, fade: Animation) {
    let chip = &mut *flush.chip;
    let may_be_lit = if chip.is_playing(fade) {
        !fade.ends_dark(chip.cache.staged())
    } else {
        chip.cache.unsent().has(byte(fade.start_slot())) && !fade.is_enabled(chip.cache.staged())
    };
    if may_be_lit {
        flush.stage(fade.registers());
        stage_settled(flush.chip, fade);
    }
}

/// Switches the scroll off before it is switched on, if the user stopped it in between or the chip
/// may hold a scroll that this driver did not start.
fn rewind(flush: &mut Flush<'_>) {
    const SCROLL: Animation = Animation::Scroll;
    let chip = &mut *flush.chip;
    let in_doubt = chip.cache.unsent().registers() & SCROLL.registers() & !chip.playing != 0;
    if (chip.must_rewind || in_doubt) && SCROLL.is_enabled(chip.cache.wanted()) {
        stage_settled(chip, SCROLL);
        chip.must_rewind = false;
        flush.due |= SCROLL.registers();
    }
}

/// Has `animation`'s registers sent with the start bit at 0, before a start and after a stop. The
/// chip may still hold the 1 of the last start, which the staged copy does not show.
fn arm(chip: &mut Chip, animation: Animation) {
    let mut resend = animation.registers();
    if !animation.is_enabled(chip.cache.wanted()) {
        let start = byte(animation.start_slot());
        start.modify(chip.cache.wanted_mut(), |it| it & !animation.start_bit());
        resend &= chip.playing;
        chip.playing &= !resend;
        chip.must_rewind &= animation != Animation::Scroll;
    } else if !animation.is_starting(chip.cache.wanted()) {
        return;
    }
    for slot in registers_in(resend) {
        chip.cache.mark_unsent(slot);
    }
}

/// Starts one animation. Each start has its own write, so a failure puts only one in doubt.
///
/// A failed start is sent again with no 0 before it. If the first write did arrive, the start bit
/// then stays at 1, and the animation does not restart.
fn start_next(flush: &mut Flush<'_>) {
    let chip = &mut *flush.chip;
    let in_doubt = chip.start_in_doubt.filter(|&it| chip.is_playing(it));
    let mut queued = Animation::ALL
        .into_iter()
        .filter(|it| it.is_starting(chip.cache.wanted()));
    chip.start_in_doubt = in_doubt.or_else(|| queued.next());

    if let Some(animation) = chip.start_in_doubt {
        let slot = animation.start_slot();
        let without_start = chip.staged(byte(slot));
        byte(slot).write(chip.cache.wanted_mut(), without_start);
        chip.playing |= animation.registers();
        (flush.one_shot_slot, flush.one_shot_bits) = (slot, animation.start_bit());
        flush.later_phases = &[Phase::Start];
    }
}

/// Settles what `loss` calls for, and returns the registers that must not be sent again.
fn after_loss(chip: &mut Chip, loss: Loss) -> RegisterSet {
    let mut spared = 0;
    let in_doubt = chip.start_in_doubt.take();
    for animation in Animation::ALL {
        let is_in_doubt = in_doubt == Some(animation);
        match loss {
            _ if !chip.is_playing(animation) => {}
            // If the chip was reset, it shows the picture lit and unscrolled, as if settled.
            Loss::MaybeReset if !is_in_doubt && !animation.ends_dark(chip.cache.staged()) => {
                spared |= animation.registers();
            }
            // Do not clear the start bit: going from 0 to 1 restarts the animation.
            Loss::StrayBytes if is_in_doubt => {
                chip.start_in_doubt = in_doubt;
                spared |= bit(animation.start_slot());
            }
            // A scroll outlasts a write of its own values, whereas a fade in may go dark for good.
            Loss::StrayBytes if animation == Animation::Scroll => {}
            _ => {
                if is_in_doubt {
                    animation.queue_start(chip.cache.wanted_mut());
                }
                animation.settle_unless_starting(chip.cache.wanted_mut());
                stage_settled(chip, animation);
            }
        }
    }
    spared
}

/// Has the next write of `animation`'s registers end it, whatever is wanted after that.
fn stage_settled(chip: &mut Chip, animation: Animation) {
    let value = animation.settled(chip.cache.staged());
    for slot in registers_in(animation.registers()) {
        chip.cache.stage_slot(slot, value);
        chip.cache.mark_unsent(slot);
    }
    chip.playing &= !animation.registers();
}

/// Changes `registers` to look like the end of the fades that play, and gives a duty of 0 to a level
/// that a palette fade holds dark.
fn show_fades(chip: &Chip, registers: &mut [u8]) {
    for fade in [Animation::Fade, Animation::PaletteFade] {
        if chip.is_playing(fade) {
            fade.settle_unless_starting(registers);
        }
    }
    if Animation::PaletteFade.darkens(registers) {
        palette(PALETTE_FADE_CONTROL.read(registers).level()).write(registers, Duty::MIN);
    }
}
