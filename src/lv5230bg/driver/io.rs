//! Flush, refresh and probe, on the driver's own bus.

use super::Lv5230bg;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::{BlockingBus, Bus};
use crate::error::Error;
use crate::lv5230bg::engine::flush::FlushCall;
use crate::lv5230bg::engine::refresh::{self, RefreshCall};
use crate::lv5230bg::engine::uncached::UncachedWrites;
use crate::refresh::Refresh;

/// # Sending
impl<B: Bus> Lv5230bg<B> {
    /// Sends what differs from the last flush. With nothing to send, it does not touch the bus.
    ///
    /// # The order of the writes
    ///
    /// 1. What hides the display: standby, blanking, and the enable of a fade in.
    /// 2. The palette and the dots.
    /// 3. The other settings, with each start bit at 0.
    /// 4. The page, the end of blanking and standby, and interrupt clears.
    /// 5. Each start, in a write of its own.
    ///
    /// That order could *glitch*: show an LED brighter than both its old and its new brightness. If
    /// a dot lights and the maximum duty falls, for instance, the dot would first show at the old
    /// duty. The flush then sends what darkens first, the page, mirrors and size next, and what
    /// brightens last. It does the same if several things have changed and the last flush failed.
    /// That can take a few more writes, some of values between the old and the new.
    ///
    /// Four things can still show:
    ///
    /// - **What the chip animates.** Flashing, page switching, scrolls and fades go on meanwhile.
    /// - **With a [new size](Self::set_matrix_size),** in some cases, a dot at 7/5 of its brightness.
    /// - **After a failed flush,** the picture that it was to show.
    /// - **On a chip whose contents are unknown,** a mix of old and new values, for about 4 ms at
    ///   400 kHz. That is so after [`new`](Self::new), [`invalidate`](Self::invalidate), a dropped
    ///   future or an address that was not acknowledged.
    ///
    /// # Errors
    ///
    /// If the bus fails. Flush again:
    ///
    /// | After | The next flush sends | An animation that was playing |
    /// |---|---|---|
    /// | a bus error | what was not delivered | plays on |
    /// | an error of kind `Other`, or a data byte that is not acknowledged | every register but those of such animations | plays on, but a single fade out is [settled](Self::invalidate) |
    /// | an address that is not acknowledged | every register | is [settled](Self::invalidate) |
    ///
    /// If the chip had in fact lost power at an error of kind `Other`, it comes back lit and
    /// unscrolled and raises no interrupt. So give each wait a timeout.
    ///
    /// A start or an interrupt clear is sent again only if its own write failed. That write may
    /// have arrived after all. After a bus error the start bit then stays at 1 and the animation
    /// starts once, unless the chip clears that bit by itself. After the errors in the second row,
    /// or an `invalidate`, it starts twice. If it ends before the retry, INTO tells of that earlier
    /// run, so start it again before waiting.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>>
    where
        B: BlockingBus,
    {
        let flush = FlushCall::new(&mut self.chip, self.bus.interruptions());
        self.bus.send(flush)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// After any call is dropped in the middle of a write, the next flush sends every register. A
    /// scroll plays on, and fades are [settled](Self::invalidate).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush retries.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>>
    where
        B: AsyncBus,
    {
        let flush = FlushCall::new(&mut self.chip, self.bus.interruptions());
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
