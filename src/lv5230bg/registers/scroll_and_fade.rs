//! The registers of the three animations.

use super::{Direction, FadeDirection, FadeRate, Interval, Level};
use crate::error::RangeError;
use crate::register::register;

register! {
    /// A scroll's direction, speed and pages.
    pub struct ScrollControl {
        /// SCSP: the time that each dot takes.
        #[bits(4)]
        pub interval: Interval,
        /// SCMODE: the other page follows the current one, in place of that page again.
        pub both_pages: bool,
        /// SCDIR.
        #[bits(2)]
        pub direction: Direction,
        /// SCEN: the picture stays where it was scrolled to until this is 0.
        pub enabled: bool,
    }
}

register! {
    /// A scroll's length and start.
    pub struct ScrollCount {
        #[bits(6)]
        count: u8,
        #[bits(1)]
        __: u8,
        /// SCGO: starts the scroll.
        pub start: bool,
    }
}

impl ScrollCount {
    /// SCCNT: the dots to scroll by. For 0, see [`Scroll::continuous`](crate::lv5230bg::Scroll::continuous).
    pub const fn dots(self) -> u8 {
        self.count()
    }

    /// Sets SCCNT. A driver also checks it against the matrix size and the direction.
    ///
    /// # Errors
    ///
    /// If `dots` is above 34, which no size or direction allows.
    pub const fn with_dots(self, dots: u8) -> Result<Self, RangeError> {
        if dots <= 34 {
            Ok(self.with_count(dots))
        } else {
            Err(RangeError::new("the scroll count", dots as u32, 0, 34))
        }
    }
}

register! {
    /// The fade of the whole display.
    pub struct FadeControl {
        /// FDSP.
        #[bits(4)]
        pub rate: FadeRate,
        /// FADEMOD: fades in and out for good.
        pub repeating: bool,
        /// FADEIO.
        #[bits(1)]
        pub direction: FadeDirection,
        /// FADEGO: starts the fade.
        pub start: bool,
        /// FADEEN: with a fade in, this darkens the display until the start.
        pub enabled: bool,
    }
}

register! {
    /// The fade of one palette entry.
    pub struct PaletteFadeControl {
        /// DFNUM. Its reset value, 0, is no entry and cannot be expressed.
        #[bits(3, default = Level::L1)]
        pub level: Level,
        /// DFDIR.
        #[bits(1)]
        pub direction: FadeDirection,
        #[bits(2)]
        __: u8,
        /// DFGO: starts the fade.
        pub start: bool,
        /// DFEN.
        pub enabled: bool,
    }
}

register! {
    /// The rate of a palette entry's fade.
    pub struct PaletteFadeRate {
        /// DFSP.
        #[bits(4)]
        pub rate: FadeRate,
        #[bits(4)]
        __: u8,
    }
}
