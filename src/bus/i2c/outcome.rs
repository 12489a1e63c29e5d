//! What the result of an I²C write means for its chip, and for the caller.

use core::ops::ControlFlow;

use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource};

use crate::bus::outbox::{Failure, Outbox};
use crate::error::Error;

/// The kind of `error`, corrected by the user's own test for a missing chip.
pub fn kind_of<E: i2c::Error>(error: &E, is_absent: impl Fn(&E) -> bool) -> ErrorKind {
    if is_absent(error) {
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
    } else {
        error.kind()
    }
}

/// Tells `outbox` how a write went, keeps the first error in `outcome`, and says whether to go on.
pub fn report<O: Outbox, E: i2c::Error>(
    outbox: &mut O,
    outcome: &mut Result<(), Error<E>>,
    address: u8,
    written: Result<(), E>,
    is_absent: impl Fn(&E) -> bool,
) -> ControlFlow<()> {
    let Err(cause) = written else {
        outbox.delivered(outbox.mark());
        return ControlFlow::Continue(());
    };
    let kind = kind_of(&cause, is_absent);
    outbox.skip_chip(failure(kind));
    if outcome.is_ok() {
        *outcome = Err(match kind {
            ErrorKind::NoAcknowledge(_) => Error::NoAcknowledge { address, cause },
            _ => Error::Bus { address, cause },
        });
    }
    if O::SEVERAL_CHIPS {
        ControlFlow::Continue(())
    } else {
        ControlFlow::Break(())
    }
}

fn failure(kind: ErrorKind) -> Failure {
    match kind {
        // The chip took its address, so it had power a moment ago.
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data) => Failure::MaybeReset,
        ErrorKind::NoAcknowledge(_) => Failure::Absent,
        // Linux on a Raspberry Pi reports a missing chip this way, but a time-out too.
        ErrorKind::Other => Failure::MaybeReset,
        _ => Failure::WriteLost,
    }
}
