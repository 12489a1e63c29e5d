//! The calls of a chain that touch wires.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::Chain;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::protocol::I2c;
use crate::bus::{BlockingBus, Bus, Failure};
use crate::rgb::engine::{self, AsWanted, ChipList, Sender, for_each};
use crate::{Error, Refresh, ResetError, reset};

/// # Sending
impl<B: Bus, C: ChipList> Chain<B, C> {
    /// Sends each chip what differs from its last flush, and nothing to a chip with no change.
    /// Each chip gets the order that [`Driver::flush`](crate::rgb::Driver::flush) describes.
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
        engine::flush(&mut self.bus, &mut self.chips, AsWanted)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// The first failure of the bus, with the chip's address.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        engine::flush_async(&mut self.bus, &mut self.chips, AsWanted).await
    }

    /// Sends the next part of what was last flushed once more, to heal chips that lost it
    /// unnoticed. See [`Refresh`].
    ///
    /// # Errors
    ///
    /// The first failure of the bus, with the chip's address.
    pub fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        engine::refresh(&mut self.bus, &mut self.chips, refresh)
    }

    /// Like [`refresh`](Self::refresh). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// The first failure of the bus, with the chip's address.
    #[cfg(feature = "async")]
    pub async fn refresh_async(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        engine::refresh_async(&mut self.bus, &mut self.chips, refresh).await
    }

    /// How many calls of [`refresh`](Self::refresh) send every register of every chip once.
    pub fn refresh_calls(&self, refresh: &Refresh) -> usize {
        engine::refresh_calls(&self.chips, refresh, self.bus.cost())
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
        // Not every chip has the pin.
        for_each::<dyn Sender>(&mut self.chips, |chip, _| {
            chip.note_failure(Failure::MaybeReset)
        });
        reset::pulse(pin, delay)
    }
}

/// # On I²C only
impl<B: Bus<Protocol = I2c>, C: ChipList> Chain<B, C> {
    /// Checks that something acknowledges each chip's I²C address, and changes no register.
    ///
    /// It writes the byte 00h to each, since some HALs refuse an empty write. **That byte reaches
    /// whatever has the address**: see [`scan`](crate::scan).
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`], with the address of the first chip that is not there.
    pub fn probe(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        engine::probe(&mut self.bus, &mut self.chips)
    }

    /// Like [`probe`](Self::probe).
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`], with the address of the first chip that is not there.
    #[cfg(feature = "async")]
    pub async fn probe_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        engine::probe_async(&mut self.bus, &mut self.chips).await
    }
}
