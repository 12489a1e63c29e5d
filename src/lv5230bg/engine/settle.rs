//! What becomes of the animations that play when the chip may have lost its state.
//!
//! A start that was delivered is not sent again. An animation that cannot be trusted to play on is
//! *settled* instead: replaced by a still state that looks like its end.

use super::chip::{Chip, Loss, byte};
use super::one_shot::Animation;
use super::slots::{Mask, bit};

/// Settles what `loss` calls for, and returns the registers that must not be sent again.
pub fn after(chip: &mut Chip, loss: Loss) -> Mask {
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
            // The retry writes that register, and a 0 before it could make a second start.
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
                settle(chip, animation);
            }
        }
    }
    spared
}

/// Replaces `animation` with a still state, unless it is to be started anew.
pub fn settle(chip: &mut Chip, animation: Animation) {
    if !animation.is_starting(chip.cache.wanted()) {
        for (slot, value) in animation.settled(chip.cache.wanted()) {
            byte(slot).write(chip.cache.wanted_mut(), value);
        }
    }
    stage_settled(chip, animation);
}

/// Has the next write of `animation`'s registers end it, whatever is wanted after that.
pub fn stage_settled(chip: &mut Chip, animation: Animation) {
    for (slot, value) in animation.settled(chip.cache.staged()) {
        chip.cache.stage_slot(slot, value);
        chip.cache.mark_unsent(slot);
    }
    chip.playing &= !animation.registers();
}
