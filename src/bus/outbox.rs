//! How a bus and the register cache meet without knowing each other.

use core::num::NonZeroU8;

use crate::error::Error;

// These two size the buses' buffers. They are all that a bus knows of the chips.

/// The most registers that a burst may have on I²C, and so on any bus: an LV5230BG's two pages.
pub const LONGEST_BURST: usize = 136;

/// The most registers that a burst may have on 3-wire or 2-wire: all of an LV5235V.
pub const LONGEST_SERIAL_BURST: usize = 39;

/// One frame on the wire: values for consecutive registers of one chip.
#[derive(Clone, Copy)]
pub struct Burst<'a> {
    /// In its 7-bit form.
    pub address: u8,
    pub register: u8,
    pub data: &'a [u8],
}

impl Burst<'_> {
    /// An I²C presence check: a register's address and no data. It latches nothing, and is not
    /// the empty write that some HALs refuse.
    pub const fn probe(address: u8) -> Self {
        Self {
            address,
            register: 0,
            data: &[],
        }
    }

    /// The two bytes that lead a 3-wire or 2-wire frame.
    pub fn header(&self) -> [u8; 2] {
        [self.address << 1, self.register]
    }

    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.header().into_iter().chain(self.data.iter().copied())
    }
}

/// The wire time of a burst, in clocks, and the most registers that it may have.
#[derive(Clone, Copy)]
pub struct Cost {
    pub per_frame: u8,
    pub per_register: u8,
    pub longest_burst: Option<NonZeroU8>,
}

impl Cost {
    pub const fn new(per_frame: u8, per_register: u8) -> Self {
        Self {
            per_frame,
            per_register,
            longest_burst: None,
        }
    }

    pub fn of_burst(self, registers: u8) -> u16 {
        u16::from(self.per_frame) + u16::from(self.per_register) * u16::from(registers)
    }

    pub fn capped(self, longest: NonZeroU8) -> Self {
        let longest_burst = Some(self.longest_burst.map_or(longest, |own| own.min(longest)));
        Self {
            longest_burst,
            ..self
        }
    }
}

/// Bursts waiting for a bus, which takes them in order.
///
/// A burst counts as sent only once the bus says that it was delivered. A bus that fails, or a
/// future that is dropped, therefore has nothing to undo.
pub trait Outbox {
    /// A point in the sequence of bursts.
    type Mark: Copy + Send;

    /// Whether I²C goes on to the next chip after a failure. The other buses never do.
    const SEVERAL_CHIPS: bool = true;

    /// Takes the next burst, planned to suit `cost`.
    fn next(&mut self, cost: Cost) -> Option<Burst<'_>>;

    /// The point just after the last burst that was taken.
    fn mark(&self) -> Self::Mark;

    /// Every burst up to `mark` has reached its chip. Marks are reported in order.
    fn delivered(&mut self, mark: Self::Mark);

    /// The last burst that was taken failed, and all before it were delivered: go on with the
    /// next chip. Only I²C calls this, and it reports each burst before it takes the next.
    fn skip_chip(&mut self, failure: Failure);
}

/// What a failed write says about its chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Nothing: only the registers of that write are in doubt.
    WriteLost,
    /// The chip may have been without power, or may still show its picture.
    MaybeReset,
    /// Nothing acknowledged the chip's address.
    Absent,
}

/// Empties `outbox` a frame at a time, on a bus where a failure concerns every chip.
pub fn write_each<E>(
    mut outbox: impl Outbox,
    cost: Cost,
    mut write: impl FnMut(Burst<'_>) -> Result<(), E>,
) -> Result<(), Error<E>> {
    while let Some(burst) = outbox.next(cost) {
        let address = burst.address;
        write(burst).map_err(|cause| Error::Bus { address, cause })?;
        outbox.delivered(outbox.mark());
    }
    Ok(())
}
