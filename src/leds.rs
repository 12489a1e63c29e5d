//! What a single RGB driver, a chain and a power limit have in common.

use core::fmt::Debug;

use crate::bus::{BlockingBus, Bus};
use crate::rgb::chip::Chip;
use crate::rgb::outputs::Output;
use crate::rgb::{Color, Driver, Model};
use crate::{AddressError, Chain, Chips, Error};

/// RGB LEDs with a bus: a driver, a [`Chain`], or either under a
/// [power limit](crate::power::Limited). This trait is sealed.
pub trait Leds: Sealed {
    /// The bus that they are on.
    type Bus: Bus;
    /// What names one output: a driver's `Channel`, or in a chain an LED's index and the
    /// [`Color`] of one of its pins.
    type Output: Copy + Debug;

    #[doc(hidden)]
    type Chips: Chips;

    /// The type's own `flush`, for generic code.
    ///
    /// # Errors
    ///
    /// As for that.
    fn flush(&mut self) -> Result<(), Error<<Self::Bus as Bus>::Error>>
    where
        Self::Bus: BlockingBus;

    /// The type's own `flush_async`, for generic code.
    ///
    /// # Errors
    ///
    /// As for that.
    #[cfg(feature = "async")]
    fn flush_async(&mut self) -> impl Future<Output = Result<(), Error<<Self::Bus as Bus>::Error>>>
    where
        Self::Bus: crate::bus::AsyncBus;

    #[doc(hidden)]
    fn __chips(&self) -> &Self::Chips;

    #[doc(hidden)]
    fn __parts(&mut self) -> (&mut Self::Bus, &mut Self::Chips);

    #[doc(hidden)]
    fn __check_address(&self) -> Result<(), AddressError> {
        Ok(())
    }

    #[doc(hidden)]
    fn __place(output: Self::Output) -> (usize, Color);
}

pub trait Sealed {}

/// Implements the flushes of [`Leds`] with the type's own.
macro_rules! own_flushes {
    () => {
        fn flush(&mut self) -> Result<(), Error<<Self::Bus as Bus>::Error>>
        where
            Self::Bus: BlockingBus,
        {
            self.flush()
        }

        #[cfg(feature = "async")]
        fn flush_async(
            &mut self,
        ) -> impl Future<Output = Result<(), Error<<Self::Bus as Bus>::Error>>>
        where
            Self::Bus: crate::bus::AsyncBus,
        {
            self.flush_async()
        }
    };
}
pub(crate) use own_flushes;

impl<M: Model, B> Sealed for Driver<M, B> {}

impl<M: Model, B: Bus> Leds for Driver<M, B> {
    type Bus = B;
    type Output = M::Channel;
    type Chips = Chip<M>;

    fn __chips(&self) -> &Chip<M> {
        &self.chip
    }

    fn __parts(&mut self) -> (&mut B, &mut Chip<M>) {
        (&mut self.bus, &mut self.chip)
    }

    fn __check_address(&self) -> Result<(), AddressError> {
        self.address().check_on::<B::Protocol>()
    }

    fn __place(channel: M::Channel) -> (usize, Color) {
        let (led, color) = channel.place();
        (led.into(), color)
    }

    own_flushes!();
}

impl<B, C> Sealed for Chain<B, C> {}

impl<B: Bus, C: Chips> Leds for Chain<B, C> {
    type Bus = B;
    type Output = (usize, Color);
    type Chips = C;

    fn __chips(&self) -> &C {
        &self.chips
    }

    fn __parts(&mut self) -> (&mut B, &mut C) {
        (&mut self.bus, &mut self.chips)
    }

    fn __place(output: (usize, Color)) -> (usize, Color) {
        output
    }

    own_flushes!();
}
