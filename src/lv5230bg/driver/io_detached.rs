//! Flush, refresh and probe, on a borrowed bus.

use super::Lv5230bg;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::protocol::Speaks;
use crate::bus::{BlockingBus, Detached};
use crate::error::Error;
use crate::lv5230bg::engine::flush::FlushCall;
use crate::lv5230bg::engine::refresh::RefreshCall;
use crate::lv5230bg::engine::uncached::UncachedWrites;
use crate::lv5230bg::model::Model;
use crate::refresh::Refresh;

/// # Sending on a borrowed bus
impl Lv5230bg<Detached> {
    /// Like [`flush`](Self::flush), on a bus that is only borrowed.
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush retries.
    pub fn flush_on<B: BlockingBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        bus.send(FlushCall::new(&mut self.chip, bus.interruptions()))
    }

    /// Like [`flush_on`](Self::flush_on). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush retries.
    #[cfg(feature = "async")]
    pub async fn flush_on_async<B: AsyncBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        bus.send_async(FlushCall::new(&mut self.chip, bus.interruptions()))
            .await
    }

    /// Like [`refresh`](Self::refresh), on a bus that is only borrowed.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    pub fn refresh_on<B: BlockingBus>(
        &mut self,
        bus: &mut B,
        refresh: &mut Refresh,
    ) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        bus.send(RefreshCall::new(
            &mut self.chip,
            refresh,
            bus.interruptions(),
        ))
    }

    /// Like [`refresh_on`](Self::refresh_on). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails.
    #[cfg(feature = "async")]
    pub async fn refresh_on_async<B: AsyncBus>(
        &mut self,
        bus: &mut B,
        refresh: &mut Refresh,
    ) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        bus.send_async(RefreshCall::new(
            &mut self.chip,
            refresh,
            bus.interruptions(),
        ))
        .await
    }

    /// Like [`probe`](Self::probe), on a bus that is only borrowed. Mind the warning there.
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    pub fn probe_on<B: BlockingBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        let probe = UncachedWrites::probe(&mut self.chip, bus.interruptions());
        bus.send(probe)
    }

    /// Like [`probe_on`](Self::probe_on). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// [`Error::NoAcknowledge`] if the chip is not there.
    #[cfg(feature = "async")]
    pub async fn probe_on_async<B: AsyncBus>(&mut self, bus: &mut B) -> Result<(), Error<B::Error>>
    where
        Model: Speaks<B::Protocol>,
    {
        let probe = UncachedWrites::probe(&mut self.chip, bus.interruptions());
        bus.send_async(probe).await
    }
}
