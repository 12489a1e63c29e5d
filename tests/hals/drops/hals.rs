//! The simulator's peripherals, set up as each published HAL behaves.
//!
//! The choices are made at run time, so that each bus is compiled once.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::Operation;
use embedded_hal::{i2c, spi};
use embedded_hal_async::{i2c as async_i2c, spi as async_spi};
use lv52xx::bus::WholeMicros;
use lv52xx::bus::{AsyncBus, BlockingBus, FinishOnDrop, I2cBus, Sden, ThreeWireSpi, TwoWireSpi};
use lv52xx_sim::{Delay, Error, I2c, Line, MODE_0, Pin, Protocol, Spi};

use crate::bench::{Bench, I2C_HZ, SPI_HZ};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hal {
    /// It keeps every contract.
    Ideal,
    /// A FIFO empties on SPI, and a write stays open on I²C.
    Rp,
    /// DMA goes on from memory that was reused, and the delay has coarse ticks.
    Nrf,
}

#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub hal: Hal,
    /// Whether the peripheral is wrapped in `FinishOnDrop`.
    pub finishes: bool,
    /// Whether a 3-wire device releases its select when it is dropped, as embassy's do.
    pub releases: bool,
}

impl Setup {
    pub const IDEAL: Self = Self {
        hal: Hal::Ideal,
        finishes: false,
        releases: false,
    };

    pub fn all(protocol: Protocol, finishes: bool) -> Vec<Self> {
        let devices: &[bool] = match protocol {
            Protocol::ThreeWire => &[false, true],
            _ => &[false],
        };
        let on = |hal| {
            devices.iter().map(move |&releases| Self {
                hal,
                finishes,
                releases,
            })
        };
        [Hal::Ideal, Hal::Rp, Hal::Nrf]
            .into_iter()
            .flat_map(on)
            .collect()
    }

    fn spi(self, bench: &Bench, memory: &[u8]) -> Peripheral<Spi> {
        let spi = bench.wires.spi(SPI_HZ, MODE_0);
        let spi = match self.hal {
            Hal::Ideal => spi,
            Hal::Rp => spi.flush_without_waiting().fifo_outlives_drop(9),
            Hal::Nrf => spi.flush_without_waiting().dma_outlives_drop(memory),
        };
        Peripheral(spi, self.finishes)
    }
}

pub trait Wired: BlockingBus + AsyncBus + 'static {
    const PROTOCOL: Protocol;

    fn on(bench: &Bench, setup: Setup) -> Self;
}

pub type OnI2c = I2cBus<Peripheral<I2c>>;
pub type OnThreeWire = ThreeWireSpi<Device>;
pub type OnTwoWire = TwoWireSpi<Peripheral<Spi>>;

impl Wired for OnI2c {
    const PROTOCOL: Protocol = Protocol::I2c;

    fn on(bench: &Bench, setup: Setup) -> Self {
        let i2c = bench.wires.i2c(I2C_HZ).refuse_empty_writes();
        let i2c = match setup.hal {
            Hal::Ideal => i2c,
            Hal::Rp => i2c.stay_open_when_dropped(),
            // As a register's address, this leads to one that no test changes.
            Hal::Nrf => i2c.dma_outlives_drop(&[0x02, 0x15]),
        };
        Self::new(Peripheral(i2c, setup.finishes))
    }
}

impl Wired for OnThreeWire {
    const PROTOCOL: Protocol = Protocol::ThreeWire;

    fn on(bench: &Bench, setup: Setup) -> Self {
        let (delay, margin_us) = match setup.hal {
            Hal::Nrf => (bench.sim.delay().count_ticks(1_000_000), 1),
            _ => (bench.sim.delay(), 0),
        };
        let delay = WholeMicros::new(delay).with_margin_us(margin_us);
        Self::new(Device {
            // From several of its bits on, this spells a frame for one of the first chips.
            spi: setup.spi(bench, &[0x82, 0x08, 0x20, 0x84, 0x10, 0x42]),
            select: Sden::new(bench.pin(Line::Sden), delay),
            releases: setup.releases,
        })
    }
}

impl Wired for OnTwoWire {
    const PROTOCOL: Protocol = Protocol::TwoWire;

    fn on(bench: &Bench, setup: Setup) -> Self {
        // A whole frame, which writes 05h to register 02h of the chip with strap number 1.
        Self::new(setup.spi(bench, &[0xFF, 0xF4, 0x10, 0x08, 0x0A]))
    }
}

/// A peripheral, and whether its async writes go through `FinishOnDrop`.
pub struct Peripheral<T>(T, bool);

impl i2c::ErrorType for Peripheral<I2c> {
    type Error = Error;
}

impl i2c::I2c for Peripheral<I2c> {
    fn transaction(&mut self, address: u8, parts: &mut [i2c::Operation<'_>]) -> Result<(), Error> {
        i2c::I2c::transaction(&mut self.0, address, parts)
    }
}

impl async_i2c::I2c for Peripheral<I2c> {
    async fn transaction(&mut self, _: u8, _: &mut [i2c::Operation<'_>]) -> Result<(), Error> {
        unreachable!("the library only writes")
    }

    async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error> {
        match self {
            Self(i2c, true) => FinishOnDrop::new(i2c).write(address, bytes).await,
            Self(i2c, false) => async_i2c::I2c::write(i2c, address, bytes).await,
        }
    }
}

impl spi::ErrorType for Peripheral<Spi> {
    type Error = Error;
}

macro_rules! never_reads {
    ($($async:tt)?) => {
        $($async)? fn read(&mut self, _: &mut [u8]) -> Result<(), Error> {
            unreachable!("the library only writes")
        }

        $($async)? fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Error> {
            unreachable!("the library only writes")
        }

        $($async)? fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), Error> {
            unreachable!("the library only writes")
        }
    };
}

impl spi::SpiBus for Peripheral<Spi> {
    never_reads!();

    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        spi::SpiBus::write(&mut self.0, bytes)
    }

    fn flush(&mut self) -> Result<(), Error> {
        spi::SpiBus::flush(&mut self.0)
    }
}

impl async_spi::SpiBus for Peripheral<Spi> {
    never_reads!(async);

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match self {
            Self(spi, true) => FinishOnDrop::new(spi).write(bytes).await,
            Self(spi, false) => async_spi::SpiBus::write(spi, bytes).await,
        }
    }

    async fn flush(&mut self) -> Result<(), Error> {
        match self {
            Self(spi, true) => FinishOnDrop::new(spi).flush().await,
            Self(spi, false) => async_spi::SpiBus::flush(spi).await,
        }
    }
}

type Select = Sden<Pin, WholeMicros<Delay>>;

/// An `SpiDevice` that is embedded-hal-bus's or, if it `releases`, embassy's.
pub struct Device {
    spi: Peripheral<Spi>,
    select: Select,
    releases: bool,
}

impl spi::ErrorType for Device {
    type Error = Error;
}

impl spi::SpiDevice for Device {
    fn transaction(&mut self, parts: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        self.select.set_low()?;
        let written = match parts {
            [Operation::Write(bytes)] => spi::SpiBus::write(&mut self.spi, bytes),
            _ => Ok(()),
        };
        let flushed = spi::SpiBus::flush(&mut self.spi);
        written.and(flushed).and(self.select.set_high())
    }
}

struct ReleaseOnDrop<'a>(&'a mut Select, bool);

impl Drop for ReleaseOnDrop<'_> {
    fn drop(&mut self) {
        if self.1 {
            let _ = self.0.set_high();
        }
    }
}

impl async_spi::SpiDevice for Device {
    async fn transaction(&mut self, parts: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        self.select.set_low()?;
        let mut select = ReleaseOnDrop(&mut self.select, self.releases);
        let written = match parts {
            [Operation::Write(bytes)] => async_spi::SpiBus::write(&mut self.spi, bytes).await,
            _ => Ok(()),
        };
        let flushed = async_spi::SpiBus::flush(&mut self.spi).await;
        select.1 = false;
        written.and(flushed).and(select.0.set_high())
    }
}
