//! The wanted and the staged copy of a chip's registers, and what the chip may hold instead.

use core::ops::{BitAndAssign, Range};

use super::state::History;
use super::{Slots, State};
use crate::bus::Failure;

/// One byte for each slot.
pub trait Image: Copy + core::fmt::Debug + Send + Sync + AsRef<[u8]> + AsMut<[u8]> {}

impl<const N: usize> Image for [u8; N] {}

/// Several methods take `every`: the slots of all the chip's registers.
// The small fields come first, where a Cortex-M0 reaches them in one instruction. There the compiler
// can also see that no write to a copy touches them.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Cache<I, S> {
    state: State,
    history: History,
    /// The bus's count of dropped transfers, when it was last looked at.
    interruptions: u16,
    /// The slots in which the chip may differ from `staged`.
    unsent: S,
    /// What the setters have asked for.
    wanted: I,
    /// What the chip holds, once the unsent slots are sent.
    staged: I,
}

impl<I: Image, S: Slots> Cache<I, S> {
    /// `reset` is what a refresh sends before the first flush.
    pub const fn new(wanted: I, reset: I, every: S) -> Self {
        Self {
            wanted,
            staged: reset,
            unsent: every,
            state: State::New,
            history: History::NeverSent,
            interruptions: 0,
        }
    }

    /// For a chip that is known to hold `image`.
    pub const fn known(image: I) -> Self {
        Self {
            state: State::Known,
            history: History::Settled,
            ..Self::new(image, image, S::NONE)
        }
    }

    pub fn wanted(&self) -> &I {
        &self.wanted
    }

    pub fn wanted_mut(&mut self) -> &mut I {
        &mut self.wanted
    }

    pub fn wanted_mut_and_staged(&mut self) -> (&mut I, &I) {
        (&mut self.wanted, &self.staged)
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

    /// The unsent slots in which the chip may hold a value that was staged earlier, because a
    /// flush has not finished. After a mere reset or `invalidate` there are none.
    pub fn doubtful(&self) -> S {
        match self.history {
            History::Unfinished => self.unsent,
            History::Settled | History::NeverSent => S::NONE,
        }
    }

    /// Whether no flush has ever finished.
    pub fn was_never_sent(&self) -> bool {
        self.history == History::NeverSent
    }

    /// Whether the chip holds the staged copy.
    pub fn is_sent(&self) -> bool {
        self.unsent == S::NONE
    }

    /// Whether the chip holds what is wanted.
    pub fn is_flushed(&self) -> bool {
        self.is_sent() && self.wanted.as_ref() == self.staged.as_ref()
    }

    /// Stages what is wanted.
    pub fn stage_wanted(&mut self) {
        self.unsent = copy_changes(&self.wanted, &mut self.staged, self.unsent);
        self.note_staging();
    }

    /// Stages `image` in place of what is wanted.
    pub fn stage_image(&mut self, image: &I) {
        self.unsent = copy_changes(image, &mut self.staged, self.unsent);
        self.note_staging();
    }

    /// Stages one value in place of what is wanted in its slot.
    pub fn stage_slot(&mut self, slot: u8, value: u8) {
        if let Some(staged) = self.staged.as_mut().get_mut(usize::from(slot)) {
            if core::mem::replace(staged, value) != value {
                self.unsent.insert(slot);
            }
        }
        self.note_staging();
    }

    /// Stages what is wanted in `slots`.
    pub fn stage_range(&mut self, slots: Range<u8>) {
        let (wanted, staged) = (self.wanted.as_ref(), self.staged.as_mut());
        for slot in usize::from(slots.start)..wanted.len().min(slots.end.into()) {
            if let (Some(&new), Some(old)) = (wanted.get(slot), staged.get_mut(slot)) {
                if *old != new {
                    *old = new;
                    self.unsent.insert(slot as u8);
                }
            }
        }
        self.note_staging();
    }

    fn note_staging(&mut self) {
        if self.state == State::New {
            self.state = State::Unknown;
        }
        if self.history == History::Settled {
            self.history = History::Unfinished;
        }
    }

    /// Marks `slot` as unsent, even if the chip holds its value.
    pub fn mark_unsent(&mut self, slot: u8) {
        self.unsent.insert(slot);
    }

    pub fn mark_all_unsent(&mut self, slots: S) {
        self.unsent.insert_all(slots);
    }

    /// Notes that the bus has delivered `slots`.
    pub fn mark_sent(&mut self, slots: Range<u8>) {
        self.unsent.remove(slots);
        self.note_delivery();
    }

    /// Notes that the bus has delivered all but `unsent`.
    pub fn mark_sent_except(&mut self, unsent: S)
    where
        S: BitAndAssign,
    {
        self.unsent &= unsent;
        self.note_delivery();
    }

    fn note_delivery(&mut self) {
        if self.is_sent() {
            (self.state, self.history) = (State::Known, History::Settled);
        } else if self.state == State::Absent {
            self.state = State::MaybeReset;
        }
    }

    /// Notes that a write to the chip failed.
    pub fn note_failure(&mut self, failure: Failure, every: S) {
        if let Some(state) = self.state.after(failure) {
            self.state = state;
            self.mark_every_register_unsent(every);
        }
    }

    /// Notes that the chip may hold anything.
    pub fn invalidate(&mut self, every: S) {
        if self.state != State::New {
            self.state = State::Unknown;
        }
        self.mark_every_register_unsent(every);
    }

    fn mark_every_register_unsent(&mut self, every: S) {
        // A flush that found nothing to send has finished, although the bus delivered nothing.
        if self.is_sent() {
            self.history = History::Settled;
        }
        self.unsent.insert_all(every);
    }

    /// Takes the bus's count of dropped transfers, and says whether there was one since the last
    /// call. Its stray bytes may have reached this chip.
    pub fn was_interrupted(&mut self, interruptions: u16) -> bool {
        core::mem::replace(&mut self.interruptions, interruptions) != interruptions
            && interruptions != 0
    }

    pub fn has_seen_interruptions(&self) -> bool {
        self.interruptions != 0
    }

    /// Takes the user's word that the chip holds the staged copy.
    pub fn assume_sent(&mut self) {
        self.unsent = S::NONE;
        (self.state, self.history) = (State::Known, History::Settled);
    }
}

/// Copies `image` into `staged`, and returns `unsent` with the slots that differed.
// Out of line, so that the loop has the processor's registers to itself.
#[inline(never)]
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
