//! Buses on top of the stub peripheral.

use embedded_hal::i2c::{self, I2c, Operation};
use embedded_hal::spi::{self, SpiBus};

use crate::Stub;

/// An I²C controller that takes a byte with one store. The compiler must assume that it can fail.
pub struct StubI2c;

impl i2c::ErrorType for StubI2c {
    type Error = i2c::ErrorKind;
}

impl I2c for StubI2c {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation],
    ) -> Result<(), Self::Error> {
        operations
            .iter_mut()
            .try_for_each(|operation| match operation {
                Operation::Write(bytes) => self.write(address, bytes),
                Operation::Read(_) => Err(i2c::ErrorKind::Other),
            })
    }

    // Out of line, as a real HAL's is, so that each program pays for the same code.
    #[inline(never)]
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Self::Error> {
        Stub::Address.write(address.into());
        for &byte in bytes {
            Stub::Data.write(byte.into());
        }
        match Stub::Status.read() {
            0 => Ok(()),
            _ => Err(i2c::ErrorKind::Bus),
        }
    }
}

/// An SPI controller of the same kind as [`StubI2c`].
pub struct StubSpi;

impl spi::ErrorType for StubSpi {
    type Error = spi::ErrorKind;
}

impl SpiBus for StubSpi {
    fn write(&mut self, words: &[u8]) -> Result<(), Self::Error> {
        StubI2c.write(0, words).or(Err(spi::ErrorKind::Other))
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), Self::Error> {
        Err(spi::ErrorKind::Other)
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Self::Error> {
        Err(spi::ErrorKind::Other)
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), Self::Error> {
        Err(spi::ErrorKind::Other)
    }
}

/// Only measured, for the size of the futures around it.
impl embedded_hal_async::i2c::I2c for StubI2c {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        I2c::transaction(self, address, operations)
    }
}

/// Only measured, for the size of the futures around it.
impl embedded_hal_async::spi::SpiBus for StubSpi {
    async fn write(&mut self, words: &[u8]) -> Result<(), Self::Error> {
        SpiBus::write(self, words)
    }

    async fn flush(&mut self) -> Result<(), Self::Error> {
        SpiBus::flush(self)
    }

    async fn read(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        SpiBus::read(self, words)
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Self::Error> {
        SpiBus::transfer(self, read, write)
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        SpiBus::transfer_in_place(self, words)
    }
}
