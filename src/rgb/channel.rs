//! The names of the outputs, for chips with three, six and eight LEDs.

use core::fmt::Debug;

use super::color::Color;

/// What generic code needs to know of a chip's `Channel`.
pub trait AnyChannel: Copy + Debug + Eq + 'static {
    type Led: Copy + Debug + Eq + 'static;

    const ALL: &'static [Self];
    const LEDS: &'static [Self::Led];

    fn of(led: Self::Led, color: Color) -> Self;

    /// The place in register order.
    fn index(self) -> usize;

    fn led_index(led: Self::Led) -> usize;

    /// The LED's index from 0, and the pin's colour.
    fn place(self) -> (usize, Color);
}

macro_rules! outputs {
    ($count:literal; $($led:ident: $red:ident $green:ident $blue:ident),+) => {
        use crate::RangeError;
        use crate::rgb::color::Color;

        /// Three outputs that drive one RGB LED, numbered from 1 as in the datasheet.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum Led {$(
            #[doc = concat!("Channels ", stringify!($red, $green, $blue), ".")]
            $led,
        )+}

        impl Led {
            /// Every LED, in order.
            pub const ALL: [Self; $count] = [$(Self::$led),+];

            /// This LED's red, green and blue channel.
            pub const fn channels(self) -> [Channel; 3] {
                match self {
                    $(Self::$led => [Channel::$red, Channel::$green, Channel::$blue],)+
                }
            }
        }

        /// One output pin. Chips with as many LEDs share this type and [`Led`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum Channel {$(
            #[doc = concat!("Pin LED", stringify!($red), ".")]
            $red,
            #[doc = concat!("Pin LED", stringify!($green), ".")]
            $green,
            #[doc = concat!("Pin LED", stringify!($blue), ".")]
            $blue,
        )+}

        impl Channel {
            /// Every channel, in register order: R1, G1, B1, R2 and so on.
            pub const ALL: [Self; 3 * $count] = [$(Self::$red, Self::$green, Self::$blue),+];

            /// The pin of `led` in the bank `color`.
            pub const fn new(led: Led, color: Color) -> Self {
                match (led, color) {$(
                    (Led::$led, Color::Red) => Self::$red,
                    (Led::$led, Color::Green) => Self::$green,
                    (Led::$led, Color::Blue) => Self::$blue,
                )+}
            }

            /// The LED that this channel is part of.
            pub const fn led(self) -> Led {
                match self {
                    $(Self::$red | Self::$green | Self::$blue => Led::$led,)+
                }
            }

            /// The bank that this channel is in.
            pub const fn color(self) -> Color {
                match self {
                    $(Self::$red)|+ => Color::Red,
                    $(Self::$green)|+ => Color::Green,
                    $(Self::$blue)|+ => Color::Blue,
                }
            }
        }

        impl super::AnyChannel for Channel {
            type Led = Led;

            const ALL: &'static [Self] = &Channel::ALL;
            const LEDS: &'static [Led] = &Led::ALL;

            fn of(led: Led, color: Color) -> Self {
                Self::new(led, color)
            }

            fn index(self) -> usize {
                self as usize
            }

            fn led_index(led: Led) -> usize {
                led as usize
            }

            fn place(self) -> (usize, Color) {
                (self.led() as usize, self.color())
            }
        }

        /// Counts from 0 in register order: 0 is R1, 1 is G1 and 3 is R2.
        impl TryFrom<usize> for Channel {
            type Error = RangeError;

            fn try_from(index: usize) -> Result<Self, RangeError> {
                let beyond = || RangeError::index("the channel index", index, Self::ALL.len());
                Self::ALL.get(index).copied().ok_or_else(beyond)
            }
        }

        /// Counts from 0: 0 is L1.
        impl TryFrom<usize> for Led {
            type Error = RangeError;

            fn try_from(index: usize) -> Result<Self, RangeError> {
                let beyond = || RangeError::index("the LED index", index, Self::ALL.len());
                Self::ALL.get(index).copied().ok_or_else(beyond)
            }
        }
    };
}

pub mod three {
    outputs!(3; L1: R1 G1 B1, L2: R2 G2 B2, L3: R3 G3 B3);
}

pub mod six {
    outputs!(6; L1: R1 G1 B1, L2: R2 G2 B2, L3: R3 G3 B3, L4: R4 G4 B4, L5: R5 G5 B5, L6: R6 G6 B6);
}

pub mod eight {
    outputs!(
        8;
        L1: R1 G1 B1, L2: R2 G2 B2, L3: R3 G3 B3, L4: R4 G4 B4,
        L5: R5 G5 B5, L6: R6 G6 B6, L7: R7 G7 B7, L8: R8 G8 B8
    );
}
