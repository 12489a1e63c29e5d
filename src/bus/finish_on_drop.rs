//! An async peripheral that is never left in the middle of a transfer.

use core::future::poll_fn;
use core::pin::{Pin, pin};
use core::task::{Context, Waker};

use embedded_hal_async::i2c::{self, I2c, Operation};
use embedded_hal_async::spi::{self, SpiBus};

/// An async `SpiBus` or `I2c` that completes a transfer whose future is dropped.
///
/// Many HALs leave such a transfer running, or open, and
/// [stray bytes](crate::bus#dropped-futures) then reach the chips. With this around the HAL's
/// peripheral there are none.
///
/// Nothing blocks until a future is dropped. The drop then polls the HAL until that one transfer
/// has ended: at most 0.3 ms on SPI at 5 MHz, and 3.1 ms on I²C at 400 kHz.
///
/// - Wrap the peripheral itself, **inside** any mutex or `SpiDevice`. A drop that waited for a
///   mutex would keep the task that holds it from running.
/// - The HAL's interrupts must be able to run during the drop.
/// - If a device holds the I²C clock low, the drop lasts until the HAL's own time-out, or for ever
///   if it has none. embassy-rp 0.10 and embassy-nrf 0.11 have none, and a time-out around the
///   flush cannot help, as it is what drops the transfer. Use a watchdog there.
///
/// ```
/// use embedded_hal_async::spi::SpiBus;
/// use lv52xx::bus::{AsyncBus, FinishOnDrop, TwoWireSpi};
///
/// fn connect(spi: impl SpiBus) -> impl AsyncBus {
///     TwoWireSpi::new(FinishOnDrop::new(spi))
/// }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FinishOnDrop<T> {
    peripheral: T,
}

impl<T> FinishOnDrop<T> {
    /// Wraps the HAL's SPI bus or I²C.
    pub const fn new(peripheral: T) -> Self {
        Self { peripheral }
    }

    /// Gives the peripheral back.
    pub fn release(self) -> T {
        self.peripheral
    }
}

impl<T: spi::ErrorType> spi::ErrorType for FinishOnDrop<T> {
    type Error = T::Error;
}

impl<T: SpiBus<W>, W: Copy + 'static> SpiBus<W> for FinishOnDrop<T> {
    async fn read(&mut self, words: &mut [W]) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.read(words))).await
    }

    async fn write(&mut self, words: &[W]) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.write(words))).await
    }

    async fn transfer(&mut self, read: &mut [W], write: &[W]) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.transfer(read, write))).await
    }

    async fn transfer_in_place(&mut self, words: &mut [W]) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.transfer_in_place(words))).await
    }

    async fn flush(&mut self) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.flush())).await
    }
}

impl<T: i2c::ErrorType> i2c::ErrorType for FinishOnDrop<T> {
    type Error = T::Error;
}

// Each method goes to the HAL's own, since some HALs lack `transaction` or treat it differently.
impl<T: I2c> I2c for FinishOnDrop<T> {
    async fn read(&mut self, address: u8, read: &mut [u8]) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.read(address, read))).await
    }

    async fn write(&mut self, address: u8, write: &[u8]) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.write(address, write))).await
    }

    async fn write_read(
        &mut self,
        address: u8,
        write: &[u8],
        read: &mut [u8],
    ) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.write_read(address, write, read))).await
    }

    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), T::Error> {
        finish(pin!(self.peripheral.transaction(address, operations))).await
    }
}

/// Awaits `transfer`. If dropped, it polls `transfer` to its end.
fn finish<F: Future>(transfer: Pin<&mut F>) -> impl Future<Output = F::Output> {
    let mut guard = Guard {
        transfer,
        waker: None,
    };
    poll_fn(move |context| {
        guard.waker = None;
        let progress = guard.transfer.as_mut().poll(context);
        if progress.is_pending() {
            guard.waker = Some(context.waker().clone());
        }
        progress
    })
}

struct Guard<'a, F: Future> {
    transfer: Pin<&'a mut F>,
    /// Set while the transfer is under way. It is the task's own, because embassy's timers, which
    /// a HAL may use for a time-out, panic on any other.
    waker: Option<Waker>,
}

impl<F: Future> Drop for Guard<'_, F> {
    fn drop(&mut self) {
        if let Some(waker) = &self.waker {
            let mut context = Context::from_waker(waker);
            while self.transfer.as_mut().poll(&mut context).is_pending() {}
        }
    }
}
