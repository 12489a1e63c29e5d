//! The I²C controller and its options.

use std::sync::Arc;

use embedded_hal::i2c::{ErrorType, Operation};

use super::i2c_transfer::{Leftovers, OnDrop, Transfer};
use super::i2c_wave::Wave;
use super::sleep::{Pace, block_on};
use super::stray::Stray;
use crate::{Error, Wires};

const FAST_MODE_PLUS_HZ: u32 = 1_000_000;

/// A blocking and async `I2c` with 7-bit addresses, from [`Wires::i2c`].
///
/// Above 1 MHz it begins each transaction with the Hs-mode master code 08h, which shows as a frame
/// of its own. An async call returns `Pending` before each byte and after the last. If it is
/// dropped there, a STOP ends the transaction, unless one of the options says otherwise. A clone is
/// another handle to the same controller.
#[derive(Clone, Debug)]
pub struct I2c {
    wires: Wires,
    wave: Wave,
    hs_mode: bool,
    refuses_empty_writes: bool,
    restarts: bool,
    swallows_nacks_up_to: Option<usize>,
    nacks_are_other: bool,
    returns_nacks_early: bool,
    on_drop: OnDrop,
    leftovers: Arc<Leftovers>,
}

impl I2c {
    pub(crate) fn new(wires: Wires, hz: u32) -> Self {
        Self {
            wires,
            wave: Wave::new(hz),
            hs_mode: hz > FAST_MODE_PLUS_HZ,
            refuses_empty_writes: false,
            restarts: false,
            swallows_nacks_up_to: None,
            nacks_are_other: false,
            returns_nacks_early: false,
            on_drop: OnDrop::Stop,
            leftovers: Arc::default(),
        }
    }

    /// Fails a transaction that has a write of no bytes, as some controllers do.
    #[must_use]
    pub fn refuse_empty_writes(mut self) -> Self {
        self.refuses_empty_writes = true;
        self
    }

    /// Sends a repeated START and the address before every operation, as Linux does. By default
    /// adjacent writes run together, as embedded-hal asks.
    #[must_use]
    pub fn restart_between_operations(mut self) -> Self {
        self.restarts = true;
        self
    }

    /// Returns `Ok` for a write of up to `bytes` that is not acknowledged. rp2040-hal 0.12 does so
    /// for the 16 bytes that fit its FIFO.
    #[must_use]
    pub fn swallow_nacks(mut self, bytes: usize) -> Self {
        self.swallows_nacks_up_to = Some(bytes);
        self
    }

    /// Reports a missing acknowledge as [`Error::Unexplained`], of kind `Other`, as Linux does on
    /// a Raspberry Pi.
    #[must_use]
    pub fn report_nacks_as_other(mut self) -> Self {
        self.nacks_are_other = true;
        self
    }

    /// Fails an async call with [`Error::Busy`] if no time has passed since a missing acknowledge.
    /// embassy-nrf 0.11 returns before its STOP is out; how the next call then fails is a guess.
    #[must_use]
    pub fn return_nacks_before_stop(mut self) -> Self {
        self.returns_nacks_early = true;
        self
    }

    /// Sends no STOP for a write that is dropped with bytes unsent, as embassy-rp 0.10 does. The
    /// next write runs on in it, with no START and no address.
    #[must_use]
    pub fn stay_open_when_dropped(mut self) -> Self {
        self.on_drop = OnDrop::StayOpen;
        self
    }

    /// Like [`stay_open_when_dropped`](Self::stay_open_when_dropped), but every call after the one
    /// that runs on fails with [`Error::TimedOut`], as on embassy-stm32 0.6. Take a new controller
    /// from [`Wires::i2c`] to recover.
    #[must_use]
    pub fn hang_when_dropped(mut self) -> Self {
        self.on_drop = OnDrop::Hang;
        self
    }

    /// Runs a write that is dropped to its full length, as embassy-nrf's DMA does. The buffer is
    /// gone by then, so it sends `memory`, repeated, in place of the rest. The virtual clock moves
    /// on during the drop.
    ///
    /// # Panics
    ///
    /// If `memory` is empty.
    #[must_use]
    pub fn dma_outlives_drop(mut self, memory: &[u8]) -> Self {
        self.on_drop = OnDrop::RunOn(Stray::new(memory));
        self
    }

    /// Sends a START, or a repeated one, from `time_ns` on, to replay a trace; see
    /// [`Wires::set_level_at`].
    pub fn start_at(&mut self, time_ns: u64) {
        self.wires.shared.lock().reach(time_ns);
        self.wave.start(&self.wires);
    }

    /// Sends a byte from `time_ns` on, and returns whether it was acknowledged. The first after a
    /// START is the address shifted left.
    pub fn byte_at(&mut self, time_ns: u64, byte: u8) -> bool {
        self.wires.shared.lock().reach(time_ns);
        self.wave.byte(&self.wires, byte, false).1
    }

    /// Sends a STOP from `time_ns` on.
    pub fn stop_at(&mut self, time_ns: u64) {
        self.wires.shared.lock().reach(time_ns);
        self.wave.stop(&self.wires);
    }

    async fn run(
        &self,
        address: u8,
        operations: &mut [Operation<'_>],
        pace: Pace,
    ) -> Result<(), Error> {
        let shared = &self.wires.shared;
        let call = shared.lock().faults.begin_call()?;
        if address > 0x7F {
            return Err(Error::BadAddress(address));
        }
        if self.refuses_empty_writes && operations.contains(&Operation::Write(&[])) {
            return Err(Error::EmptyWrite);
        }
        let now = shared.lock().now;
        self.leftovers.check(now)?;
        pace.pause(shared).await;
        if operations.is_empty() {
            return call.end();
        }
        let transfer = Transfer {
            wires: &self.wires,
            wave: self.wave,
            on_drop: &self.on_drop,
            leftovers: &self.leftovers,
            call,
            pace,
            unsent: 0,
        };
        let outcome = transfer.run(address, operations, self.hs_mode, self.restarts);
        match outcome.await {
            Err(nack @ Error::NoAcknowledge(_)) => self.report(nack, operations, pace),
            outcome => outcome,
        }
    }

    /// What the HAL makes of a missing acknowledge.
    fn report(&self, nack: Error, operations: &[Operation<'_>], pace: Pace) -> Result<(), Error> {
        if self.returns_nacks_early && matches!(pace, Pace::Async) {
            let now = self.wires.shared.lock().now;
            self.leftovers.note_late_stop(now);
        }
        match (operations, self.swallows_nacks_up_to) {
            ([Operation::Write(bytes)], Some(most)) if bytes.len() <= most => Ok(()),
            _ if self.nacks_are_other => Err(Error::Unexplained),
            _ => Err(nack),
        }
    }
}

impl ErrorType for I2c {
    type Error = Error;
}

impl embedded_hal::i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        block_on(self.run(address, operations, Pace::Blocking))
    }
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Error> {
        self.run(address, operations, Pace::Async).await
    }
}
