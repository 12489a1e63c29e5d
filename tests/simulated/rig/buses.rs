//! The five buses, at their fastest.

use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{self, BlockingBus, Sden};
use lv52xx_sim::PinState::Low;
use lv52xx_sim::{Delay, Line, MODE_0, Pin, Protocol, Spi};

use super::Bench;

pub type I2c = bus::I2cBus<lv52xx_sim::I2c>;
pub type ThreeWireOnSpi<S = Spi> = bus::ThreeWireSpi<ExclusiveDevice<S, Sden<Pin, Delay>, Delay>>;
pub type ThreeWireOnPins = bus::ThreeWireGpio<Pin, Pin, Pin, Delay>;
pub type TwoWireOnSpi = bus::TwoWireSpi<Spi>;
pub type TwoWireOnPins = bus::TwoWireGpio<Pin, Pin, Delay>;

pub const SPI_HZ: u32 = 5_000_000;

pub trait Wired: BlockingBus + Sized + 'static {
    const PROTOCOL: Protocol;

    /// The bus, with its pins at the levels that the lines have now.
    fn on(bench: &Bench) -> Self;
}

impl Bench {
    pub fn sden(&self) -> Sden<Pin, Delay> {
        Sden::new(self.pin(Line::Sden), self.sim.delay())
    }

    pub fn three_wire_on<S>(&self, spi: S) -> ThreeWireOnSpi<S> {
        bus::ThreeWireSpi::new(ExclusiveDevice::new(spi, self.sden(), self.sim.delay()).unwrap())
    }

    pub fn is_selected(&self) -> bool {
        self.wires.level(Line::Sden) != Low
    }
}

impl Wired for I2c {
    const PROTOCOL: Protocol = Protocol::I2c;

    /// On a controller with the quirks of the strictest HALs.
    fn on(bench: &Bench) -> Self {
        Self::new(
            bench
                .wires
                .i2c(400_000)
                .refuse_empty_writes()
                .restart_between_operations(),
        )
    }
}

impl Wired for ThreeWireOnSpi {
    const PROTOCOL: Protocol = Protocol::ThreeWire;

    fn on(bench: &Bench) -> Self {
        bench.three_wire_on(bench.wires.spi(SPI_HZ, MODE_0))
    }
}

impl Wired for ThreeWireOnPins {
    const PROTOCOL: Protocol = Protocol::ThreeWire;

    fn on(bench: &Bench) -> Self {
        let [sclk, sdata, sden] = [Line::Sclk, Line::Sdata, Line::Sden].map(|line| bench.pin(line));
        Self::new(sclk, sdata, sden, bench.sim.delay())
    }
}

impl Wired for TwoWireOnSpi {
    const PROTOCOL: Protocol = Protocol::TwoWire;

    fn on(bench: &Bench) -> Self {
        Self::new(bench.wires.spi(SPI_HZ, MODE_0))
    }
}

impl Wired for TwoWireOnPins {
    const PROTOCOL: Protocol = Protocol::TwoWire;

    fn on(bench: &Bench) -> Self {
        Self::new(
            bench.pin(Line::Sclk),
            bench.pin(Line::Sdata),
            bench.sim.delay(),
        )
    }
}
