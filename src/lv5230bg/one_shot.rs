//! The bits that make something happen once: three starts and three interrupt clears.
//!
//! They wait in the wanted registers and are never staged, so nothing that sends staged values
//! again can repeat them, whether or not the chip clears a start bit by itself.

use super::registers::{
    CONTROL, Control, FADE_CONTROL, FadeControl, PALETTE_FADE_CONTROL, PaletteFadeControl,
    SCROLL_CONTROL, SCROLL_COUNT, ScrollControl, ScrollCount,
};
use super::{Animation, FadeDirection};

/// SCRLCLR, FADECLR and DFCLR.
pub(super) const CLEARS: u8 = Control::new()
    .with_clear_scroll(true)
    .with_clear_fade(true)
    .with_clear_palette_fade(true)
    .bits();

/// SCEN, FADEEN and DFEN are the same bit of their registers.
const ENABLE: u8 = ScrollControl::new().with_enabled(true).bits();

/// The one-shot bits of the register in `slot`.
pub(super) fn one_shot_bits(slot: u8) -> u8 {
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
    pub(super) const fn bit(self) -> u8 {
        1 << self as u8
    }

    const fn enable_slot(self) -> u8 {
        match self {
            Self::Scroll => SCROLL_CONTROL.address(),
            Self::Fade | Self::PaletteFade => self.start_slot(),
        }
    }

    pub(super) const fn start_slot(self) -> u8 {
        match self {
            Self::Scroll => SCROLL_COUNT.address(),
            Self::Fade => FADE_CONTROL.address(),
            Self::PaletteFade => PALETTE_FADE_CONTROL.address(),
        }
    }

    /// The enable's slot and the start's, which are the same for a fade.
    pub(super) const fn slots(self) -> [u8; 2] {
        [self.enable_slot(), self.start_slot()]
    }

    pub(super) const fn start_bit(self) -> u8 {
        match self {
            Self::Scroll => ScrollCount::new().with_start(true).bits(),
            Self::Fade => FadeControl::new().with_start(true).bits(),
            Self::PaletteFade => {
                PaletteFadeControl::new().with_start(true).bits() ^ PaletteFadeControl::new().bits()
            }
        }
    }

    pub(super) fn is_enabled(self, image: &[u8]) -> bool {
        has(image, self.enable_slot(), ENABLE)
    }

    /// Whether `image` asks for a start. A start bit without its enable asks for nothing.
    pub(super) fn is_starting(self, image: &[u8]) -> bool {
        self.is_enabled(image) && has(image, self.start_slot(), self.start_bit())
    }

    /// Whether its register in `image` darkens dots until the start.
    pub(super) fn darkens(self, image: &[u8]) -> bool {
        let direction = match self {
            Self::Scroll => return false,
            Self::Fade => FADE_CONTROL.read(image).direction(),
            Self::PaletteFade => PALETTE_FADE_CONTROL.read(image).direction(),
        };
        self.is_enabled(image) && direction == FadeDirection::In
    }

    /// Whether its register in `image` is a single fade out.
    pub(super) fn ends_dark(self, image: &[u8]) -> bool {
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
    pub(super) fn settle(self, image: &mut [u8]) {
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
