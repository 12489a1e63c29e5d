//! What the driver takes the chip to hold.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::Lv5230bg;
use crate::lv5230bg::engine::flush::FlushCall;
use crate::reset::{self, ResetError};

/// # What the chip holds
impl<B> Lv5230bg<B> {
    /// Says that the chip has lost its state, so that the next flush sends every register.
    ///
    /// An animation that was playing is not played again, but *settled*:
    ///
    /// - A single fade out stays dark, as a fade in that has not begun. For a palette fade, it is
    ///   a [guess](crate::manual::assumptions#lv5230bg) that this is dark.
    /// - Any other is stopped, which leaves the picture lit and unscrolled.
    ///
    /// [`scroll`](Self::scroll), [`fade`](Self::fade) or [`palette_fade`](Self::palette_fade) then
    /// returns `None`, and there may be no interrupt, so start it again before waiting. A start that
    /// was not yet flushed still goes out.
    pub fn invalidate(&mut self) {
        self.chip.invalidate();
    }

    /// Whether the chip has been sent all that was set, so that a flush would send nothing.
    pub fn is_flushed(&self) -> bool {
        self.chip.is_flushed()
    }

    /// Says that the chip already holds all that was set, so that the next flush sends only what
    /// changes after this call.
    ///
    /// It spares a mock test the first full write, and likewise firmware that wakes from a sleep
    /// through which the chip kept its picture: set that picture again, and call this. Starts and
    /// interrupt clears that were waiting count as sent. If the chip holds something else, the
    /// difference stays until a refresh or [`invalidate`](Self::invalidate).
    ///
    /// This does not look at the bus. If the bus has counted a
    /// [dropped future](crate::bus#dropped-futures) since this driver last used it, the next flush
    /// still sends every register.
    pub fn assume_flushed(&mut self) {
        FlushCall::assume_delivered(&mut self.chip);
    }

    /// Pulses the chip's RESET pin low and waits until it takes frames again, 200 µs in all.
    ///
    /// The chip goes dark. The driver keeps what was set, as after
    /// [`invalidate`](Self::invalidate), and the next flush sends it all.
    ///
    /// # Errors
    ///
    /// If the pin fails. The chip may then still be held in reset, so call this again.
    pub fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), ResetError<P::Error>> {
        self.invalidate();
        reset::pulse(pin, delay)
    }
}
