//! GPIO outputs.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState, StatefulOutputPin};

use crate::net::Hold;
use crate::world::Shared;
use crate::{ChipId, Error, Line};

/// What a pin is wired to. The numbers are indices of a net, and of a foreign device on it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Nothing,
    Line(usize, Line),
    Reset(ChipId),
    Select(usize, usize),
}

/// A GPIO output, from [`Wires::pin`](crate::Wires::pin),
/// [`Chip::reset_pin`](crate::Chip::reset_pin) or [`Sim::spare_pin`](crate::Sim::spare_pin).
///
/// Setting it takes no time, so the timing is that of the firmware's delays alone, as on the
/// fastest of processors. As an input it reads its line, which on I²C is open drain.
#[derive(Debug)]
pub struct Pin {
    shared: Shared,
    target: Target,
    high: bool,
}

impl Pin {
    pub(crate) fn new(shared: Shared, target: Target, start: PinState) -> Self {
        Self {
            shared,
            target,
            high: start.into(),
        }
    }

    fn set(&mut self, high: bool) -> Result<(), Error> {
        let world = &mut *self.shared.lock();
        let call = world.faults.begin_call()?;
        let now = world.now;
        self.high = high;
        match self.target {
            Target::Nothing => {}
            Target::Line(net, line) => world.nets[net].drive(now, line, high),
            Target::Reset(chip) => world.device(chip).set_hold(now, Hold::OwnReset, !high),
            Target::Select(net, index) => world.nets[net].listeners.foreign[index].select(!high),
        }
        call.end()
    }
}

impl ErrorType for Pin {
    type Error = Error;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Error> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), Error> {
        self.set(true)
    }
}

impl StatefulOutputPin for Pin {
    fn is_set_high(&mut self) -> Result<bool, Error> {
        self.shared.lock().faults.begin_call()?.end()?;
        Ok(self.high)
    }

    fn is_set_low(&mut self) -> Result<bool, Error> {
        Ok(!self.is_set_high()?)
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Error> {
        let set_high = self.is_set_high()?;
        Ok(match self.target {
            Target::Line(net, line) => self.shared.lock().nets[net].level(line),
            _ => set_high,
        })
    }

    fn is_low(&mut self) -> Result<bool, Error> {
        Ok(!self.is_high()?)
    }
}
