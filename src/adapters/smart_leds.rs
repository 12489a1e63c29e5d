//! The smart-leds traits. A write sets the LEDs in order, and flushes.

use smart_leds_trait::{RGB8, SmartLedsWrite};

use crate::bus::BlockingBus;
use crate::power::{Boards, Limited};
use crate::rgb::{Driver, Model};
use crate::{Chain, Chips, Error, Leds};

fn fill(leds: &mut impl Leds, colors: impl IntoIterator<Item = impl Into<RGB8>>) {
    leds.set_colors(colors.into_iter().map(Into::<RGB8>::into));
}

macro_rules! smart_leds {
    ([$($generics:tt)*] $leds:ty) => {
        /// Sets the LEDs in order and flushes. Too few colours leave the other LEDs as they were,
        /// and no more are taken than there are LEDs.
        impl<B: BlockingBus, $($generics)*> SmartLedsWrite for $leds {
            type Error = Error<B::Error>;
            type Color = RGB8;

            fn write<T, I>(&mut self, colors: T) -> Result<(), Self::Error>
            where
                T: IntoIterator<Item = I>,
                I: Into<RGB8>,
            {
                fill(self, colors);
                self.flush()
            }
        }

        /// Like `SmartLedsWrite`, and safe to drop at any point.
        #[cfg(feature = "async")]
        impl<B: crate::bus::AsyncBus, $($generics)*> smart_leds_trait::SmartLedsWriteAsync for $leds {
            type Error = Error<B::Error>;
            type Color = RGB8;

            async fn write<T, I>(&mut self, colors: T) -> Result<(), Self::Error>
            where
                T: IntoIterator<Item = I>,
                I: Into<RGB8>,
            {
                fill(self, colors);
                self.flush_async().await
            }
        }
    };
}

smart_leds!([M: Model] Driver<M, B>);
smart_leds!([C: Chips] Chain<B, C>);
smart_leds!([L: Leds<Bus = B>, P: Boards] Limited<L, P>);
