//! Making a driver, and moving it from one bus to another.

use super::Lv5230bg;
use crate::bus::protocol::Speaks;
use crate::bus::{Bus, Detached};
use crate::lv5230bg::engine::chip::Chip;
use crate::lv5230bg::frame::FrameLayout;
use crate::lv5230bg::model::Model;

/// # Making a driver
impl<B: Bus> Lv5230bg<B>
where
    Model: Speaks<B::Protocol>,
{
    /// A driver with two empty pages, set up so that what is drawn shows: 7×17, running,
    /// ring-tone sync off, full maximum duty, and a palette of seven perceptually even steps.
    ///
    /// This does no I/O. For `layout`, read [`FrameLayout::PRESUMED`].
    ///
    /// # The first flush
    ///
    /// It writes every register, and clears any interrupt. Restarting the microcontroller does not
    /// reset the chip, so what shows meanwhile depends on what earlier firmware left:
    ///
    /// - **The same picture** does not blink. To skip the write, call
    ///   [`assume_flushed`](Self::assume_flushed).
    /// - **A chip that is dark** through standby, blanking or a fade out gets the dots, the maximum
    ///   duty and the line switches before it lights. Only the size and ring-tone sync can come too
    ///   late, as they share a register with standby.
    /// - **Another picture** passes through a mix of old and new values. To start from darkness,
    ///   call [`reset`](Self::reset), or flush once in [standby](Self::set_standby).
    pub const fn new(bus: B, layout: FrameLayout) -> Self {
        Self::on(bus, layout)
    }

    /// Gives the bus back. The chip goes on showing what was last flushed.
    pub fn release(self) -> B {
        self.bus
    }

    /// Gives back the bus, and the driver with its state kept, for [`attach`](Lv5230bg::attach).
    pub fn detach(self) -> (B, Lv5230bg) {
        self.replace_bus(Detached)
    }
}

impl Lv5230bg<Detached> {
    /// Like [`new`](Self::new), for a chip that borrows a bus for each
    /// [`flush_on`](Self::flush_on).
    pub const fn detached(layout: FrameLayout) -> Self {
        Self::on(Detached, layout)
    }

    /// Gives the driver a bus of its own, and keeps its state.
    pub fn attach<B: Bus>(self, bus: B) -> Lv5230bg<B>
    where
        Model: Speaks<B::Protocol>,
    {
        self.replace_bus(bus).1
    }
}

impl<B> Lv5230bg<B> {
    /// The layout that the driver was made with.
    pub const fn layout(&self) -> FrameLayout {
        self.chip.memory.layout
    }

    const fn on(bus: B, layout: FrameLayout) -> Self {
        Self {
            bus,
            chip: Chip::new(layout),
        }
    }

    fn replace_bus<C>(self, bus: C) -> (B, Lv5230bg<C>) {
        let moved = Lv5230bg {
            bus,
            chip: self.chip,
        };
        (self.bus, moved)
    }
}
