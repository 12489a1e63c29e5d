//! The driver's dots and pages.

use super::Lv5230bg;
use super::canvas::{self, Canvas};
use crate::lv5230bg::engine::chip::byte;
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::registers::{AUTO_PAGE, AutoPage, VIEW};
use crate::lv5230bg::registers::{Interval, Page};

impl<B> Lv5230bg<B> {
    /// Sets the dot in column `x` and row `y` of the [page on show](Self::page) to a [`Dot`], a
    /// [`Level`](crate::lv5230bg::Level) or a `bool`. One that is off the screen is dropped.
    ///
    /// (0, 0) is the top left dot, before any mirror.
    pub fn set_dot(&mut self, x: i32, y: i32, dot: impl Into<Dot>) {
        self.canvas(self.page()).set_dot(x, y, dot);
    }

    /// The dot that was set in column `x` and row `y` of the page on show, or `None` off the
    /// screen.
    pub fn dot(&self, x: i32, y: i32) -> Option<Dot> {
        canvas::read(&self.chip, self.page(), x, y)
    }

    /// Sets every dot of the page on show. [`Dot::OFF`] clears it.
    pub fn fill(&mut self, dot: impl Into<Dot>) {
        self.canvas(self.page()).fill(dot);
    }

    /// Either page, to draw on.
    pub fn canvas(&mut self, page: Page) -> Canvas<'_> {
        Canvas {
            chip: &mut self.chip,
            page,
        }
    }

    /// Shows `page`, and sends drawing there from now on.
    #[doc(alias = "PAGE")]
    pub fn set_page(&mut self, page: Page) {
        self.chip.modify(VIEW, |view| view.with_page(page));
    }

    /// The page that was set to show.
    pub fn page(&self) -> Page {
        self.chip.wanted(VIEW).page()
    }

    /// Has the next flush show what was drawn all at once, without tearing.
    ///
    /// Draw as usual, call this, and flush. The picture moves to the page that the chip is not
    /// showing, replacing what was there, and the flush writes that page before it turns to it.
    /// The page on show is left alone, also if this is called twice or a flush fails. A picture
    /// that has not changed stays where it is and costs no traffic.
    ///
    /// To show a page that you drew through [`canvas`](Self::canvas), call
    /// [`set_page`](Self::set_page) instead. Automatic page switching and a scroll over both pages
    /// leave no page hidden.
    ///
    /// ```
    /// # use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
    /// # fn run<I: embedded_hal::i2c::I2c>(i2c: I) -> Result<(), lv52xx::Error<I::Error>> {
    /// # let mut display = Lv5230bg::new(lv52xx::bus::I2cBus::new(i2c), FrameLayout::PRESUMED);
    /// for x in 0..17 {
    ///     display.fill(Dot::OFF);
    ///     display.set_dot(x, 3, Dot::FULL);
    ///     display.present();
    ///     display.flush()?;
    /// }
    /// # Ok(()) }
    /// ```
    #[doc(alias("flip", "swap", "double buffering"))]
    pub fn present(&mut self) {
        let (drawn, shown) = (self.page(), self.chip.staged(VIEW).page());
        let memory = &self.chip.memory;
        let staged = &self.chip.cache.staged().clone();
        let wanted = self.chip.cache.wanted_mut();
        let changed = |slot| byte(slot).read(wanted) != byte(slot).read(staged);
        if drawn == shown && !memory.slots(shown).any(changed) {
            return;
        }
        for (front, back) in memory.slots(shown).zip(memory.slots(shown.other())) {
            if drawn == shown {
                let picture = byte(front).read(wanted);
                byte(back).write(wanted, picture);
            }
            byte(front).write(wanted, byte(front).read(staged));
        }
        self.set_page(shown.other());
    }

    /// Has the chip show the two pages in turn, each for `interval`, or ends that.
    #[doc(alias("PGEN", "AUTOPAGE"))]
    pub fn set_auto_page(&mut self, interval: Option<Interval>) {
        self.chip.modify(AUTO_PAGE, |old| match interval {
            Some(interval) => AutoPage::new().with_enabled(true).with_interval(interval),
            None => old.with_enabled(false),
        });
    }

    /// The interval that was set for automatic page switching, if it is on.
    pub fn auto_page(&self) -> Option<Interval> {
        let register = self.chip.wanted(AUTO_PAGE);
        register.enabled().then(|| register.interval())
    }
}
