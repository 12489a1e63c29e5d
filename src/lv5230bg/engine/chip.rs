//! The matrix's state, apart from any bus.
//!
//! Unlike an RGB chip's, its registers are staged one phase of a flush at a time. So after a
//! failure `staged` has not run ahead of the chip: it tells which page is on show.

use core::ops::Range;

use super::Animation;
use super::one_shot::CLEARS;
use super::slots::{SLOT_COUNT, SlotSet};
use crate::bus::{Burst, LONGEST_BURST};
use crate::cache::Cache;
use crate::lv5230bg::frame::FrameLayout;
use crate::lv5230bg::frame::memory::Memory;
use crate::lv5230bg::model::{ADDRESS, Model};
use crate::lv5230bg::registers::Level;
use crate::lv5230bg::registers::{self, CONTROL, Control, MAX_DUTY, PaletteFadeControl};
use crate::{Register, RegisterValue};

/// The registers end at 0Dh, and go on at 10h with the palette.
pub(crate) const SETTINGS_END: u8 = MAX_DUTY.address() + 1;
pub(crate) const PALETTE_START: u8 = registers::palette(Level::L1).address();

/// From the dimmest duty to the brightest, in equal steps of CIE lightness.
const EVEN_PALETTE: [u8; 7] = [1, 4, 9, 17, 28, 44, 63];

const INITIAL: [u8; SLOT_COUNT] = {
    let mut image = [0; SLOT_COUNT];
    let running = Control::new()
        .with_running(true)
        .with_ring_tone_sync_off(true);
    // An interrupt from before the microcontroller's reset would end the first wait at once.
    image[0x00] = running.bits() | CLEARS;
    image[0x0B] = PaletteFadeControl::new().bits();
    image[0x0D] = registers::Duty::MAX.get();
    [
        image[0x10],
        image[0x11],
        image[0x12],
        image[0x13],
        image[0x14],
        image[0x15],
        image[0x16],
    ] = EVEN_PALETTE;
    image
};

#[derive(Clone, Debug)]
pub(crate) struct Chip {
    pub cache: Cache<[u8; SLOT_COUNT], SlotSet>,
    pub memory: Memory,
    /// The animations that were started and not switched off since. Their registers are written
    /// only when the user changes them, as any write might stop or restart them.
    pub playing: u8,
    /// The one of them whose start was not reported as delivered.
    pub start_in_doubt: Option<Animation>,
    /// The scroll was switched off, which the chip must see even if it is on again by the flush.
    pub rewind: bool,
    /// A bring-up has set the chip up, and nothing says that it was reset since.
    pub walking: bool,
}

impl Chip {
    pub const fn new(layout: FrameLayout) -> Self {
        let memory = Memory::new(layout);
        Self {
            cache: Cache::new(
                INITIAL,
                [0; SLOT_COUNT],
                SlotSet::every_register(memory.end()),
            ),
            memory,
            playing: 0,
            start_in_doubt: None,
            rewind: false,
            walking: false,
        }
    }

    pub fn wanted<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        register.read(self.cache.wanted())
    }

    pub fn staged<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        register.read(self.cache.staged())
    }

    pub fn set<V: RegisterValue>(&mut self, register: Register<Model, V>, value: V) {
        register.write(self.cache.wanted_mut(), value);
        self.rewind |= self.is_playing(Animation::Scroll)
            && !Animation::Scroll.is_enabled(self.cache.wanted());
    }

    pub fn modify<V: RegisterValue>(
        &mut self,
        register: Register<Model, V>,
        change: impl FnOnce(V) -> V,
    ) {
        self.set(register, change(self.wanted(register)));
    }

    pub fn is_playing(&self, animation: Animation) -> bool {
        self.playing & animation.bit() != 0
    }

    /// Whether `slot` belongs to an animation that is playing.
    pub fn is_busy(&self, slot: u8) -> bool {
        Animation::ALL
            .into_iter()
            .any(|animation| self.is_playing(animation) && animation.slots().contains(&slot))
    }

    pub fn is_asleep(&self) -> bool {
        !self.staged(CONTROL).running()
    }

    pub fn is_flushed(&self) -> bool {
        self.cache.is_flushed() && !self.rewind && self.start_in_doubt.is_none()
    }

    /// Whether the chip could hold anything in any register.
    pub fn is_unknown(&self) -> bool {
        self.cache.unsent() == SlotSet::every_register(self.memory.end())
    }

    pub fn invalidate(&mut self) {
        if let Some(animation) = self
            .start_in_doubt
            .take()
            .filter(|&it| self.is_playing(it) && it.is_enabled(self.cache.wanted()))
        {
            self.modify(byte(animation.start_slot()), |bits| {
                bits | animation.start_bit()
            });
        }
        for animation in Animation::ALL {
            if self.is_playing(animation) {
                self.give_up(animation);
            }
        }
        self.cache
            .invalidate(SlotSet::every_register(self.memory.end()));
        self.walking = false;
    }

    /// Owes the chip the state that `animation` settles to, unless it is to be started anew.
    pub fn give_up(&mut self, animation: Animation) {
        if !animation.is_starting(self.cache.wanted()) {
            animation.settle(self.cache.wanted_mut());
        }
        self.stage_settled(animation);
        self.playing &= !animation.bit();
    }

    pub fn stage_settled(&mut self, animation: Animation) {
        let mut settled = *self.cache.staged();
        animation.settle(&mut settled);
        for slot in animation.slots() {
            self.cache.stage_slot(slot, byte(slot).read(&settled));
            self.cache.mark_unsent(slot);
        }
    }

    /// The longest burst from the slot `start` that holds no slot to `avoid`.
    pub fn reach(&self, start: u8, avoid: impl Fn(u8) -> bool) -> Range<u8> {
        if start < SETTINGS_END {
            let avoided = (start..SETTINGS_END).find(|&slot| avoid(slot));
            return start..avoided.unwrap_or(SETTINGS_END);
        }
        let end = self
            .memory
            .end()
            .min(start.saturating_add(LONGEST_BURST as u8));
        self.memory.consecutive(start..end)
    }

    pub fn burst(&self, slots: Range<u8>) -> Option<Burst<'_>> {
        Some(Burst {
            address: ADDRESS,
            register: self.memory.address(slots.start),
            data: self
                .cache
                .staged()
                .get(slots.start.into()..slots.end.into())?,
        })
    }
}

/// The byte in `slot`, whatever it means.
pub(crate) const fn byte(slot: u8) -> Register<Model, u8> {
    Register::at(slot)
}
