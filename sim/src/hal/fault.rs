//! Counting HAL calls and making them fail.

use embedded_hal::i2c::ErrorKind;

use crate::Error;

/// How a HAL call fails, for [`Sim::fail_call`](crate::Sim::fail_call).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Fault {
    bytes: usize,
    kind: ErrorKind,
}

impl Fault {
    /// The call does nothing, and fails.
    pub const BEFORE: Self = Self::after_bytes(0);

    /// The call does all its work, and still fails.
    pub const AFTER: Self = Self::after_bytes(usize::MAX);

    /// A transfer fails once `count` bytes are on the wire, or at its end if it has fewer. On I²C
    /// the address byte counts, and a STOP follows. A pin acts unless `count` is 0.
    pub const fn after_bytes(count: usize) -> Self {
        Self {
            bytes: count,
            kind: ErrorKind::Bus,
        }
    }

    /// The kind that the error has on I²C. The default is [`ErrorKind::Bus`].
    pub const fn i2c_kind(mut self, kind: ErrorKind) -> Self {
        self.kind = kind;
        self
    }
}

#[derive(Debug, Default)]
pub(crate) struct Faults {
    pub calls: u64,
    waiting: Vec<(u64, Fault)>,
}

impl Faults {
    pub fn schedule(&mut self, skip: u64, fault: Fault) {
        let call = self.calls.saturating_add(skip);
        self.waiting.retain(|&(other, _)| other != call);
        self.waiting.push((call, fault));
    }

    pub fn cancel(&mut self) -> usize {
        std::mem::take(&mut self.waiting).len()
    }

    /// Counts a call, and fails it here if it is to do nothing.
    pub(super) fn begin_call(&mut self) -> Result<Call, Error> {
        let due = self.waiting.iter().position(|&(at, _)| at == self.calls);
        self.calls += 1;
        match due.map(|index| self.waiting.swap_remove(index).1) {
            Some(Fault { bytes: 0, kind }) => Err(Error::Injected(kind)),
            fault => Ok(Call(fault)),
        }
    }
}

/// A HAL call that is under way, and the fault that awaits it.
pub(super) struct Call(Option<Fault>);

impl Call {
    /// Asks to put one more byte on the wire.
    pub fn next_byte(&mut self) -> Result<(), Error> {
        match &mut self.0 {
            Some(Fault { bytes: 0, kind }) => return Err(Error::Injected(*kind)),
            Some(fault) => fault.bytes -= 1,
            None => {}
        }
        Ok(())
    }

    pub fn end(&self) -> Result<(), Error> {
        self.0.map_or(Ok(()), |it| Err(Error::Injected(it.kind)))
    }
}
