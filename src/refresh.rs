//! Sending state again, a little at a time.

use crate::RangeError;
use crate::bus::{Burst, Cost, Failure, Outbox};
use crate::cache::Slots;
use crate::rgb::Model;
use crate::rgb::engine::chip::Chip;
use crate::rgb::engine::pass::{self, Pass, Position, narrow};
use crate::rgb::engine::{Chips, facet};

/// A chip's address and a register's.
pub(crate) const HEADER_BYTES: u16 = 2;

/// The budget and the progress of a round of `refresh` calls.
///
/// 3-wire and 2-wire have no acknowledge, so a chip can lose its registers to a brown-out or a
/// glitch unnoticed, and a flush would not send what it takes to be there. Calling `refresh` now
/// and then goes round all the registers, writing what was last flushed. A healthy chip shows
/// nothing of it, and one that lost its state is right again within `refresh_calls` calls. What
/// was set but not yet flushed stays unsent.
///
/// Keep one of these for each driver or chain.
///
/// ```
/// use lv52xx::{Chain, Refresh, bus::TwoWireSpi, lv52511mn::Lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
/// let mut refresh = Refresh::new(64)?; // two chips a call
/// assert_eq!(wall.refresh_calls(&refresh), 28);
///
/// // Once a frame:
/// wall.flush()?;
/// wall.refresh(&mut refresh)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Refresh {
    pub(crate) budget: u16,
    pub(crate) at: Position,
}

impl Refresh {
    /// At most `budget` bytes a call, counting each frame's two address bytes and its data.
    ///
    /// # Errors
    ///
    /// If `budget` is less than the three bytes of the shortest frame.
    pub const fn new(budget: u16) -> Result<Self, RangeError> {
        if budget <= HEADER_BYTES {
            return Err(RangeError::new(
                "the refresh budget in bytes",
                budget as u32,
                3,
                u32::MAX,
            ));
        }
        Ok(Self {
            budget,
            at: Position::START,
        })
    }

    /// Like [`new`](Self::new), but checked when the program is built.
    pub const fn new_const<const BUDGET: u16>() -> Self {
        const { assert!(BUDGET > HEADER_BYTES, "the shortest frame is three bytes") };
        Self {
            budget: BUDGET,
            at: Position::START,
        }
    }

    pub(crate) fn outbox<'a, C: Chips>(&'a mut self, chips: &'a mut C) -> impl Outbox {
        let pass = Pass::from(resume(chips, self.at));
        Call {
            chips,
            pass,
            budget: self.budget,
            saved: &mut self.at,
        }
    }

    pub(crate) fn calls<C: Chips>(&self, chips: &C, cost: Cost) -> usize {
        let (mut calls, mut at) = (0, Position::START);
        while !is_finished::<C>(at) {
            let mut budget = self.budget;
            while step(chips, &mut at, &mut budget, cost, |_| 0).is_some() {}
            calls += 1;
        }
        calls
    }
}

fn is_finished<C: Chips>(at: Position) -> bool {
    at.started >= C::CHIP_COUNT && at.todo == 0
}

/// A call never runs on into the next round, so that every round is made of the same calls.
fn resume<C: Chips>(chips: &C, mut at: Position) -> Position {
    if at.todo != 0 {
        // The mask matters if this `Refresh` was last used on other chips.
        let registers = chips
            .get::<dyn Resender>(at.chip())
            .map_or(0, Resender::every_register);
        at.todo = at.todo & registers | pass::owed(chips, at.chip());
    }
    if is_finished::<C>(at) {
        Position::START
    } else {
        at
    }
}

/// The next burst that fits in `budget`. What a failed flush left `owed` joins the round, so that
/// it goes out in its safe order.
fn step<'a>(
    chips: &'a impl Chips,
    at: &mut Position,
    budget: &mut u16,
    cost: Cost,
    owed: impl Fn(usize) -> u64,
) -> Option<Burst<'a>> {
    let room = budget.checked_sub(HEADER_BYTES).filter(|&room| room > 0)?;
    if at.todo == 0 {
        let registers = chips.get::<dyn Resender>(at.started)?.every_register();
        at.start_next_chip(registers | owed(at.started));
    }
    let chip = chips.get::<dyn Resender>(at.chip())?;
    let burst = chip.take(&mut at.todo, room.try_into().unwrap_or(u8::MAX), cost)?;
    *budget = room - burst.data.len() as u16;
    Some(burst)
}

/// A chip's side of a refresh.
trait Resender {
    fn every_register(&self) -> u64;

    /// Takes a burst of up to `most` registers from `todo`.
    fn take(&self, todo: &mut u64, most: u8, cost: Cost) -> Option<Burst<'_>>;
}

facet!(Resender);

impl<M: Model> Resender for Chip<M> {
    fn every_register(&self) -> u64 {
        M::EVERY_REGISTER.into()
    }

    fn take(&self, todo: &mut u64, most: u8, cost: Cost) -> Option<Burst<'_>> {
        let mut slots = narrow::<M>(*todo);
        let mut run = Self::plan(&mut slots, cost)?;
        run.end = run.end.min(run.start.saturating_add(most));
        slots.remove(run.clone());
        *todo = slots.into();
        self.burst(run)
    }
}

struct Call<'a, C> {
    chips: &'a mut C,
    pass: Pass,
    budget: u16,
    saved: &'a mut Position,
}

impl<C: Chips> Outbox for Call<'_, C> {
    type Mark = Position;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        let chips = &*self.chips;
        let owed = |index| pass::owed(chips, index);
        step(chips, &mut self.pass.taken, &mut self.budget, cost, owed)
    }

    fn mark(&self) -> Position {
        self.pass.taken
    }

    fn delivered(&mut self, mark: Position) {
        self.pass.delivered(self.chips, mark);
        *self.saved = mark;
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.pass.skip_chip(self.chips, failure);
        *self.saved = self.pass.taken;
    }
}
