//! The matrix's state, apart from any bus: what lasts, and what a flush adds while it runs.

use super::animation::{Animation, CLEARS, one_shot_bits};
use super::phase::Phase;
use super::slots::{DOTS, PALETTE_START, RegisterSet, SlotSet, bit, byte, registers_in};
use crate::bus::Failure;
use crate::cache::{Cache, Slots, State};
use crate::lv5230bg::frame::FrameLayout;
use crate::lv5230bg::frame::memory::{FIRST_FRAME_SLOT, Image, Memory, SLOT_COUNT};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{
    CONTROL, Control, Duty, MAX_DUTY, PALETTE_FADE_CONTROL, Page, PaletteFadeControl, VIEW, View,
};
use crate::register::{Register, RegisterValue};
use crate::rotation::Rotation;

/// What a new driver wants. As a constant, it would put all its zeros in flash memory.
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

#[derive(Clone)]
#[repr(C)] // A Cortex-M0 reaches fields near the start in fewer instructions, so `cache` is last.
pub struct Chip {
    pub memory: Memory,
    pub rotation: Rotation,
    /// The animation whose start was sent, but may not have arrived.
    pub start_in_doubt: Option<Animation>,
    /// The scroll was switched off, which the chip must see even if it is on again by the flush.
    pub must_rewind: bool,
    /// The chip is as the last step of a bring-up left it.
    pub in_bring_up: bool,
    /// The registers of the animations that were started and not switched off since. They are
    /// written only when the user changes them, as any write might stop or restart the animation.
    pub playing: RegisterSet,
    /// The changes of the flushes that have failed since the last one that completed. The chip may
    /// have the old or the new value of each, whatever the staged copy says.
    pub unfinished: RegisterSet,
    /// `glitch::enter` or `reshape::enter`, once a setter has been called that needs it.
    pub glitch_rules: Option<fn(&mut Flush<'_>, Phase)>,
    /// Set from the first start of an animation on.
    pub playback: Option<&'static Playback>,
    pub cache: Cache<Image, SlotSet>,
}

impl Chip {
    pub const fn new(layout: FrameLayout) -> Self {
        let memory = Memory::new(layout);
        let every = SlotSet::every_register(memory.end());
        Self {
            cache: Cache::new(initial(), [0; SLOT_COUNT], every),
            memory,
            rotation: Rotation::Deg0,
            glitch_rules: None,
            playback: None,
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

    /// Whether a flush set out to change `register`, and the chip may still have the old value.
    pub fn has_failed<V: RegisterValue>(&self, register: Register<Model, V>) -> bool {
        self.cache.unsent().has(register) && self.unfinished & bit(register.address()) != 0
    }

    /// Whether dots on `page` differ from the staged ones.
    pub fn is_redrawn(&self, page: Page) -> bool {
        self.memory
            .segments(page)
            .any(|mut slots| slots.any(|slot| self.is_changed(slot)))
    }

    pub fn is_changed(&self, slot: u8) -> bool {
        self.wanted(byte(slot)) != self.staged(byte(slot))
    }

    /// Whether the chip may hold more than values that were staged, or its reset values.
    pub fn may_hold_anything(&self) -> bool {
        !matches!(self.cache.state(), State::Known | State::MaybeReset)
    }

    /// Whether the page is to change while the chip runs.
    pub fn is_turning_page(&self) -> bool {
        let stays_awake = self.staged(CONTROL).running() && self.wanted(CONTROL).running();
        stays_awake && self.wanted(VIEW).page() != self.staged(VIEW).page()
    }

    /// Whether the page, a mirror or the size is to change.
    pub fn is_moving_dots(&self) -> bool {
        let placement = |view: View| view.with_blanked(false).with_led1(false).with_led2(false);
        placement(self.wanted(VIEW)) != placement(self.staged(VIEW))
            || self.wanted(CONTROL).matrix_size() != self.staged(CONTROL).matrix_size()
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
        let doubtful = if failure == Failure::WriteLost {
            SlotSet::NONE
        } else {
            let is_absent = failure == Failure::Absent;
            self.note_loss(if is_absent {
                Loss::Everything
            } else {
                Loss::MaybeReset
            })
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
        let spared = self.playback.map_or(0, |it| (it.after_loss)(self, loss));
        SlotSet::every_register(self.memory.end()).without(spared)
    }
}

/// The ways into `playback`.
pub struct Playback {
    pub enter: fn(&mut Flush<'_>, Phase, RegisterSet),
    pub after_loss: fn(&mut Chip, Loss) -> RegisterSet,
    pub show_fades: fn(&Chip, &mut [u8]),
}

pub struct Flush<'a> {
    pub chip: &'a mut Chip,
    pub later_phases: &'static [Phase],
    /// This phase sends whichever of these registers are unsent.
    pub due: RegisterSet,
    /// A start bit or interrupt clears. If any is set, this phase sends `one_shot_slot` with these
    /// bits added to its staged value.
    pub one_shot_bits: u8,
    pub one_shot_slot: u8,
}

impl Flush<'_> {
    /// Has this phase send the wanted values of `registers`.
    pub fn stage(&mut self, registers: RegisterSet) {
        let chip = &mut *self.chip;
        for slot in registers_in(registers) {
            let wanted = chip.wanted(byte(slot));
            if wanted != chip.staged(byte(slot)) {
                chip.cache.stage_slot(slot, wanted & !one_shot_bits(slot));
            }
        }
        if registers & DOTS != 0 {
            chip.cache.stage_range(FIRST_FRAME_SLOT..chip.memory.end());
        }
        self.due |= registers;
    }

    /// Has this phase send `value` in place of what is wanted in the register in `slot`.
    pub fn stage_value(&mut self, slot: u8, value: u8) {
        self.chip.cache.stage_slot(slot, value);
        self.due |= bit(slot);
    }
}
