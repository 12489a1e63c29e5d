//! The driver's scrolls and fades.

use super::Lv5230bg;
use super::animations::{Fade, PaletteFade, Scroll};
use super::register_access::check_scroll_count;
use crate::error::RangeError;
use crate::lv5230bg::engine::Animation;
use crate::lv5230bg::engine::slots::byte;
use crate::lv5230bg::registers::{
    CONTROL, FADE_CONTROL, FadeControl, PALETTE_FADE_CONTROL, PALETTE_FADE_RATE,
    PaletteFadeControl, PaletteFadeRate, SCROLL_CONTROL, SCROLL_COUNT, ScrollControl, ScrollCount,
};

/// # Animations
///
/// A start goes out at the end of the next flush, and clears the interrupt of that animation's last
/// run. [`wait_for_interrupt`](crate::lv5230bg::wait_for_interrupt) waits for its end. A start is
/// sent again only if its write fails: see [`flush`](Self::flush).
impl<B> Lv5230bg<B> {
    /// Has the next flush start a scroll, whose direction follows the
    /// [rotation](Self::set_rotation).
    ///
    /// The picture then stays where it was scrolled to, and another scroll is assumed to go on
    /// from there. To begin from the unscrolled picture, [stop](Self::stop_scroll) first; one
    /// flush does both.
    ///
    /// # Errors
    ///
    /// If it is by no dots, or by more than two pages at this size in this direction.
    #[doc(alias = "SCGO")]
    pub fn start_scroll(&mut self, scroll: Scroll) -> Result<(), RangeError> {
        let direction = self.screen().chip_direction(scroll.direction);
        if let Some(dots) = scroll.dots {
            check_scroll_count(dots, self.matrix_size(), direction)?;
        }
        let count = ScrollCount::new().with_dots(scroll.dots.unwrap_or(0))?;
        let control = ScrollControl::new()
            .with_enabled(true)
            .with_direction(direction)
            .with_both_pages(scroll.both_pages)
            .with_interval(scroll.interval);
        self.link_playback();
        self.set(SCROLL_CONTROL, control);
        self.set(SCROLL_COUNT, count.with_start(true));
        Ok(())
    }

    /// Ends the scroll, or takes back its start. The picture is assumed to return to where it was
    /// drawn.
    ///
    /// A flush writes the dots, then stops the scroll, and then switches pages. So to end on a new
    /// picture, draw it on the page that was on show before the scroll. With
    /// [`present`](Self::present) or [`set_page`](Self::set_page), that page's old picture would
    /// show between the stop and the switch.
    ///
    /// This does not [clear the interrupt](Self::clear_interrupt).
    #[doc(alias = "SCEN")]
    pub fn stop_scroll(&mut self) {
        self.set(SCROLL_CONTROL, ScrollControl::new());
        self.set(SCROLL_COUNT, ScrollCount::new());
        self.note_scroll_stop();
    }

    /// The scroll that was started and not stopped. The driver cannot tell whether it has ended.
    pub fn scroll(&self) -> Option<Scroll> {
        let control = self.chip.wanted(SCROLL_CONTROL);
        self.is_started(Animation::Scroll).then(|| Scroll {
            dots: Some(self.chip.wanted(SCROLL_COUNT).dots()).filter(|&dots| dots != 0),
            direction: self.screen().screen_direction(control.direction()),
            interval: control.interval(),
            both_pages: control.both_pages(),
        })
    }

    /// Has the next flush start a fade of the whole display.
    ///
    /// A fade in darkens the display before that flush changes the picture, as long as any fade
    /// out has ended. After a fade out the display is assumed to stay dark until a fade in or
    /// [`stop_fade`](Self::stop_fade).
    #[doc(alias = "FADEGO")]
    pub fn start_fade(&mut self, fade: Fade) {
        let control = FadeControl::new()
            .with_enabled(true)
            .with_start(true)
            .with_direction(fade.direction)
            .with_repeating(fade.repeating)
            .with_rate(fade.rate);
        self.link_playback();
        self.set(FADE_CONTROL, control);
    }

    /// Ends the fade, or takes back its start, and shows the display at its own brightness.
    ///
    /// This does not [clear the interrupt](Self::clear_interrupt).
    #[doc(alias = "FADEEN")]
    pub fn stop_fade(&mut self) {
        self.set(FADE_CONTROL, FadeControl::new());
    }

    /// The fade that was started and not stopped. The driver cannot tell whether it has ended.
    pub fn fade(&self) -> Option<Fade> {
        let control = self.chip.wanted(FADE_CONTROL);
        self.is_started(Animation::Fade).then(|| Fade {
            direction: control.direction(),
            rate: control.rate(),
            repeating: control.repeating(),
        })
    }

    /// Has the next flush start a fade of the dots at one level. The chip fades one level at a
    /// time.
    #[doc(alias = "DFGO")]
    pub fn start_palette_fade(&mut self, fade: PaletteFade) {
        let control = PaletteFadeControl::new()
            .with_enabled(true)
            .with_start(true)
            .with_direction(fade.direction)
            .with_level(fade.level);
        self.link_playback();
        self.set(PALETTE_FADE_CONTROL, control);
        self.set(
            PALETTE_FADE_RATE,
            PaletteFadeRate::new().with_rate(fade.rate),
        );
    }

    /// Ends the palette fade, or takes back its start, and shows its level at its own duty.
    ///
    /// This does not [clear the interrupt](Self::clear_interrupt).
    #[doc(alias = "DFEN")]
    pub fn stop_palette_fade(&mut self) {
        self.set(PALETTE_FADE_CONTROL, PaletteFadeControl::new());
        self.set(PALETTE_FADE_RATE, PaletteFadeRate::new());
    }

    /// The palette fade that was started and not stopped. The driver cannot tell whether it has
    /// ended.
    pub fn palette_fade(&self) -> Option<PaletteFade> {
        let control = self.chip.wanted(PALETTE_FADE_CONTROL);
        self.is_started(Animation::PaletteFade)
            .then(|| PaletteFade {
                level: control.level(),
                direction: control.direction(),
                rate: self.chip.wanted(PALETTE_FADE_RATE).rate(),
            })
    }

    /// Has the next flush clear the interrupt that `animation` raised, before any start.
    ///
    /// INTO stays high until all three interrupts are clear. So call this after each wait, or a
    /// wait for another animation returns at once.
    #[doc(alias("SCRLCLR", "FADECLR", "DFCLR"))]
    pub fn clear_interrupt(&mut self, animation: Animation) {
        self.modify(byte(CONTROL.address()), |bits| bits | animation.clear_bit());
    }

    /// The chip must see a stop of the scroll, even if another scroll is started before the flush.
    pub(super) fn note_scroll_stop(&mut self) {
        let (chip, scroll) = (&mut self.chip, Animation::Scroll);
        chip.must_rewind |= chip.is_playing(scroll) && !scroll.is_enabled(chip.cache.wanted());
    }

    fn is_started(&self, animation: Animation) -> bool {
        let wanted = self.chip.cache.wanted();
        animation.is_starting(wanted)
            || animation.is_enabled(wanted) && self.chip.is_playing(animation)
    }
}
