//! Electrical quantities, typed so that arguments cannot be swapped.

use core::fmt;

macro_rules! unit {
    ($(#[$doc:meta])* $name:ident, $symbol:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(pub u32);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!("{} ", $symbol), self.0)
            }
        }
    };
}

unit! {
    /// A current in µA.
    Microamps, "µA"
}
unit! {
    /// A power in µW.
    Microwatts, "µW"
}
unit! {
    /// A voltage in mV.
    Millivolts, "mV"
}
unit! {
    /// A resistance in Ω.
    Ohms, "Ω"
}
