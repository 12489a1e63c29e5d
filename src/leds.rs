//! What a single RGB driver, a chain and a power limit have in common.

use core::fmt::Debug;

use crate::bus::{BlockingBus, Bus};
use crate::rgb::channel::Output;
use crate::rgb::engine::chip::Chip;
use crate::rgb::{Color, Driver, Model};
use crate::{AddressError, Chain, Chips, Error, Refresh};

/// RGB LEDs with a bus: a driver, a [`Chain`], either under a
/// [power limit](crate::power::Limited), or a `&mut` of these. This trait is sealed.
pub trait Leds: Sealed {
    /// The bus that they are on.
    type Bus: Bus;
    /// What names one output: a driver's `Channel`, or in a chain an LED's index and the
    /// [`Color`] of one of its pins.
    type Output: Copy + Debug;

    #[doc(hidden)]
    type Chips: Chips;

    #[doc(hidden)]
    const __LIMITED: bool = false;

    /// How many RGB LEDs there are.
    fn led_count(&self) -> usize {
        Self::Chips::LED_COUNT
    }

    /// Sets the LEDs in order, until they or the colours run out.
    fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        as_chain(self).set_colors(colors);
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay.
    fn all_off(&mut self) {
        as_chain(self).all_off();
    }

    /// Says that the chips have lost their state, so that the next flush sends every register.
    fn invalidate(&mut self) {
        as_chain(self).invalidate();
    }

    /// Whether a flush would send nothing.
    fn is_flushed(&self) -> bool;

    /// The type's own `flush`.
    ///
    /// # Errors
    ///
    /// As for that.
    fn flush(&mut self) -> Result<(), Error<<Self::Bus as Bus>::Error>>
    where
        Self::Bus: BlockingBus;

    /// The type's own `flush_async`.
    ///
    /// # Errors
    ///
    /// As for that.
    #[cfg(feature = "async")]
    fn flush_async(&mut self) -> impl Future<Output = Result<(), Error<<Self::Bus as Bus>::Error>>>
    where
        Self::Bus: crate::bus::AsyncBus;

    /// Sends the next part of what was last flushed once more, dimmed if that was. See
    /// [`Refresh`].
    ///
    /// # Errors
    ///
    /// As for `flush`.
    fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), Error<<Self::Bus as Bus>::Error>>
    where
        Self::Bus: BlockingBus,
    {
        self.__check_address()?;
        as_chain(self).refresh(refresh)
    }

    /// Like [`refresh`](Self::refresh), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    fn refresh_async(
        &mut self,
        refresh: &mut Refresh,
    ) -> impl Future<Output = Result<(), Error<<Self::Bus as Bus>::Error>>>
    where
        Self::Bus: crate::bus::AsyncBus,
    {
        async {
            self.__check_address()?;
            as_chain(self).refresh_async(refresh).await
        }
    }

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

fn as_chain<L: Leds + ?Sized>(leds: &mut L) -> Chain<&mut L::Bus, &mut L::Chips> {
    let (bus, chips) = leds.__parts();
    Chain { bus, chips }
}

/// Implements the flushes of [`Leds`] with the type's own.
macro_rules! own_flushes {
    () => {
        fn is_flushed(&self) -> bool {
            self.is_flushed()
        }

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

impl<L: Leds> Sealed for &mut L {}

impl<L: Leds> Leds for &mut L {
    type Bus = L::Bus;
    type Output = L::Output;
    type Chips = L::Chips;

    const __LIMITED: bool = L::__LIMITED;

    fn __chips(&self) -> &L::Chips {
        L::__chips(self)
    }

    fn __parts(&mut self) -> (&mut L::Bus, &mut L::Chips) {
        L::__parts(self)
    }

    fn __check_address(&self) -> Result<(), AddressError> {
        L::__check_address(self)
    }

    fn __place(output: L::Output) -> (usize, Color) {
        L::__place(output)
    }

    fn is_flushed(&self) -> bool {
        L::is_flushed(self)
    }

    fn flush(&mut self) -> Result<(), Error<<L::Bus as Bus>::Error>>
    where
        L::Bus: BlockingBus,
    {
        L::flush(self)
    }

    #[cfg(feature = "async")]
    fn flush_async(&mut self) -> impl Future<Output = Result<(), Error<<L::Bus as Bus>::Error>>>
    where
        L::Bus: crate::bus::AsyncBus,
    {
        L::flush_async(self)
    }
}
