//! The driver's dots and pages.

use super::Lv5230bg;
use super::canvas::Canvas;
use crate::lv5230bg::engine::slots::byte;
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::registers::{AUTO_PAGE, AutoPage, Interval, Page, VIEW};
use crate::rotation::Rotation;

/// # Drawing
impl<B> Lv5230bg<B> {
    /// Sets the dot `x` from the left and `y` from the top of the [page on show](Self::page) to a
    /// [`Dot`], a [`Level`](crate::lv5230bg::Level) or a `bool`. One that is off the screen is
    /// dropped.
    ///
    /// With no rotation or mirror, (0, 0) is where COL1 meets ROW1.
    pub fn set_dot(&mut self, x: i32, y: i32, dot: impl Into<Dot>) {
        self.shown_canvas().set_dot(x, y, dot);
    }

    /// The dot that was set at (`x`, `y`) of the page on show, or `None` off the screen.
    pub fn dot(&self, x: i32, y: i32) -> Option<Dot> {
        let (column, row) = self.screen().locate(x, y)?;
        let image = self.chip.cache.wanted();
        Some(self.chip.memory.dot(image, self.page(), column, row))
    }

    /// Sets every dot of the page on show. [`Dot::OFF`] clears it.
    pub fn fill(&mut self, dot: impl Into<Dot>) {
        self.shown_canvas().fill(dot);
    }

    /// The width and the height in dots, after any rotation.
    pub fn dimensions(&self) -> (u8, u8) {
        self.screen().dimensions()
    }

    /// Turns what is drawn from now on, and the scrolls that are started, clockwise.
    ///
    /// | Rotation | Width × height at 7×17 | (0, 0) | At 5×15 | (0, 0) |
    /// |---|---|---|---|---|
    /// | `Deg0` | 17 × 7 | COL1, ROW1 | 15 × 5 | COL1, ROW1 |
    /// | `Deg90` | 7 × 17 | COL17, ROW1 | 5 × 15 | COL15, ROW1 |
    /// | `Deg180` | 17 × 7 | COL17, ROW7 | 15 × 5 | COL15, ROW5 |
    /// | `Deg270` | 7 × 17 | COL1, ROW7 | 5 × 15 | COL1, ROW5 |
    ///
    /// What was drawn or started before stays as it is on the chip, so set the size and the
    /// rotation first. The mirrors and the row and column switches go on naming the chip's lines.
    ///
    /// ```
    /// use lv52xx::Rotation;
    /// # use lv52xx_sim::{Model, Part, Protocol, Sim};
    /// # let sim = Sim::new();
    /// # let wires = sim.wires(Protocol::I2c);
    /// # let matrix = wires.attach(Part::new(Model::Lv5230bg, 0))?.matrix().unwrap();
    /// # let i2c = wires.i2c(400_000);
    /// # use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
    /// # let mut display = Lv5230bg::new(lv52xx::bus::I2cBus::new(i2c), FrameLayout::PRESUMED);
    ///
    /// display.set_rotation(Rotation::Deg90);
    /// assert_eq!(display.dimensions(), (7, 17));
    /// display.set_dot(0, 16, Dot::FULL); // the bottom left
    /// # display.flush()?;
    /// # assert_eq!(matrix.levels()[0][0], 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias("portrait", "orientation"))]
    pub fn set_rotation(&mut self, rotation: Rotation) {
        self.chip.rotation = rotation;
    }

    /// The rotation that was set.
    pub fn rotation(&self) -> Rotation {
        self.chip.rotation
    }

    /// Either page, to draw on. The one that is hidden is `self.page().other()`.
    pub fn canvas(&mut self, page: Page) -> Canvas<'_> {
        self.link_glitch_rules();
        self.canvas_of(page)
    }

    pub(super) fn shown_canvas(&mut self) -> Canvas<'_> {
        self.canvas_of(self.page())
    }

    fn canvas_of(&mut self, page: Page) -> Canvas<'_> {
        Canvas {
            memory: &self.chip.memory,
            screen: self.screen(),
            page,
            map: self.chip.memory.page(page),
            image: self.chip.cache.wanted_mut(),
        }
    }

    /// Shows `page`, and sends drawing there from now on.
    #[doc(alias = "PAGE")]
    pub fn set_page(&mut self, page: Page) {
        self.modify(VIEW, |view| view.with_page(page));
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
    /// # use lv52xx_sim::{Model, Part, Protocol, Sim};
    /// # let sim = Sim::new();
    /// # let wires = sim.wires(Protocol::I2c);
    /// # let matrix = wires.attach(Part::new(Model::Lv5230bg, 0))?.matrix().unwrap();
    /// # let i2c = wires.i2c(400_000);
    /// # use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
    /// # let mut display = Lv5230bg::new(lv52xx::bus::I2cBus::new(i2c), FrameLayout::PRESUMED);
    /// for x in 0..17 {
    ///     display.fill(Dot::OFF);
    ///     display.set_dot(x, 3, Dot::FULL);
    ///     display.present();
    ///     display.flush()?;
    /// #   assert!((0..17).all(|at| (matrix.levels()[3][at as usize] == 7) == (at == x)));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias("flip", "swap", "double buffering"))]
    pub fn present(&mut self) {
        let chip = &mut self.chip;
        let (view, shown) = (chip.wanted(VIEW), chip.staged(VIEW).page());
        let (memory, drawn_on_shown) = (chip.memory, view.page() == shown);
        if drawn_on_shown && !chip.is_redrawn(shown) {
            return;
        }
        for (front, back) in memory.slots(shown).zip(memory.slots(shown.other())) {
            let (drawn, on_show) = (chip.wanted(byte(front)), chip.staged(byte(front)));
            if drawn_on_shown {
                byte(back).write(chip.cache.wanted_mut(), drawn);
            }
            byte(front).write(chip.cache.wanted_mut(), on_show);
        }
        VIEW.write(chip.cache.wanted_mut(), view.with_page(shown.other()));
    }

    /// Has the chip show the two pages in turn, each for `interval`, or ends that.
    #[doc(alias("PGEN", "AUTOPAGE"))]
    pub fn set_auto_page(&mut self, interval: Option<Interval>) {
        self.modify(AUTO_PAGE, |old| match interval {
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
