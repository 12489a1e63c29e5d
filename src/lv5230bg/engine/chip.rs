//! The matrix's state, apart from any bus.

use super::one_shot::{Animation, CLEARS};
use super::slots::{Mask, PALETTE_START, SlotSet, bit, registers_in};
use crate::bus::Failure;
use crate::cache::{Cache, Slots};
use crate::lv5230bg::frame::FrameLayout;
use crate::lv5230bg::frame::memory::{Image, Memory, SLOT_COUNT};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{
    CONTROL, Control, Duty, MAX_DUTY, PALETTE_FADE_CONTROL, PaletteFadeControl,
};
use crate::register::{Register, RegisterValue};
use crate::rotation::Rotation;

/// What a new driver wants. As a constant, it would put all its zeros in flash.
#[allow(clippy::indexing_slicing, reason = "the indices are constants")]
const fn initial() -> Image {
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
}

/// How the chip may have come to differ from the staged copy.
#[derive(Clone, Copy)]
pub enum Loss {
    /// The chip holds either the staged copy or its reset values.
    MaybeReset,
    /// A dropped transfer may have reached any register.
    StrayBytes,
    Everything,
}

#[derive(Clone, Debug)]
pub struct Chip {
    pub cache: Cache<Image, SlotSet>,
    pub memory: Memory,
    pub rotation: Rotation,
    /// The registers of the animations that were started and not switched off since. They are
    /// written only when the user changes them, as any write might stop or restart the animation.
    pub playing: Mask,
    /// `settle::after`, from the first start on. A program with no animation does not link it.
    pub settle: Option<fn(&mut Chip, Loss) -> Mask>,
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
            cache: Cache::new(initial(), [0; SLOT_COUNT], every),
            memory,
            rotation: Rotation::Deg0,
            settle: None,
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
        let doubtful = self.note_loss(Loss::Everything);
        self.cache.invalidate(doubtful);
    }

    pub fn note_failure(&mut self, failure: Failure) {
        let doubtful = match failure {
            Failure::WriteLost => SlotSet::NONE,
            Failure::MaybeReset => self.note_loss(Loss::MaybeReset),
            Failure::Absent => self.note_loss(Loss::Everything),
        };
        self.cache.note_failure(failure, doubtful);
    }

    /// Takes the bus's count of dropped transfers. After a new one, every register is sent again.
    pub fn note_interruptions(&mut self, count: u16) {
        if cfg!(feature = "async") && self.cache.was_interrupted(count) {
            let doubtful = self.note_loss(Loss::StrayBytes);
            self.cache.invalidate(doubtful);
        }
    }

    /// Returns the slots to send again.
    fn note_loss(&mut self, loss: Loss) -> SlotSet {
        self.in_bring_up = false;
        let spared = self.settle.map_or(0, |settle| settle(self, loss));
        SlotSet::every_register(self.memory.end()).within(!spared)
    }

    /// Marks `registers` as unsent, even if the chip holds their values.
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
