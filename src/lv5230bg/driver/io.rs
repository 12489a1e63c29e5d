//! Flush, refresh and probe, on the driver's own bus.

use super::Lv5230bg;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::{BlockingBus, Bus};
use crate::error::Error;
use crate::lv5230bg::engine::flush::Flush;
use crate::lv5230bg::engine::refresh::{self, RefreshCall};
use crate::lv5230bg::engine::uncached::UncachedWrites;
use crate::refresh::Refresh;

/// # Sending
impl<B: Bus> Lv5230bg<B> {
    /// Sends what differs from the last flush. With nothing to send, it does not touch the bus.
    ///
    /// No dot is shown brighter than it both was and will be, unless the chip is animating it or
    /// its contents are unknown. Interrupt clears and then the starts of animations go last. The
    /// manual gives [the order and its limits](crate::manual::lv5230bg#the-order-of-a-flush).
    ///
    /// # Errors
    ///
    /// If the bus fails. What was not delivered goes out with the next flush, and so does the
    /// start of an animation. If the failed write was that start and had arrived after all, the
    /// retry [can start it a second time](crate::manual::lv5230bg#when-something-goes-wrong).
    pub fn flush(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        let flush = Flush::new(&mut self.chip, self.bus.interruptions());
        self.bus.send(flush)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures), which
    /// [ends any fade](crate::manual::lv5230bg#when-something-goes-wrong).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush retries.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        let flush = Flush::new(&mut self.chip, self.bus.interruptions());
        self.bus.send_async(flush).await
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
        let call = RefreshCall::new(&mut self.chip, refresh, self.bus.interruptions());
        self.bus.send(call)
    }

    /// Like [`refresh`](Self::refresh). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails.
    #[cfg(feature = "async")]
    pub async fn refresh_async(&mut self, refresh: &mut Refresh) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        let call = RefreshCall::new(&mut self.chip, refresh, self.bus.interruptions());
        self.bus.send_async(call).await
    }

    /// How many calls of [`refresh`](Self::refresh) make one round, with the animations that are
    /// started now.
    pub fn refresh_calls(&self, refresh: &Refresh) -> usize {
        refresh::calls(&self.chip, refresh, self.bus.cost())
    }

    /// Checks that something acknowledges the chip's I²C address, and changes no register.
    ///
    /// It writes one byte, 00h, so it works on HALs that refuse an empty write.
    ///
    /// **That byte reaches whatever has the address 77h**, and so does every flush. A TCA9548A
    /// multiplexer strapped to 77h takes it as an order to switch all its channels off. Pressure
    /// sensors such as the BMP280 answer there too, so `Ok` does not prove that this chip did.
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    pub fn probe(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        let probe = UncachedWrites::probe(&mut self.chip, self.bus.interruptions());
        self.bus.send(probe)
    }

    /// Like [`probe`](Self::probe).
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    #[cfg(feature = "async")]
    pub async fn probe_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        let probe = UncachedWrites::probe(&mut self.chip, self.bus.interruptions());
        self.bus.send_async(probe).await
    }
}
