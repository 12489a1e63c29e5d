//! The smart-leds traits. A write sets the LEDs in order, and flushes.

use smart_leds_trait::{RGB8, SmartLedsWrite};

use crate::bus::BlockingBus;
use crate::power::{Boards, Limited};
use crate::rgb::{Driver, Model};
use crate::{Chain, ChipList, Dimmer, Error, Leds};

fn set_colors(leds: &mut impl Leds, colors: impl IntoIterator<Item = impl Into<RGB8>>) {
    leds.set_colors(colors.into_iter().map(Into::<RGB8>::into));
}

macro_rules! smart_leds {
    ([$($generics:tt)*] $leds:ty) => {
        smart_leds!(@impl [$($generics)*] $leds);
        smart_leds!(@impl [$($generics)*] &mut $leds);
    };
    (@impl [$($generics:tt)*] $leds:ty) => {
        /// Sets the duties of the LEDs in order and flushes. Too few colours leave the other LEDs as
        /// they were, and no more are taken than there are LEDs.
        ///
        /// An output that is full on or disabled stays so, whatever its colour. [`Leds::fill`] ends
        /// both.
        impl<B: BlockingBus, $($generics)*> SmartLedsWrite for $leds {
            type Error = Error<B::Error>;
            type Color = RGB8;

            fn write<T, I>(&mut self, colors: T) -> Result<(), Self::Error>
            where
                T: IntoIterator<Item = I>,
                I: Into<RGB8>,
            {
                set_colors(self, colors);
                Leds::flush(self)
            }
        }

        /// Like `SmartLedsWrite`. It can be [dropped](crate::bus#dropped-futures).
        #[cfg(feature = "async")]
        impl<B: crate::bus::AsyncBus, $($generics)*> smart_leds_trait::SmartLedsWriteAsync for $leds {
            type Error = Error<B::Error>;
            type Color = RGB8;

            async fn write<T, I>(&mut self, colors: T) -> Result<(), Self::Error>
            where
                T: IntoIterator<Item = I>,
                I: Into<RGB8>,
            {
                set_colors(self, colors);
                Leds::flush_async(self).await
            }
        }
    };
}

smart_leds!([M: Model] Driver<M, B>);
smart_leds!([C: ChipList] Chain<B, C>);
smart_leds!([L: Leds<Bus = B>] Dimmer<L>);
smart_leds!([L: Leds<Bus = B>, P: Boards] Limited<L, P>);
