//! The handle to one set of wires.

use embedded_hal::spi::Mode;

use crate::foreign::ForeignDevice;
use crate::hal::Target;
use crate::net::{Device, Net};
use crate::world::Shared;
use crate::{
    AttachError, Chip, ChipId, Edge, Foreign, Frame, I2c, Line, Part, Pin, PinState, Protocol,
    Reading, Spi,
};

/// One bus and the chips on it, from [`Sim::wires`](crate::Sim::wires).
///
/// Take as many pins and peripherals from it as you like: the last to drive a line sets its level.
/// Until the first edge on these wires, a `start` level counts as having been there all along.
/// After that it is driven at once, as when a microcontroller restarts.
#[derive(Clone, Debug)]
pub struct Wires {
    pub(crate) shared: Shared,
    pub(crate) net: usize,
}

impl Wires {
    pub(crate) fn new(shared: Shared, net: usize) -> Self {
        Self { shared, net }
    }

    /// Runs `action` on the wires and the clock.
    pub(crate) fn with<T>(&self, action: impl FnOnce(&mut Net, &mut u64) -> T) -> T {
        let world = &mut *self.shared.lock();
        action(&mut world.nets[self.net], &mut world.now)
    }

    /// Puts a chip on the wires, powered and ready. Chips that share an address all take its
    /// frames, as they would on a board.
    ///
    /// # Errors
    ///
    /// If the chip lacks this bus, or cannot have the straps, an option or the readings of `part`.
    pub fn attach(&self, part: Part) -> Result<Chip, AttachError> {
        self.with(|net, now| {
            part.check(net.protocol)?;
            let id = ChipId {
                model: part.model,
                address: part.address(),
                net: self.net,
                index: net.listeners.devices.len(),
            };
            let device = Device::new(id, part, *now, net.listeners.logging);
            net.listeners.devices.push(device);
            net.listeners.holds_data_after_fall |=
                part.readings.has(Reading::DataHoldCountsFromFall);
            net.pass_on_reset(*now);
            Ok(Chip::new(self.shared.clone(), id))
        })
    }

    /// Puts some other device on I²C wires. It acknowledges all that is sent to `address`, and
    /// answers each read with `reply` and then FFh.
    ///
    /// # Errors
    ///
    /// If the wires are not I²C, or the address has more than seven bits.
    pub fn foreign_i2c(&self, address: u8, reply: &[u8]) -> Result<Foreign, AttachError> {
        if self.protocol() != Protocol::I2c {
            let option = "foreign_i2c";
            return Err(AttachError::NoSuchOption { option });
        }
        if address > 0x7F {
            return Err(AttachError::BadAddress);
        }
        Ok(Foreign::attach(self, ForeignDevice::i2c(address, reply)))
    }

    /// Puts some other SPI device (mode 0 or 3) on SCLK and SDATA, and returns it with its
    /// active-low chip select. On 2-wire the chips hear its traffic too.
    ///
    /// # Errors
    ///
    /// If the wires are I²C.
    pub fn foreign_spi(&self) -> Result<(Foreign, Pin), AttachError> {
        if self.protocol() == Protocol::I2c {
            let option = "foreign_spi";
            return Err(AttachError::NoSuchOption { option });
        }
        let foreign = Foreign::attach(self, ForeignDevice::default());
        let select = Target::Select(self.net, foreign.index);
        let pin = Pin::new(self.shared.clone(), select, PinState::High);
        Ok((foreign, pin))
    }

    /// A GPIO pin on one of the lines.
    pub fn pin(&self, line: Line, start: PinState) -> Pin {
        self.with(|net, now| net.start_at(*now, line, start.into()));
        Pin::new(self.shared.clone(), Target::Line(self.net, line), start)
    }

    /// An SPI controller on SCLK and SDATA. The chips need mode 0 or 3, at up to 5 MHz.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    pub fn spi(&self, hz: u32, mode: Mode) -> Spi {
        Spi::new(self.clone(), hz, mode)
    }

    /// An I²C controller on SCLK and SDATA.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    pub fn i2c(&self, hz: u32) -> I2c {
        I2c::new(self.clone(), hz)
    }

    /// Drives a line at a given time, to replay a trace. See also [`Spi::byte_at`] and
    /// [`I2c::start_at`].
    ///
    /// The clock moves on to `time_ns`. It never goes back: a step whose time has passed happens
    /// now. So replay buses that were busy at the same time into a [`Sim`](crate::Sim) each.
    /// Replayed steps are not HAL calls, and never fail.
    pub fn set_level_at(&self, time_ns: u64, line: Line, level: PinState) {
        self.shared.lock().reach(time_ns);
        self.with(|net, now| net.drive(*now, line, level.into()));
    }

    /// The protocol that the chips on these wires are set to.
    pub fn protocol(&self) -> Protocol {
        self.with(|net, _| net.protocol)
    }

    /// The present level of a line.
    pub fn level(&self, line: Line) -> PinState {
        self.with(|net, _| net.level(line).into())
    }

    /// Every change of level, in order.
    pub fn edges(&self) -> Vec<Edge> {
        self.with(|net, _| net.edges.clone())
    }

    /// Every frame of at least one clock, in order, with one that is still open.
    pub fn frames(&self) -> Vec<Frame> {
        self.with(|net, _| net.listeners.frames())
    }

    /// How many bits have been clocked: on 3-wire those with SDEN high, and on 2-wire all, with
    /// any padding between frames.
    pub fn clocks(&self) -> u64 {
        self.with(|net, _| net.listeners.clocks)
    }

    /// The summed length of the frames, without the gaps between them.
    pub fn wire_time_ns(&self) -> u64 {
        self.with(|net, _| net.listeners.wire_time_ns())
    }
}
