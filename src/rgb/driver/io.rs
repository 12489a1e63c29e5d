//! The calls of a single RGB chip that touch wires.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::protocol::{I2c, Speaks};
use crate::bus::{BlockingBus, Bus, Detached};
use crate::rgb::engine::Probe;
use crate::rgb::{Driver, HasResetPin, Model};
use crate::{Error, Refresh, ResetError, reset};

impl<M: Model, B: Bus> Driver<M, B> {
    /// Sends what differs from the last flush, in the fewest clocks, with each switch after the
    /// settings that it reveals. With nothing to send, it does not touch the bus.
    ///
    /// # Errors
    ///
    /// If the bus fails, or the chip cannot have its address on this bus. What was not delivered
    /// goes out with the next flush.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.chip.address.check_on::<B::Protocol>()?;
        crate::rgb::engine::pass::note_interruptions(&mut self.chip, self.bus.interruptions());
        self.bus.send(self.chip.outbox())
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
        self.chip.address.check_on::<B::Protocol>()?;
        crate::rgb::engine::pass::note_interruptions(&mut self.chip, self.bus.interruptions());
        self.bus.send_async(self.chip.outbox()).await
    }
}

impl<M: Model, B: Bus> Driver<M, B> {
    /// Sends the next part of what was last flushed once more, to heal a chip that lost it
    /// unnoticed. See [`Refresh`].
    ///
    /// # Errors
    ///
    /// As for [`flush`](Self::flush).
    pub fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.chip.address.check_on::<B::Protocol>()?;
        self.bus.send(refresh.outbox(&mut self.chip))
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
        self.chip.address.check_on::<B::Protocol>()?;
        self.bus.send_async(refresh.outbox(&mut self.chip)).await
    }

    /// How many calls of [`refresh`](Self::refresh) send every register once.
    pub fn refresh_calls(&self, refresh: &Refresh) -> usize {
        refresh.calls(&self.chip, self.bus.cost())
    }
}

impl<M: Model> Driver<M, Detached> {
    /// Like [`flush`](Self::flush), on a bus that is only borrowed.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    pub fn flush_on<B: BlockingBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        M: Speaks<B::Protocol>,
    {
        self.chip.address.check_on::<B::Protocol>()?;
        crate::rgb::engine::pass::note_interruptions(&mut self.chip, bus.interruptions());
        bus.send(self.chip.outbox())
    }

    /// Like [`flush_on`](Self::flush_on), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn flush_on_async<B: AsyncBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        M: Speaks<B::Protocol>,
    {
        self.chip.address.check_on::<B::Protocol>()?;
        crate::rgb::engine::pass::note_interruptions(&mut self.chip, bus.interruptions());
        bus.send_async(self.chip.outbox()).await
    }
}

/// On I²C only: the LV5235V and the LV52511MN.
impl<M: Model, B: Bus<Protocol = I2c>> Driver<M, B> {
    /// Checks that something acknowledges the chip's I²C address, and changes no register.
    ///
    /// It writes one byte, so it works on HALs that refuse an empty write.
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    pub fn probe(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.bus.send(Probe::new(&mut self.chip))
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
        self.bus.send_async(Probe::new(&mut self.chip)).await
    }
}

/// All but the LV5237JA, which has no RESET pin.
impl<M: HasResetPin, B> Driver<M, B> {
    /// Pulses the chip's RESET pin low and waits until it takes frames again, 200 µs in all.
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
        self.invalidate();
        reset::pulse(pin, delay)
    }
}
