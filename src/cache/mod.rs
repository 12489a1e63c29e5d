//! The driver's copy of registers that cannot be read back.
//!
//! A flush has two steps. *Staging* compares what is wanted with what was last staged, and notes
//! the differences as owed. *Sending* plans bursts of staged values, and strikes registers off
//! only once the bus has delivered them. So no failure, at any point, loses a write.
//!
//! A *slot* is a register's index in the copy. For most registers that is its address.

mod plan;
mod slots;

pub(crate) use plan::{next_burst, total_clocks};
pub(crate) use slots::Slots;

/// One byte for each slot.
pub trait Image: Copy + core::fmt::Debug + Send + Sync + AsRef<[u8]> + AsMut<[u8]> {}

impl<const N: usize> Image for [u8; N] {}

// In this order, a Cortex-M0 reaches the most with its short offsets.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Cache<I, S> {
    /// What the setters have asked for.
    pub wanted: I,
    /// What the chip holds, once the owed slots are sent.
    pub staged: I,
    /// The slots in which the chip may differ from `staged`.
    pub owed: S,
}

impl<I: Image, S: Slots> Cache<I, S> {
    pub fn stage(&mut self) {
        stage(&self.wanted, &mut self.staged, &mut self.owed);
    }

    /// Stages `image` in place of what is wanted.
    pub fn stage_instead(&mut self, image: &I) {
        stage(image, &mut self.staged, &mut self.owed);
    }
}

fn stage<I: Image, S: Slots>(image: &I, staged: &mut I, owed: &mut S) {
    let pairs = image.as_ref().iter().zip(staged.as_mut());
    let changes = pairs.map(|(&new, old)| {
        let differs = *old != new;
        if differs {
            *old = new;
        }
        differs
    });
    *owed = owed.with_flagged(changes);
}
