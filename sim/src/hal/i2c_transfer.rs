//! One I²C transaction, and what becomes of it if it is dropped.

use std::sync::{Mutex, MutexGuard, PoisonError};

use embedded_hal::i2c::{NoAcknowledgeSource, Operation};

use super::fault::Call;
use super::i2c_wave::Wave;
use super::sleep::Pace;
use super::stray::Stray;
use crate::{Error, Wires};

const FAST_MODE_HZ: u32 = 400_000;
const MASTER_CODE: u8 = 0b0000_1000;

/// What a controller does with a write that is dropped with bytes unsent.
#[derive(Clone, Debug)]
pub(super) enum OnDrop {
    Stop,
    StayOpen,
    Hang,
    RunOn(Stray),
}

/// What earlier calls have left behind in a controller.
#[derive(Debug, Default)]
pub(super) struct Leftovers(Mutex<State>);

#[derive(Debug, Default)]
struct State {
    is_open: bool,
    has_hung: bool,
    stopping_at_ns: Option<u64>,
}

impl Leftovers {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has a call fail if it starts at `now`.
    pub fn note_late_stop(&self, now: u64) {
        self.lock().stopping_at_ns = Some(now);
    }

    /// Whether a call can start at `now`.
    pub fn check(&self, now: u64) -> Result<(), Error> {
        let mut state = self.lock();
        if state.stopping_at_ns.take() == Some(now) {
            Err(Error::Busy)
        } else if state.has_hung && !state.is_open {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }
}

/// A transaction that is under way. Dropping it sends the STOP, however it ends.
pub(super) struct Transfer<'a> {
    pub wires: &'a Wires,
    pub wave: Wave,
    pub on_drop: &'a OnDrop,
    pub leftovers: &'a Leftovers,
    pub call: Call,
    pub pace: Pace,
    /// While the call waits in the middle of a write: how many bytes that has left.
    pub unsent: usize,
}

impl Transfer<'_> {
    pub async fn run(
        mut self,
        address: u8,
        operations: &mut [Operation<'_>],
        hs_mode: bool,
        restarts: bool,
    ) -> Result<(), Error> {
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        let was_open = std::mem::take(&mut self.leftovers.lock().is_open);
        let mut runs_on = was_open && !is_read(&operations[0]);
        if hs_mode && !was_open {
            let slow = Wave::new(FAST_MODE_HZ);
            slow.start(self.wires);
            slow.byte(self.wires, MASTER_CODE, false);
        }
        for run in operations.chunk_by_mut(|a, b| !restarts && is_read(a) == is_read(b)) {
            let address_byte = (address << 1) | u8::from(is_read(&run[0]));
            let start = (!std::mem::take(&mut runs_on)).then_some(address_byte);
            self.message(start, run).await?;
        }
        self.call.end()
    }

    /// A START and an address, if there is one, and operations that all go the same way.
    async fn message(
        &mut self,
        address: Option<u8>,
        run: &mut [Operation<'_>],
    ) -> Result<(), Error> {
        let (mut to_write, mut to_read) = (Vec::new(), Vec::new());
        for operation in run {
            match operation {
                Operation::Read(buffer) => to_read.extend(buffer.iter_mut()),
                Operation::Write(bytes) => to_write.extend_from_slice(bytes),
            }
        }
        if let Some(address) = address {
            self.call.next_byte()?;
            self.wave.start(self.wires);
            self.send(address, to_write.len(), NoAcknowledgeSource::Address)
                .await?;
        }
        for (unsent, &byte) in (0..to_write.len()).rev().zip(&to_write) {
            self.call.next_byte()?;
            self.send(byte, unsent, NoAcknowledgeSource::Data).await?;
        }
        for (unread, byte) in (0..to_read.len()).rev().zip(to_read) {
            self.call.next_byte()?;
            *byte = self.wave.byte(self.wires, 0xFF, unread > 0).0;
            self.pace.pause(&self.wires.shared).await;
        }
        Ok(())
    }

    async fn send(
        &mut self,
        byte: u8,
        unsent: usize,
        source: NoAcknowledgeSource,
    ) -> Result<(), Error> {
        let (_, acknowledged) = self.wave.byte(self.wires, byte, false);
        // After a missing acknowledge the hardware stops by itself.
        self.unsent = if acknowledged { unsent } else { 0 };
        self.pace.pause(&self.wires.shared).await;
        self.unsent = 0;
        acknowledged
            .then_some(())
            .ok_or(Error::NoAcknowledge(source))
    }
}

impl Drop for Transfer<'_> {
    fn drop(&mut self) {
        match self.on_drop {
            OnDrop::StayOpen | OnDrop::Hang if self.unsent > 0 => {
                let mut state = self.leftovers.lock();
                state.is_open = true;
                state.has_hung = matches!(self.on_drop, OnDrop::Hang);
                return;
            }
            OnDrop::RunOn(stray) => {
                for byte in stray.bytes().take(self.unsent) {
                    self.wave.byte(self.wires, byte, false);
                }
            }
            _ => {}
        }
        self.wave.stop(self.wires);
    }
}
