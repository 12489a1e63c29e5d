//! The I²C controller.

use embedded_hal::i2c::{ErrorType, NoAcknowledgeSource, Operation};

use super::fault::Call;
use super::i2c_wave::Wave;
use super::sleep::{Pace, block_on};
use crate::{Error, Wires};

const FAST_MODE_HZ: u32 = 400_000;
const FAST_MODE_PLUS_HZ: u32 = 1_000_000;
const MASTER_CODE: u8 = 0b0000_1000;

/// A blocking and async `I2c` with 7-bit addresses, from [`Wires::i2c`].
///
/// Above 1 MHz it begins each transaction with the Hs-mode master code 08h, which shows as a frame
/// of its own. An async call returns `Pending` before each byte and after the last; if it is
/// dropped there, a STOP ends the transaction.
#[derive(Clone, Debug)]
pub struct I2c {
    wires: Wires,
    wave: Wave,
    hs_mode: bool,
    refuses_empty_writes: bool,
    restarts: bool,
}

/// Sends the STOP, however a transaction ends.
struct Stop<'a>(&'a I2c);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.wave.stop(&self.0.wires);
    }
}

impl I2c {
    pub(crate) fn new(wires: Wires, hz: u32) -> Self {
        Self {
            wires,
            wave: Wave::new(hz),
            hs_mode: hz > FAST_MODE_PLUS_HZ,
            refuses_empty_writes: false,
            restarts: false,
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
        let call = self.wires.shared.lock().faults.begin_call()?;
        if address > 0x7F {
            return Err(Error::BadAddress(address));
        }
        if self.refuses_empty_writes && operations.contains(&Operation::Write(&[])) {
            return Err(Error::EmptyWrite);
        }
        pace.pause(&self.wires.shared).await;
        if operations.is_empty() {
            return call.end();
        }
        let _stop = Stop(self);
        if self.hs_mode {
            let slow = Wave::new(FAST_MODE_HZ);
            slow.start(&self.wires);
            slow.byte(&self.wires, MASTER_CODE, false);
        }
        let mut transfer = Transfer {
            i2c: self,
            call,
            pace,
        };
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        for run in operations.chunk_by_mut(|a, b| !self.restarts && is_read(a) == is_read(b)) {
            let address_byte = (address << 1) | u8::from(is_read(&run[0]));
            transfer.message(address_byte, run).await?;
        }
        transfer.call.end()
    }
}

struct Transfer<'a> {
    i2c: &'a I2c,
    call: Call,
    pace: Pace,
}

impl Transfer<'_> {
    /// A START, the address, and operations that all go the same way.
    async fn message(&mut self, address: u8, run: &mut [Operation<'_>]) -> Result<(), Error> {
        self.call.next_byte()?;
        self.i2c.wave.start(&self.i2c.wires);
        self.send(address, NoAcknowledgeSource::Address).await?;
        let mut to_read = Vec::new();
        for operation in run {
            match operation {
                Operation::Read(buffer) => to_read.extend(buffer.iter_mut()),
                Operation::Write(bytes) => {
                    for &byte in *bytes {
                        self.call.next_byte()?;
                        self.send(byte, NoAcknowledgeSource::Data).await?;
                    }
                }
            }
        }
        let count = to_read.len();
        for (index, byte) in to_read.into_iter().enumerate() {
            self.call.next_byte()?;
            *byte = self.clock(0xFF, index + 1 < count).await.0;
        }
        Ok(())
    }

    async fn send(&self, byte: u8, source: NoAcknowledgeSource) -> Result<(), Error> {
        match self.clock(byte, false).await {
            (_, true) => Ok(()),
            (_, false) => Err(Error::NoAcknowledge(source)),
        }
    }

    async fn clock(&self, byte: u8, acknowledge: bool) -> (u8, bool) {
        let seen = self.i2c.wave.byte(&self.i2c.wires, byte, acknowledge);
        self.pace.pause(&self.i2c.wires.shared).await;
        seen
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
