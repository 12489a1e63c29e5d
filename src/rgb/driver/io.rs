//! The calls of a single RGB chip that touch wires.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::Driver;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::protocol::{I2c, Speaks};
use crate::bus::{BlockingBus, Bus, Detached, Failure};
use crate::rgb::engine::{self, AsWanted, Sender};
use crate::rgb::model::{HasResetPin, Model};
use crate::{Error, Refresh, ResetError, reset};

/// # Sending
impl<M: Model, B: Bus> Driver<M, B> {
    /// Sends what differs from the last flush. With nothing to send, it does not touch the bus.
    ///
    /// The flush shows no *glitch*: no output is brighter for a moment than both before and after.
    /// For instance, a duty that falls goes out ahead of a current that rises. That can take extra
    /// frames. It cannot rule out a glitch in these cases:
    ///
    /// - The first flush, which writes every register with the currents first. If earlier firmware
    ///   left a high duty at a lower current, that duty shows at the new current for part of a frame.
    ///   Until one flush has succeeded, the next allows only for what the last tried to send.
    /// - After `invalidate`, unless the chip was reset or has kept its picture.
    /// - On a chip that was reset, and that a failed flush or part of a refresh has left half
    ///   restored.
    /// - The LV5235V's hardware fades, and the stray bytes of a
    ///   [dropped future](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus. What was not delivered
    /// goes out with the next flush.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        engine::flush(&mut self.bus, &mut self.chip, AsWanted)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        engine::flush_async(&mut self.bus, &mut self.chip, AsWanted).await
    }

    /// Sends the next part of what was last flushed once more, to heal a chip that lost it
    /// unnoticed. See [`Refresh`].
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    pub fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        engine::refresh(&mut self.bus, &mut self.chip, refresh)
    }

    /// Like [`refresh`](Self::refresh). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    #[cfg(feature = "async")]
    pub async fn refresh_async(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        engine::refresh_async(&mut self.bus, &mut self.chip, refresh).await
    }

    /// How many calls of [`refresh`](Self::refresh) send every register once.
    pub fn refresh_calls(&self, refresh: &Refresh) -> usize {
        engine::refresh_calls(&self.chip, refresh, self.bus.cost())
    }
}

/// # Sending on a borrowed bus
impl<M: Model> Driver<M, Detached> {
    /// Like [`flush`](Self::flush).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    pub fn flush_on<B: BlockingBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        M: Speaks<B::Protocol>,
    {
        engine::flush(bus, &mut self.chip, AsWanted)
    }

    /// Like [`flush_async`](Self::flush_async).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    #[cfg(feature = "async")]
    pub async fn flush_on_async<B: AsyncBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        M: Speaks<B::Protocol>,
    {
        engine::flush_async(bus, &mut self.chip, AsWanted).await
    }

    /// Like [`refresh`](Self::refresh).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    pub fn refresh_on<B: BlockingBus>(
        &mut self,
        bus: &mut B,
        refresh: &mut Refresh,
    ) -> Result<(), Error<B::Error>>
    where
        M: Speaks<B::Protocol>,
    {
        engine::refresh(bus, &mut self.chip, refresh)
    }

    /// Like [`refresh_async`](Self::refresh_async).
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus.
    #[cfg(feature = "async")]
    pub async fn refresh_on_async<B: AsyncBus>(
        &mut self,
        bus: &mut B,
        refresh: &mut Refresh,
    ) -> Result<(), Error<B::Error>>
    where
        M: Speaks<B::Protocol>,
    {
        engine::refresh_async(bus, &mut self.chip, refresh).await
    }

    /// Like [`probe`](Self::probe). **Not on the LV5237JA or LV5239TA.**
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    pub fn probe_on<B: BlockingBus<Protocol = I2c>>(
        &mut self,
        bus: &mut B,
    ) -> Result<(), Error<B::Error>>
    where
        M: Speaks<I2c>,
    {
        engine::probe(bus, &mut self.chip)
    }

    /// Like [`probe`](Self::probe). **Not on the LV5237JA or LV5239TA.**
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    #[cfg(feature = "async")]
    pub async fn probe_on_async<B: AsyncBus<Protocol = I2c>>(
        &mut self,
        bus: &mut B,
    ) -> Result<(), Error<B::Error>>
    where
        M: Speaks<I2c>,
    {
        engine::probe_async(bus, &mut self.chip).await
    }
}

/// # Probing on I²C: not on the LV5237JA or LV5239TA
impl<M: Model, B: Bus<Protocol = I2c>> Driver<M, B> {
    /// Checks that something acknowledges the chip's I²C address, and changes no register.
    /// **Not on the LV5237JA or LV5239TA.**
    ///
    /// It writes the byte 00h, since some HALs refuse an empty write. **That byte reaches whatever
    /// has the address**: see [`scan`](crate::scan).
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    pub fn probe(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        engine::probe(&mut self.bus, &mut self.chip)
    }

    /// Like [`probe`](Self::probe). **Not on the LV5237JA or LV5239TA.**
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    #[cfg(feature = "async")]
    pub async fn probe_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        engine::probe_async(&mut self.bus, &mut self.chip).await
    }
}

/// # Reset: not on the LV5237JA
impl<M: HasResetPin, B> Driver<M, B> {
    /// Pulses the chip's RESET pin low and waits until it takes frames again, 200 µs in all.
    /// **Not on the LV5237JA,** which has no such pin.
    ///
    /// The chip goes dark. The driver keeps what was set, and the next flush sends it all. Call
    /// [`invalidate`](Self::invalidate) on any other driver whose chip shares the line, and see
    /// [`Inverted`](crate::Inverted) for a line that resets while high.
    ///
    /// # Errors
    ///
    /// If the pin fails. The chip may then still be held in reset, so call this again.
    pub fn reset<P: OutputPin>(
        &mut self,
        pin: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), ResetError<P::Error>> {
        self.chip.note_failure(Failure::MaybeReset);
        reset::pulse(pin, delay)
    }
}
