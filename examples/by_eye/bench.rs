//! A simulated chip, wired as the Pico's README says.

use std::error::Error;

use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{Sden, ThreeWireSpi, TwoWireSpi};
use lv52xx::rgb::Address;
use lv52xx_sim::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Protocol::{I2c, ThreeWire, TwoWire};
use lv52xx_sim::{AttachError, Chip, Line, MODE_3, Model, Part, PinState, Protocol, Sim, Wires};

use crate::check::{self, Viewer};

#[derive(Clone, Copy)]
pub struct Wiring {
    pub model: Model,
    pub protocol: Protocol,
    straps: u8,
    ohms: u32,
}

pub const WIRINGS: [Wiring; 5] = [
    Wiring::new(Lv5235v, I2c, 0, 33_000),
    Wiring::new(Lv5237ja, TwoWire, 80, 20_000),
    Wiring::new(Lv5239ta, ThreeWire, 3, 68_000),
    Wiring::new(Lv52511mn, TwoWire, 0, 27_000),
    Wiring::new(Lv5230bg, I2c, 0, 27_000),
];

impl Wiring {
    const fn new(model: Model, protocol: Protocol, straps: u8, ohms: u32) -> Self {
        Self {
            model,
            protocol,
            straps,
            ohms,
        }
    }

    pub fn part(self) -> Part {
        Part::new(self.model, self.straps).resistor_ohms(self.ohms)
    }
}

#[derive(Clone)]
pub struct Bench {
    pub sim: Sim,
    pub chip: Chip,
    wires: Wires,
    wiring: Wiring,
}

impl Bench {
    /// `part` is the wiring's own, with any readings.
    pub fn new(wiring: Wiring, part: Part) -> Result<Self, AttachError> {
        let sim = Sim::new();
        let wires = sim.wires(wiring.protocol);
        let chip = wires.attach(part)?;
        Ok(Self {
            sim,
            chip,
            wires,
            wiring,
        })
    }

    pub fn check(&self, viewer: &mut dyn Viewer) -> Result<(), Box<dyn Error>> {
        let Self { wires, wiring, .. } = self;
        let reset = || self.chip.reset_pin(PinState::Low);
        let spi = || wires.spi(5_000_000, MODE_3);
        match wiring.model {
            Lv5235v => {
                let address = Address::new(wiring.straps)?;
                check::lv5235v(wires.i2c(400_000), address, reset(), viewer)?;
            }
            Lv5237ja => check::lv5237ja(TwoWireSpi::new(spi()), viewer)?,
            Lv5239ta => {
                let sden = Sden::new(wires.pin(Line::Sden, PinState::Low), self.sim.delay());
                let bus = ThreeWireSpi::new(ExclusiveDevice::new_no_delay(spi(), sden)?);
                check::lv5239ta(bus, Address::new(wiring.straps)?, viewer)?;
            }
            Lv52511mn => {
                check::lv52511mn(TwoWireSpi::new(spi()), Address::new(wiring.straps)?, viewer)?;
            }
            _ => check::lv5230bg(wires.i2c(400_000), reset(), viewer)?,
        }
        Ok(())
    }
}
