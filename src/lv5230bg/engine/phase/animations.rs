//! The steps that end, arm and start the animations.

use super::Phase;
use crate::lv5230bg::engine::chip::byte;
use crate::lv5230bg::engine::one_shot::Animation;
use crate::lv5230bg::engine::settle;

const FADES: [Animation; 2] = [Animation::Fade, Animation::PaletteFade];

impl Phase<'_> {
    /// A fade in darkens the display when its enable is set, which may mean when the bit rises. So
    /// if the bit may be set already with the display lit, it is cleared first.
    pub fn end_lit_fades(&mut self) {
        for fade in FADES {
            let chip = &*self.chip;
            let (wanted, staged) = (chip.cache.wanted(), chip.cache.staged());
            let may_be_lit = if chip.is_playing(fade) {
                !fade.ends_dark(staged)
            } else {
                chip.is_unsent(byte(fade.start_slot())) && !fade.is_enabled(staged)
            };
            if may_be_lit && fade.darkens(wanted) && fade.is_starting(wanted) {
                self.stage(fade.registers());
                settle::settle(self.chip, fade);
            }
        }
    }

    /// Switches the scroll off before it is switched on, if that was asked for or the chip may
    /// hold a scroll that this driver did not start.
    pub fn rewind(&mut self) {
        const SCROLL: Animation = Animation::Scroll;
        let chip = &mut *self.chip;
        let in_doubt = chip.cache.unsent().registers() & SCROLL.registers() & !chip.playing != 0;
        if (chip.must_rewind || in_doubt) && SCROLL.is_enabled(chip.cache.wanted()) {
            settle::stage_settled(chip, SCROLL);
            chip.must_rewind = false;
            self.selected |= SCROLL.registers();
        }
    }

    /// Arms the fades that darken dots until they start.
    pub fn arm_fade_ins(&mut self) {
        for fade in FADES {
            if fade.darkens(self.chip.cache.wanted()) {
                self.arm(fade);
            }
        }
    }

    /// Arms `animations`, but for those that [`arm_fade_ins`](Self::arm_fade_ins) does.
    pub fn arm_others(&mut self, animations: &[Animation]) {
        for &animation in animations {
            if !animation.darkens(self.chip.cache.wanted()) {
                self.arm(animation);
            }
        }
    }

    /// Stages `animation`'s registers. Its start bit goes to 0 before a start and after a stop.
    fn arm(&mut self, animation: Animation) {
        let (chip, registers) = (&mut *self.chip, animation.registers());
        if animation.is_starting(chip.cache.wanted()) {
            chip.mark_unsent(registers);
        } else if !animation.is_enabled(chip.cache.wanted()) {
            let start = byte(animation.start_slot());
            chip.set(start, chip.wanted(start) & !animation.start_bit());
            chip.mark_unsent(registers & chip.playing);
            chip.playing &= !registers;
            chip.must_rewind &= animation != Animation::Scroll;
        }
        self.stage(registers);
    }

    /// Like [`control`](Self::control), and clears the interrupt of each animation that is about
    /// to start, so that INTO tells of the new run.
    pub fn control_before_starts(&mut self) {
        self.control();
        for animation in Animation::ALL {
            if animation.is_starting(self.chip.cache.wanted()) {
                self.one_shot_bits |= animation.clear_bit();
            }
        }
    }

    /// Starts one animation. Each start has its own write, so a failure puts only one in doubt.
    ///
    /// A failed start is retried without clearing its bit. If the first write arrived, there is no
    /// new edge.
    pub fn start_next(&mut self) {
        let chip = &mut *self.chip;
        let in_doubt = chip.start_in_doubt.filter(|&it| chip.is_playing(it));
        let mut queued = Animation::ALL
            .into_iter()
            .filter(|it| it.is_starting(chip.cache.wanted()));
        chip.start_in_doubt = in_doubt.or_else(|| queued.next());

        if let Some(animation) = chip.start_in_doubt {
            let slot = animation.start_slot();
            chip.set(byte(slot), chip.staged(byte(slot)));
            chip.playing |= animation.registers();
            chip.settle = Some(settle::after);
            (self.one_shot_slot, self.one_shot_bits) = (slot, animation.start_bit());
        }
    }
}
