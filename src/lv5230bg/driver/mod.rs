//! The driver, and its access to registers.

mod animations;
mod bring_up;
mod canvas;
mod draw;
#[cfg(feature = "graphics")]
mod graphics;
mod interrupt;
mod io;
mod playback;
mod settings;

pub use animations::{Fade, PaletteFade, Scroll};
pub use bring_up::{BringUp, BringUpStep};
pub use canvas::Canvas;
#[cfg(feature = "async")]
pub use interrupt::wait_for_interrupt_async;
pub use interrupt::{WaitError, wait_for_interrupt};

use crate::bus::protocol::Speaks;
use crate::bus::{Bus, Detached};
use crate::lv5230bg::engine::chip::Chip;
use crate::lv5230bg::frame::FrameLayout;
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{CONTROL, SCROLL_CONTROL, SCROLL_COUNT};
use crate::lv5230bg::registers::{Direction, MatrixSize};
use crate::{RangeError, Register, RegisterValue};

/// The driver of an LV5230BG on the bus `B`. The [module](super) has an example.
///
/// Setters change the driver's copy of the registers and do no I/O. [`flush`](Self::flush)
/// sends what differs.
#[derive(Clone, Debug)]
pub struct Lv5230bg<B = Detached> {
    bus: B,
    chip: Chip,
}

impl<B: Bus> Lv5230bg<B>
where
    Model: Speaks<B::Protocol>,
{
    /// A driver with two empty pages, set up so that what is drawn shows: 7×17, running,
    /// ring-tone sync off, full maximum duty, and a palette of seven perceptually even steps.
    ///
    /// This does no I/O. The first flush writes every register, and clears any interrupt.
    pub const fn new(bus: B, layout: FrameLayout) -> Self {
        Self {
            bus,
            chip: Chip::new(layout),
        }
    }

    /// Gives the bus back. The chip goes on showing what was last flushed.
    pub fn release(self) -> B {
        self.bus
    }

    /// Gives back the bus, and the driver with its state kept, for [`attach`](Lv5230bg::attach).
    pub fn detach(self) -> (B, Lv5230bg) {
        (
            self.bus,
            Lv5230bg {
                bus: Detached,
                chip: self.chip,
            },
        )
    }
}

impl Lv5230bg<Detached> {
    /// Like [`new`](Self::new), for a chip that borrows a bus for each
    /// [`flush_on`](Self::flush_on).
    pub const fn detached(layout: FrameLayout) -> Self {
        Self {
            bus: Detached,
            chip: Chip::new(layout),
        }
    }

    /// Gives the driver a bus of its own, and keeps its state.
    pub fn attach<B: Bus>(self, bus: B) -> Lv5230bg<B>
    where
        Model: Speaks<B::Protocol>,
    {
        Lv5230bg {
            bus,
            chip: self.chip,
        }
    }
}

impl<B> Lv5230bg<B> {
    /// The layout that the driver was made with.
    pub const fn layout(&self) -> FrameLayout {
        self.chip.memory.layout
    }

    /// Sets any register in [`registers`](super::registers).
    ///
    /// A start bit or an interrupt clear acts as it does through the named calls: once, in its
    /// place in the next flush. A start bit whose animation is not enabled by then is dropped.
    ///
    /// # Errors
    ///
    /// If the scroll count would be beyond the limit for the matrix size and the direction.
    pub fn set_register<V: RegisterValue>(
        &mut self,
        register: Register<Model, V>,
        value: V,
    ) -> Result<(), RangeError> {
        let [a, b, c, d, e, f, ..] = *self.chip.cache.wanted();
        let mut trial = [a, b, c, d, e, f];
        register.write(&mut trial, value);
        let (size, scroll) = (
            CONTROL.read(&trial).matrix_size(),
            SCROLL_CONTROL.read(&trial),
        );
        match SCROLL_COUNT.read(&trial).dots() {
            0 => {}
            dots => check_scroll_count(dots, size, scroll.direction())?,
        }
        self.chip.set(register, value);
        Ok(())
    }

    /// What a register was set to. This reads the driver's copy, in which a start bit or an
    /// interrupt clear is 1 until it has been sent.
    pub fn register<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        self.chip.wanted(register)
    }

    /// Says that the chip has lost its state, so that the next flush sends every register.
    ///
    /// Animations that were started are not played again, but settled: a single fade out stays
    /// dark, as a fade in that has not begun, and the others are stopped. That this is dark is a
    /// guess for a palette fade. A start that was not yet flushed still goes out.
    pub fn invalidate(&mut self) {
        self.chip.invalidate();
    }

    /// Whether the chip has been sent all that was set, so that a flush would send nothing.
    pub fn is_flushed(&self) -> bool {
        self.chip.is_flushed()
    }
}

#[cfg(feature = "defmt")]
impl<B> defmt::Format for Lv5230bg<B> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Lv5230bg {{ layout: {}, registers: {=[u8]:02x} }}",
            self.layout(),
            self.chip.cache.wanted().as_slice()
        );
    }
}

fn check_scroll_count(dots: u8, size: MatrixSize, direction: Direction) -> Result<(), RangeError> {
    let most = 2 * size.extent(direction);
    if (1..=most).contains(&dots) {
        return Ok(());
    }
    let quantity = "the scroll count for this matrix size and direction";
    Err(RangeError::new(quantity, dots.into(), 1, most.into()))
}
