//! The registers of the three animations, and their *one-shot* bits: starts and interrupt clears.
//!
//! These bits wait in the wanted registers until they are delivered, and are never staged. So a
//! refresh or a full rewrite, which sends staged values, does not repeat them. Only a failed write
//! of the bit itself is retried.

use super::slots::{RegisterSet, bit, byte};
use crate::lv5230bg::registers::{
    CONTROL, Control, FADE_CONTROL, FadeControl, FadeDirection, PALETTE_FADE_CONTROL,
    PaletteFadeControl, SCROLL_CONTROL, SCROLL_COUNT, ScrollControl, ScrollCount,
};

/// The three things that the chip plays once started. Each has an interrupt for its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Animation {
    /// A [`Scroll`](crate::lv5230bg::Scroll).
    Scroll,
    /// A [`Fade`](crate::lv5230bg::Fade).
    Fade,
    /// A [`PaletteFade`](crate::lv5230bg::PaletteFade).
    PaletteFade,
}

impl Animation {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Scroll, Self::Fade, Self::PaletteFade];
}

/// SCRLCLR, FADECLR and DFCLR.
pub const CLEARS: u8 = Control::new()
    .with_clear_scroll(true)
    .with_clear_fade(true)
    .with_clear_palette_fade(true)
    .bits();

/// SCEN, FADEEN and DFEN are the same bit of their registers.
const ENABLE: u8 = ScrollControl::new().with_enabled(true).bits();

/// The one-shot bits of the register in `slot`.
pub fn one_shot_bits(slot: u8) -> u8 {
    #[allow(clippy::indexing_slicing, reason = "the indices are constants")]
    const BITS: [u8; PALETTE_FADE_CONTROL.address() as usize + 1] = {
        let mut bits = [0; PALETTE_FADE_CONTROL.address() as usize + 1];
        bits[CONTROL.address() as usize] = CLEARS;
        bits[SCROLL_COUNT.address() as usize] = Animation::Scroll.start_bit();
        bits[FADE_CONTROL.address() as usize] = Animation::Fade.start_bit();
        bits[PALETTE_FADE_CONTROL.address() as usize] = Animation::PaletteFade.start_bit();
        bits
    };
    byte(slot).read(&BITS)
}

impl Animation {
    /// Its bit in [`CLEARS`].
    pub(crate) const fn clear_bit(self) -> u8 {
        1 << self as u8
    }

    const fn enable_slot(self) -> u8 {
        match self {
            Self::Scroll => SCROLL_CONTROL.address(),
            Self::Fade | Self::PaletteFade => self.start_slot(),
        }
    }

    pub(crate) const fn start_slot(self) -> u8 {
        match self {
            Self::Scroll => SCROLL_COUNT.address(),
            Self::Fade => FADE_CONTROL.address(),
            Self::PaletteFade => PALETTE_FADE_CONTROL.address(),
        }
    }

    /// The enable's register and the start's, which are the same for a fade.
    pub(crate) const fn registers(self) -> RegisterSet {
        bit(self.enable_slot()) | bit(self.start_slot())
    }

    pub(crate) const fn start_bit(self) -> u8 {
        match self {
            Self::Scroll => ScrollCount::new().with_start(true).bits(),
            Self::Fade => FadeControl::new().with_start(true).bits(),
            Self::PaletteFade => {
                PaletteFadeControl::new().with_start(true).bits() ^ PaletteFadeControl::new().bits()
            }
        }
    }

    pub(crate) fn is_enabled(self, image: &[u8]) -> bool {
        has(image, self.enable_slot(), ENABLE)
    }

    /// Whether `image` asks for a start. A start bit without its enable asks for nothing.
    pub(crate) fn is_starting(self, image: &[u8]) -> bool {
        self.is_enabled(image) && has(image, self.start_slot(), self.start_bit())
    }

    /// Whether its register in `image` darkens dots until the start.
    pub(crate) fn darkens(self, image: &[u8]) -> bool {
        let direction = match self {
            Self::Scroll => return false,
            Self::Fade => FADE_CONTROL.read(image).direction(),
            Self::PaletteFade => PALETTE_FADE_CONTROL.read(image).direction(),
        };
        self.is_enabled(image) && direction == FadeDirection::In
    }

    /// Whether its register in `image` is a single fade out.
    pub(crate) fn ends_dark(self, image: &[u8]) -> bool {
        let is_single = match self {
            Self::Scroll => return false,
            Self::Fade => !FADE_CONTROL.read(image).repeating(),
            Self::PaletteFade => true,
        };
        is_single && self.is_enabled(image) && !self.darkens(image)
    }

    /// Sets its start bit in `image`, if it is enabled there.
    pub(crate) fn queue_start(self, image: &mut [u8]) {
        if self.is_enabled(image) {
            byte(self.start_slot()).modify(image, |bits| bits | self.start_bit());
        }
    }

    /// The value for its registers that gives a still state like its end in `image`.
    ///
    /// A single fade out becomes a fade in that is never started, which is as dark. Anything
    /// else is switched off, which leaves the picture lit and unscrolled.
    pub(crate) fn settled(self, image: &[u8]) -> u8 {
        let dark = self.ends_dark(image);
        match self {
            Self::Scroll => 0,
            Self::Fade => {
                let fade = FADE_CONTROL.read(image).with_enabled(dark);
                fade.with_direction(FadeDirection::In).bits()
            }
            Self::PaletteFade => {
                let fade = PALETTE_FADE_CONTROL.read(image).with_enabled(dark);
                fade.with_direction(FadeDirection::In).bits()
            }
        }
    }

    /// Puts that still state in `image`, unless `image` asks for a new start.
    pub(crate) fn settle_unless_starting(self, image: &mut [u8]) {
        if !self.is_starting(image) {
            let value = self.settled(image);
            byte(self.enable_slot()).write(image, value);
            byte(self.start_slot()).write(image, value);
        }
    }
}

/// The registers of the fades that darken dots until their start.
pub fn fade_ins(image: &[u8]) -> RegisterSet {
    let if_dark = |fade: Animation| RegisterSet::from(fade.darkens(image)) * fade.registers();
    if_dark(Animation::Fade) | if_dark(Animation::PaletteFade)
}

const _: () = {
    let none = Control::new();
    assert!(Animation::Scroll.clear_bit() == none.with_clear_scroll(true).bits());
    assert!(Animation::Fade.clear_bit() == none.with_clear_fade(true).bits());
    assert!(Animation::PaletteFade.clear_bit() == none.with_clear_palette_fade(true).bits());
    assert!(FadeControl::new().with_enabled(true).bits() == ENABLE);
    let palette_fade = PaletteFadeControl::new();
    assert!(palette_fade.with_enabled(true).bits() == palette_fade.bits() | ENABLE);
};

fn has(image: &[u8], slot: u8, bit: u8) -> bool {
    byte(slot).read(image) & bit != 0
}
