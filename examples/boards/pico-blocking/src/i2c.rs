//! An I²C bus that tells of a missing chip, which rp2040-hal's own does not.

use core::num::NonZeroU8;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use lv52xx::bus::{Capped, I2cBus};
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::bank0::{Gpio4, Gpio5};
use rp2040_hal::gpio::{FunctionI2c, Pin, PullUp};
use rp2040_hal::i2c::Error;
use rp2040_hal::{I2C, pac};

use crate::{SYSTEM_CLOCK, Unused};

type I2cPin<I> = Pin<I, FunctionI2c, PullUp>;
type I2c0 = I2C<pac::I2C0, (I2cPin<Gpio4>, I2cPin<Gpio5>)>;

/// Sets I2C0 up at 400 kHz, the most that the LV5235V and the LV5230BG take.
pub fn led_i2c(
    device: pac::I2C0,
    sda: Unused<Gpio4>,
    scl: Unused<Gpio5>,
    resets: &mut pac::RESETS,
) -> Capped<I2cBus<CheckedI2c>> {
    let (sda, scl) = (sda.reconfigure(), scl.reconfigure());
    let i2c = I2C::i2c0(device, sda, scl, HertzU32::kHz(400), resets, SYSTEM_CLOCK);
    // 15 registers and their address fill the FIFO. In a longer write the HAL can clear an abort.
    let longest_burst = NonZeroU8::new(15).unwrap();
    Capped::new(I2cBus::new(CheckedI2c(i2c)), longest_burst)
}

/// I2C0, with a look at the hardware's verdict after each write.
///
/// rp2040-hal 0.12 returns `Ok` for a write that nothing acknowledged. The driver would then take
/// a missing chip for one that is up to date.
pub struct CheckedI2c(I2c0);

impl ErrorType for CheckedI2c {
    type Error = Error;
}

impl I2c for CheckedI2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), Error> {
        I2c::transaction(&mut self.0, address, operations)?;
        // SAFETY: `self` owns I2C0, and the HAL has finished with it.
        let registers = unsafe { &*pac::I2C0::ptr() };
        let cause = registers.ic_tx_abrt_source().read().bits();
        if cause == 0 {
            return Ok(());
        }
        // Until this is read, the hardware sends nothing more.
        registers.ic_clr_tx_abrt().read();
        Err(Error::Abort(cause))
    }
}
