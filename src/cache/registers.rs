//! The wanted and the staged copy of a chip's registers.

use core::ops::Range;

use super::{Slots, State};
use crate::bus::Failure;

/// One byte for each slot.
pub trait Image: Copy + core::fmt::Debug + Send + Sync + AsRef<[u8]> + AsMut<[u8]> {}

impl<const N: usize> Image for [u8; N] {}

/// Several methods take `every`: the slots of all the chip's registers.
#[derive(Clone, Debug)]
pub struct Cache<I, S> {
    /// What the setters have asked for.
    pub wanted: I,
    /// What the chip holds, once the unsent slots are sent.
    pub staged: I,
    /// The slots in which the chip may differ from `staged`.
    pub unsent: S,
    state: State,
    /// Whether `wanted` may differ from `staged`. If not, a flush need not compare them.
    changed: bool,
    /// The bus's count of dropped transfers, when it was last looked at.
    interruptions: u16,
}

impl<I: Image, S: Slots> Cache<I, S> {
    /// `reset` is what a refresh sends before the first flush.
    pub const fn new(wanted: I, reset: I, every: S) -> Self {
        Self {
            wanted,
            staged: reset,
            unsent: every,
            state: State::New,
            changed: true,
            interruptions: 0,
        }
    }

    pub fn wanted(&self) -> &I {
        &self.wanted
    }

    pub fn wanted_mut(&mut self) -> &mut I {
        self.changed = true;
        &mut self.wanted
    }

    pub fn staged(&self) -> &I {
        &self.staged
    }

    pub fn unsent(&self) -> S {
        self.unsent
    }

    pub fn state(&self) -> State {
        self.state
    }

    /// Whether the chip holds the staged copy.
    pub fn is_sent(&self) -> bool {
        self.unsent == S::NONE
    }

    /// Whether the chip holds what is wanted.
    pub fn is_flushed(&self) -> bool {
        self.is_sent() && (!self.changed || self.wanted.as_ref() == self.staged.as_ref())
    }

    /// Stages what is wanted.
    pub fn stage(&mut self) {
        self.unsent = copy_changes(&self.wanted, &mut self.staged, self.unsent);
        self.note_staging(false);
    }

    /// Stages `image` in place of what is wanted.
    pub fn stage_instead(&mut self, image: &I) {
        self.unsent = copy_changes(image, &mut self.staged, self.unsent);
        self.note_staging(true);
    }

    /// Stages one value, and says whether its slot is unsent.
    pub fn stage_slot(&mut self, slot: u8, value: u8) -> bool {
        if let Some(staged) = self.staged.as_mut().get_mut(usize::from(slot)) {
            if core::mem::replace(staged, value) != value {
                self.unsent.insert(slot);
            }
        }
        self.note_staging(true);
        self.unsent.contains(slot)
    }

    /// Stages what is wanted in `slots`.
    pub fn stage_range(&mut self, slots: Range<u8>) {
        let pairs = self.wanted.as_ref().iter().zip(self.staged.as_mut());
        for (slot, (&new, old)) in slots.clone().zip(pairs.skip(slots.start.into())) {
            if *old != new {
                *old = new;
                self.unsent.insert(slot);
            }
        }
        self.note_staging(true);
    }

    fn note_staging(&mut self, may_differ: bool) {
        self.changed = may_differ;
        if self.state == State::New {
            self.state = State::Unknown;
        }
    }

    /// Has `slot` sent even if the chip holds its value.
    pub fn mark_unsent(&mut self, slot: u8) {
        self.unsent.insert(slot);
    }

    /// Notes that the bus has delivered `slots`.
    pub fn mark_sent(&mut self, slots: Range<u8>) {
        self.unsent.remove(slots);
        self.note_delivery();
    }

    fn note_delivery(&mut self) {
        if self.is_sent() {
            self.state = State::Known;
        }
    }

    /// Notes that a write to the chip failed.
    pub fn note_failure(&mut self, failure: Failure, every: S) {
        if let Some(state) = self.state.after(failure) {
            self.state = state;
            self.unsent.insert_all(every);
        }
    }

    /// Notes that the chip may hold anything.
    pub fn invalidate(&mut self, every: S) {
        if self.state != State::New {
            self.state = State::Unknown;
        }
        self.unsent.insert_all(every);
    }

    /// Takes the bus's count of dropped transfers, and says whether there was one since the last
    /// call. Its stray bytes may have reached this chip.
    pub fn was_interrupted(&mut self, interruptions: u16) -> bool {
        core::mem::replace(&mut self.interruptions, interruptions) != interruptions
    }

    /// Takes the user's word that the chip holds the staged copy.
    pub fn assume_sent(&mut self) {
        self.unsent = S::NONE;
        self.state = State::Known;
    }
}

/// Copies `image` into `staged`, and returns `unsent` with the slots that differed.
fn copy_changes<I: Image, S: Slots>(image: &I, staged: &mut I, unsent: S) -> S {
    let pairs = image.as_ref().iter().zip(staged.as_mut());
    unsent.with_flagged(pairs.map(|(&new, old)| {
        let differs = *old != new;
        if differs {
            *old = new;
        }
        differs
    }))
}
