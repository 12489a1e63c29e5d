//! A limit on the length of a frame.

use core::num::NonZeroU8;

use super::outbox::{Burst, Cost, Failure, Outbox};
use super::traits::{BlockingBus, Bus, Sealed};
use crate::error::Error;

/// A bus that writes at most so many registers in one frame.
///
/// Use it for a HAL with a small buffer, to keep a shared bus responsive, or, with a cap of one,
/// for a chip that turns out not to auto-increment. An I²C write is one byte longer than its
/// registers, and a 3-wire or 2-wire frame two. Flushes stay as short as the cap allows.
///
/// This is an I²C [transport of your own](crate::manual::transports) with a small buffer:
///
/// ```
/// use core::num::NonZeroU8;
/// use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
/// use lv52xx::bus::{Capped, I2cBus};
///
/// /// Stands for your hardware. It writes up to 8 bytes, and says whether the address was acknowledged.
/// struct Bridge<F>(F);
///
/// impl<F> ErrorType for Bridge<F> {
///     type Error = ErrorKind;
/// }
///
/// impl<F: FnMut(u8, &[u8]) -> bool> I2c for Bridge<F> {
///     fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
///         match operations {
///             [Operation::Write(bytes)] if bytes.len() <= 8 => (self.0)(address, bytes)
///                 .then_some(())
///                 .ok_or(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)),
///             _ => Err(ErrorKind::Other),
///         }
///     }
/// }
///
/// # use lv52xx::lv52511mn::{Address, Lv52511mn};
/// # use lv52xx_sim::{Model, Part, Protocol, Sim};
/// # let wires = Sim::new().wires(Protocol::I2c);
/// # let chip = wires.attach(Part::new(Model::Lv52511mn, 0))?;
/// # let mut i2c = wires.i2c(400_000);
/// # let write = |address: u8, bytes: &[u8]| i2c.write(address, bytes).is_ok();
/// // Seven registers and their address make eight bytes.
/// let bus = Capped::new(I2cBus::new(Bridge(write)), NonZeroU8::new(7).unwrap());
/// # let mut leds = Lv52511mn::new(bus, Address::new(0)?);
/// # leds.set_colors([[9; 3]; 8]);
/// # leds.flush()?;
/// # assert_eq!(chip.duties(), [9; 24]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Capped<B> {
    bus: B,
    longest_burst: NonZeroU8,
}

impl<B> Capped<B> {
    /// Limits the frames on `bus` to `longest_burst` registers.
    pub const fn new(bus: B, longest_burst: NonZeroU8) -> Self {
        Self { bus, longest_burst }
    }

    /// Gives the bus back.
    pub fn release(self) -> B {
        self.bus
    }
}

impl<B: Bus> Sealed for Capped<B> {}

impl<B: Bus> Bus for Capped<B> {
    type Protocol = B::Protocol;
    type Error = B::Error;

    fn cost(&self) -> Cost {
        self.bus.cost().capped(self.longest_burst)
    }

    fn interruptions(&self) -> u16 {
        self.bus.interruptions()
    }
}

impl<B: BlockingBus> BlockingBus for Capped<B> {
    fn send(&mut self, outbox: impl Outbox) -> Result<(), Error<B::Error>> {
        self.bus.send(CappedOutbox(outbox, self.longest_burst))
    }
}

#[cfg(feature = "async")]
impl<B: super::traits::AsyncBus> super::traits::AsyncBus for Capped<B> {
    fn send_async(
        &mut self,
        outbox: impl Outbox,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.bus
            .send_async(CappedOutbox(outbox, self.longest_burst))
    }
}

struct CappedOutbox<O>(O, NonZeroU8);

impl<O: Outbox> Outbox for CappedOutbox<O> {
    type Mark = O::Mark;

    const SEVERAL_CHIPS: bool = O::SEVERAL_CHIPS;

    fn next(&mut self, cost: Cost) -> Option<Burst<'_>> {
        self.0.next(cost.capped(self.1))
    }

    fn mark(&self) -> O::Mark {
        self.0.mark()
    }

    fn delivered(&mut self, mark: O::Mark) {
        self.0.delivered(mark);
    }

    fn skip_chip(&mut self, failure: Failure) {
        self.0.skip_chip(failure);
    }
}
