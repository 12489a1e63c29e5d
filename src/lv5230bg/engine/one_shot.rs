//! The bits that make something happen once: three starts and three interrupt clears.
//!
//! They wait in the wanted registers and are never staged, so nothing that sends staged values
//! again can repeat them, whether or not the chip clears a start bit by itself.

use crate::lv5230bg::registers::FadeDirection;
use crate::lv5230bg::registers::{
    CONTROL, Control, FADE_CONTROL, FadeControl, PALETTE_FADE_CONTROL, PaletteFadeControl,
    SCROLL_CONTROL, SCROLL_COUNT, ScrollControl, ScrollCount,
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
pub(crate) const CLEARS: u8 = Control::new()
    .with_clear_scroll(true)
    .with_clear_fade(true)
    .with_clear_palette_fade(true)
    .bits();

/// SCEN, FADEEN and DFEN are the same bit of their registers.
const ENABLE: u8 = ScrollControl::new().with_enabled(true).bits();

/// The one-shot bits of the register in `slot`.
pub(crate) fn one_shot_bits(slot: u8) -> u8 {
    if slot == CONTROL.address() {
        return CLEARS;
    }
    let started_here = Animation::ALL
        .into_iter()
        .find(|animation| animation.start_slot() == slot);
    started_here.map_or(0, Animation::start_bit)
}

impl Animation {
    /// Its bit in [`CLEARS`], and in any other set of animations.
    pub(crate) const fn bit(self) -> u8 {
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

    /// The enable's slot and the start's, which are the same for a fade.
    pub(crate) const fn slots(self) -> [u8; 2] {
        [self.enable_slot(), self.start_slot()]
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

    /// Puts a state in `image` that needs no start, in place of this animation.
    ///
    /// A single fade out becomes a fade in that is never started, which is as dark. Anything
    /// else is switched off, which leaves the picture lit and unscrolled.
    pub(crate) fn settle(self, image: &mut [u8]) {
        let dark = self.ends_dark(image);
        match self {
            Self::Scroll => {
                SCROLL_CONTROL.write(image, ScrollControl::new());
                SCROLL_COUNT.write(image, ScrollCount::new());
            }
            Self::Fade => FADE_CONTROL.modify(image, |fade| {
                fade.with_enabled(dark).with_direction(FadeDirection::In)
            }),
            Self::PaletteFade => PALETTE_FADE_CONTROL.modify(image, |fade| {
                fade.with_enabled(dark).with_direction(FadeDirection::In)
            }),
        }
    }
}

fn has(image: &[u8], slot: u8, bit: u8) -> bool {
    image
        .get(usize::from(slot))
        .is_some_and(|byte| byte & bit != 0)
}
