//! The matrix's state, apart from any bus.

use super::one_shot::{Animation, CLEARS};
use super::slots::{Mask, PALETTE_START, SlotSet, bit, registers_in};
use crate::bus::Failure;
use crate::cache::Cache;
use crate::lv5230bg::frame::FrameLayout;
use crate::lv5230bg::frame::memory::{Image, Memory, SLOT_COUNT};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{
    CONTROL, Control, Duty, MAX_DUTY, PALETTE_FADE_CONTROL, PaletteFadeControl,
};
use crate::register::{Register, RegisterValue};

/// What a new driver wants.
#[allow(clippy::indexing_slicing, reason = "checked when the crate is built")]
const INITIAL: Image = {
    const L1: usize = PALETTE_START as usize;
    let mut image = [0; SLOT_COUNT];
    let running = Control::new()
        .with_running(true)
        .with_ring_tone_sync_off(true);
    // An interrupt from before the microcontroller's reset would end the first wait at once.
    image[CONTROL.address() as usize] = running.bits() | CLEARS;
    image[PALETTE_FADE_CONTROL.address() as usize] = PaletteFadeControl::new().bits();
    image[MAX_DUTY.address() as usize] = Duty::MAX.get();
    // Equal steps of CIE lightness.
    (image[L1], image[L1 + 1], image[L1 + 2], image[L1 + 3]) = (1, 4, 9, 17);
    (image[L1 + 4], image[L1 + 5], image[L1 + 6]) = (28, 44, 63);
    image
};

#[derive(Clone, Debug)]
pub struct Chip {
    pub cache: Cache<Image, SlotSet>,
    pub memory: Memory,
    /// The registers of the animations that were started and not switched off since. They are
    /// written only when the user changes them, as any write might stop or restart the animation.
    pub playing: Mask,
    /// The animation whose start was sent, but not reported as delivered.
    pub start_in_doubt: Option<Animation>,
    /// The scroll was switched off, which the chip must see even if it is on again by the flush.
    pub must_rewind: bool,
    /// What flushes have set out to change since the last one that finished.
    pub unfinished: Mask,
    /// The chip is as the last step of a bring-up left it.
    pub in_bring_up: bool,
}

impl Chip {
    pub const fn new(layout: FrameLayout) -> Self {
        let memory = Memory::new(layout);
        let every = SlotSet::every_register(memory.end());
        Self {
            cache: Cache::new(INITIAL, [0; SLOT_COUNT], every),
            memory,
            playing: 0,
            start_in_doubt: None,
            must_rewind: false,
            unfinished: 0,
            in_bring_up: false,
        }
    }

    pub fn wanted<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        register.read(self.cache.wanted())
    }

    pub fn staged<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        register.read(self.cache.staged())
    }

    pub fn is_unsent<V: RegisterValue>(&self, register: Register<Model, V>) -> bool {
        self.cache.unsent().registers() & bit(register.address()) != 0
    }

    pub fn set<V: RegisterValue>(&mut self, register: Register<Model, V>, value: V) {
        register.write(self.cache.wanted_mut(), value);
        self.must_rewind |= self.is_playing(Animation::Scroll)
            && !Animation::Scroll.is_enabled(self.cache.wanted());
    }

    pub fn is_playing(&self, animation: Animation) -> bool {
        self.playing & animation.registers() != 0
    }

    pub fn is_flushed(&self) -> bool {
        self.cache.is_flushed() && !self.must_rewind && self.start_in_doubt.is_none()
    }

    /// Notes that the chip may hold anything.
    pub fn invalidate(&mut self) {
        self.settle_unless(|_, _| false);
        self.cache.invalidate(self.every_register_but(0));
    }

    /// Notes that a write failed.
    ///
    /// A chip that may have been reset is sent every register again, but for those of animations
    /// that end lit. If the chip was not reset, these play on. If it was, it shows the picture lit
    /// and unscrolled, which is all that settling them would do.
    pub fn note_failure(&mut self, failure: Failure) {
        if failure != Failure::WriteLost {
            self.settle_unless(|animation, staged| {
                failure == Failure::MaybeReset && !animation.ends_dark(staged)
            });
            let doubtful = self.every_register_but(self.playing);
            self.cache.note_failure(failure, doubtful);
        }
    }

    /// Takes the bus's count of dropped transfers. After a new one, whose stray bytes may have
    /// reached any register, every register is sent again.
    ///
    /// A scroll outlasts a write of its own values. A fade is settled, as writing its enable again
    /// may darken the display for good. A start in doubt gets its register from the retry.
    pub fn note_interruptions(&mut self, count: u16) {
        if count == 0 || !self.cache.was_interrupted(count) {
            return;
        }
        for fade in [Animation::Fade, Animation::PaletteFade] {
            if self.is_playing(fade) && self.start_in_doubt != Some(fade) {
                self.settle(fade);
            }
        }
        let retried = self.start_in_doubt.filter(|&it| self.is_playing(it));
        let retried = retried.map_or(0, |animation| bit(animation.start_slot()));
        self.cache.invalidate(self.every_register_but(retried));
        self.in_bring_up = false;
    }

    /// Settles the animations that play, but for those to `keep`. A start in doubt is queued anew.
    fn settle_unless(&mut self, keep: impl Fn(Animation, &Image) -> bool) {
        let in_doubt = self.start_in_doubt.take();
        for animation in Animation::ALL {
            if !self.is_playing(animation) {
                continue;
            }
            if in_doubt == Some(animation) {
                animation.queue_start(self.cache.wanted_mut());
            } else if keep(animation, self.cache.staged()) {
                continue;
            }
            self.settle(animation);
        }
        self.in_bring_up = false;
    }

    /// Replaces `animation` with a still state, unless it is to be started anew.
    pub fn settle(&mut self, animation: Animation) {
        if !animation.is_starting(self.cache.wanted()) {
            for (slot, value) in animation.settled(self.cache.wanted()) {
                byte(slot).write(self.cache.wanted_mut(), value);
            }
        }
        self.stage_settled(animation);
    }

    /// Has the next write of `animation`'s registers end it, whatever is wanted after that.
    pub fn stage_settled(&mut self, animation: Animation) {
        for (slot, value) in animation.settled(self.cache.staged()) {
            self.cache.stage_slot(slot, value);
            self.cache.mark_unsent(slot);
        }
        self.playing &= !animation.registers();
    }

    fn every_register_but(&self, spared: Mask) -> SlotSet {
        SlotSet::every_register(self.memory.end()).within(!spared)
    }

    /// Has `registers` sent even if the chip holds their values.
    pub fn mark_unsent(&mut self, registers: Mask) {
        for slot in registers_in(registers) {
            self.cache.mark_unsent(slot);
        }
    }
}

/// The byte in `slot`, whatever it means.
pub const fn byte(slot: u8) -> Register<Model, u8> {
    Register::at(slot)
}
