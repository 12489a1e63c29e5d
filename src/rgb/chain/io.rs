//! The calls of a chain that touch wires.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::Chain;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::protocol::I2c;
use crate::bus::{BlockingBus, Bus};
use crate::rgb::engine::flush::flush;
use crate::rgb::engine::{Chips, Probe};
use crate::{Error, Refresh, ResetError, reset};

impl<B: Bus, C: Chips> Chain<B, C> {
    /// Sends each chip what differs from its last flush, and nothing to a chip with no change.
    ///
    /// # Errors
    ///
    /// The first failure, with the chip's address. On I²C the other chips are still updated, and
    /// one that did not acknowledge is sent every register when it returns. On the other buses a
    /// failure ends the flush, and the next one sends the rest.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        crate::rgb::engine::pass::note_interruptions(&mut self.chips, self.bus.interruptions());
        self.bus.send(flush(&mut self.chips))
    }

    /// Like [`flush`](Self::flush), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        crate::rgb::engine::pass::note_interruptions(&mut self.chips, self.bus.interruptions());
        self.bus.send_async(flush(&mut self.chips)).await
    }

    /// Sends the next part of what was last flushed once more, to heal chips that lost it
    /// unnoticed. See [`Refresh`].
    ///
    /// # Errors
    ///
    /// As for [`flush`](Self::flush).
    pub fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.bus.send(refresh.outbox(&mut self.chips))
    }

    /// Like [`refresh`](Self::refresh), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn refresh_async(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        self.bus.send_async(refresh.outbox(&mut self.chips)).await
    }

    /// How many calls of [`refresh`](Self::refresh) send every register of every chip once.
    pub fn refresh_calls(&self, refresh: &Refresh) -> usize {
        refresh.calls(&self.chips, self.bus.cost())
    }

    /// Pulses a RESET line that the chips share low and waits until they take frames again,
    /// 200 µs in all. The chain keeps what was set, and the next flush sends it all.
    ///
    /// # Errors
    ///
    /// If the pin fails. The chips may then still be held in reset, so call this again.
    pub fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), ResetError<P::Error>> {
        self.invalidate();
        reset::pulse(pin, delay)
    }
}

impl<B: Bus<Protocol = I2c>, C: Chips> Chain<B, C> {
    /// Checks that something acknowledges each chip's I²C address, and changes no register.
    ///
    /// It writes one byte to each, so it works on HALs that refuse an empty write.
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`], with the address of the first chip that is not there.
    pub fn probe(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.bus.send(Probe::new(&mut self.chips))
    }

    /// Like [`probe`](Self::probe).
    ///
    /// # Errors
    ///
    /// As for `probe`.
    #[cfg(feature = "async")]
    pub async fn probe_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        self.bus.send_async(Probe::new(&mut self.chips)).await
    }
}
