//! Descriptions of what the chip can play by itself.

use crate::lv5230bg::registers::{Direction, FadeDirection, FadeRate, Interval, Level};

/// A scroll, for [`start_scroll`](crate::lv5230bg::Lv5230bg::start_scroll).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Scroll {
    /// How far it goes, or `None` if it is [continuous](Self::continuous).
    pub dots: Option<u8>,
    /// Which way the picture moves.
    pub direction: Direction,
    /// The time that each dot takes.
    pub interval: Interval,
    /// Whether the other page follows the one on show. If not, that page follows itself.
    pub both_pages: bool,
}

impl Scroll {
    /// Moves the picture by `dots`, from 1 to twice the matrix's width or height, and then raises
    /// the interrupt.
    #[doc(alias = "SCCNT")]
    pub const fn by(dots: u8, direction: Direction, interval: Interval) -> Self {
        Self {
            dots: Some(dots),
            ..Self::continuous(direction, interval)
        }
    }

    /// Moves the picture until it is stopped. **How the chip is told so is a guess.**
    ///
    /// The datasheet lists continuous scrolling but names no bit for it. This sends a count of
    /// 0, the only code to spare, of which the datasheet says no more than that it scrolls a
    /// page. If the chip stops after that page, it raises the interrupt: start the scroll again
    /// at each interrupt, and it is continuous under either reading.
    pub const fn continuous(direction: Direction, interval: Interval) -> Self {
        Self {
            dots: None,
            direction,
            interval,
            both_pages: false,
        }
    }

    /// Has the two pages follow each other.
    #[must_use]
    #[doc(alias = "SCMODE")]
    pub const fn over_both_pages(self) -> Self {
        Self {
            both_pages: true,
            ..self
        }
    }
}

/// A fade of the whole display, for [`start_fade`](crate::lv5230bg::Lv5230bg::start_fade).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Fade {
    /// Which way it goes first.
    pub direction: FadeDirection,
    /// The time of each step.
    pub rate: FadeRate,
    /// Whether it goes on, in and out, until it is stopped.
    pub repeating: bool,
}

impl Fade {
    /// A single fade, which raises the interrupt at its end.
    pub const fn new(direction: FadeDirection, rate: FadeRate) -> Self {
        Self {
            direction,
            rate,
            repeating: false,
        }
    }

    /// Has it go on, in and out, until it is stopped.
    #[must_use]
    #[doc(alias = "FADEMOD")]
    pub const fn repeating(self) -> Self {
        Self {
            repeating: true,
            ..self
        }
    }
}

/// A fade of the dots at one level, for
/// [`start_palette_fade`](crate::lv5230bg::Lv5230bg::start_palette_fade).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct PaletteFade {
    /// The palette entry that fades.
    pub level: Level,
    /// Which way it goes.
    pub direction: FadeDirection,
    /// The time of each step.
    pub rate: FadeRate,
}

impl PaletteFade {
    /// A fade of `level`, which raises the interrupt at its end.
    pub const fn new(level: Level, direction: FadeDirection, rate: FadeRate) -> Self {
        Self {
            level,
            direction,
            rate,
        }
    }
}
