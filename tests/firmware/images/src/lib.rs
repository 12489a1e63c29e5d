//! What the benchmark images share: the emulator's stub peripheral and buses on top of it.
#![no_std]

use core::ptr::{read_volatile, write_volatile};

use embedded_hal::i2c::{self, I2c, Operation};
use embedded_hal::spi::{self, SpiBus};

/// The registers of the stub peripheral; `emulator/src/stub.ts` is its other half.
#[derive(Clone, Copy)]
enum Stub {
    Mark = 0x6000_0000,
    Address = 0x6000_0004,
    Data = 0x6000_0008,
    Status = 0x6000_000C,
    Figure = 0x6000_0010,
    Exit = 0x6000_0014,
}

impl Stub {
    fn read(self) -> u32 {
        // SAFETY: the emulator maps this address, and no Rust object lives there.
        unsafe { read_volatile(self as usize as *const u32) }
    }

    fn write(self, value: u32) {
        // SAFETY: as for `read`.
        unsafe { write_volatile(self as usize as *mut u32, value) }
    }
}

/// Has the emulator note the cycle count, and returns 1, 2, 3 and so on, which the compiler cannot
/// foresee.
pub fn next_frame() -> u8 {
    Stub::Mark.read() as u8
}

/// The brightness of a channel in a frame. Every channel changes in every frame.
pub fn level(frame: u8, channel: usize) -> u8 {
    frame.wrapping_add(channel as u8)
}

/// Hands a number to the checker.
pub fn report(figure: usize) {
    Stub::Figure.write(figure as u32);
}

/// Ends the run.
pub fn exit() -> ! {
    Stub::Exit.write(0);
    halt()
}

/// Where every program goes after an error.
pub fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}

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
