//! The driver's calls that touch wires.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::Lv5230bg;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::protocol::Speaks;
use crate::bus::{BlockingBus, Bus, Detached};
use crate::lv5230bg::engine::flush::Flush;
use crate::lv5230bg::engine::refresh::{self, Call};
use crate::lv5230bg::engine::uncached::RawWrites;
use crate::lv5230bg::model::Model;
use crate::{Error, Refresh, ResetError, reset};

impl<B: Bus> Lv5230bg<B> {
    /// Sends what differs from the last flush. With nothing to send, it does not touch the bus.
    ///
    /// What darkens the display goes first, then the palette and the dots, then the settings and
    /// switches that reveal them, then interrupt clears, and last the starts of animations. Within
    /// that order it takes the fewest clocks.
    ///
    /// # Errors
    ///
    /// If the bus fails. What was not delivered goes out with the next flush, and so does the
    /// start of an animation. If its write had arrived after all, a second one does nothing,
    /// unless the chip clears its start bits by itself or seemed to be absent: then the animation
    /// starts anew.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.bus.send(Flush::new(&mut self.chip))
    }

    /// Like [`flush`](Self::flush), and safe to drop at any point, which counts as a failure of
    /// the write in progress.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        self.bus.send_async(Flush::new(&mut self.chip)).await
    }

    /// Sends the next part of what was last flushed once more, to heal a chip that lost it
    /// unnoticed. See [`Refresh`].
    ///
    /// It leaves out the registers of animations that were started, so as not to disturb them. A
    /// chip that lost power thus comes back lit and unscrolled. To keep it dark after a fade out,
    /// [blank](Self::set_blanked) it.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    pub fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        self.bus.send(Call::new(&mut self.chip, refresh))
    }

    /// Like [`refresh`](Self::refresh), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `refresh`.
    #[cfg(feature = "async")]
    pub async fn refresh_async(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        self.bus
            .send_async(Call::new(&mut self.chip, refresh))
            .await
    }

    /// How many calls of [`refresh`](Self::refresh) make one round, with the animations that are
    /// started now.
    pub fn refresh_calls(&self, refresh: &Refresh) -> usize {
        refresh::calls(&self.chip, refresh, self.bus.cost())
    }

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
        self.bus.send(RawWrites::probe(&mut self.chip))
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
        self.bus.send_async(RawWrites::probe(&mut self.chip)).await
    }
}

impl Lv5230bg<Detached> {
    /// Like [`flush`](Self::flush), on a bus that is only borrowed.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    pub fn flush_on<B: BlockingBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        bus.send(Flush::new(&mut self.chip))
    }

    /// Like [`flush_on`](Self::flush_on), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn flush_on_async<B: AsyncBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        bus.send_async(Flush::new(&mut self.chip)).await
    }
}

impl<B> Lv5230bg<B> {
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
