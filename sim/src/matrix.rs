//! The handle to an LV5230BG's display.

use crate::layout::{COLUMNS, ROWS};
use crate::silicon::Stimulus;
use crate::{Chip, InterruptPin, Output, PinState};

/// An LV5230BG animation that has a GO bit and an interrupt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Animation {
    /// SCGO and SCRLCLR.
    Scroll,
    /// The fade of the whole display: FADEGO and FADECLR.
    Fade,
    /// The fade of one palette entry: DFGO and DFCLR.
    PaletteFade,
}

/// The display of an LV5230BG, from [`Chip::matrix`]. Dot (0, 0) is on COL1 and ROW1.
///
/// # Guesses
///
/// The available text of the datasheet ends before the frame memory (see
/// [`Layout`](crate::Layout)) and leaves much unsaid. The simulator is no evidence for any of this,
/// and [`Reading`](crate::Reading) has the alternatives to much of it:
///
/// - An animation starts when its GO bit is written from 0 to 1 while its enable bit is set (see
///   [`Part::self_clearing_go`](crate::Part::self_clearing_go)), and keeps the speed and direction
///   that it had then. Writing GO as 0 does not stop it; clearing the enable bit does, and undoes it.
/// - A scroll moves SCCNT dots, or one page if that is 0, and raises its interrupt. It holds its
///   place until SCEN is cleared, and a further GO goes on from there. SCMODE's "repeatedly" is
///   taken to say what scrolls in (the same page, or the other), not for how long. No bit is named
///   for the continuous scroll of the front page; for the reading in which SCCNT = 0 gives it, see
///   [`Part::endless_scroll`](crate::Part::endless_scroll).
/// - Both fades scale brightness in 64 steps, and hold their end. A repeating fade goes back and
///   forth, and raises no interrupt.
/// - A palette fade in darkens nothing before its start; for the other reading, see
///   [`Part::dark_before_palette_fade_in`](crate::Part::dark_before_palette_fade_in).
/// - A count beyond two pages, or a palette fade of entry 0, is a forbidden code and starts nothing.
/// - MAXDUTY scales the palette's duties. Each row is lit for an equal share of the time.
/// - A flagged dot shows its level for one period, and then for one period is dark, or with
///   inversion shows level 7 − *n*. Automatic page switching starts from the page in PAGE.
/// - ROTHEN swaps left and right, and ROTVEN top and bottom, after scrolling. Row and column
///   switches act on the pins, after mirroring.
/// - Standby pauses every animation, and keeps and takes writes to all registers. Standby and
///   ring-tone sync also darken LEDO1 and LEDO2.
/// - INTO is high while any interrupt is pending.
#[derive(Clone, Debug)]
pub struct Matrix {
    chip: Chip,
}

impl Matrix {
    pub(crate) fn new(chip: Chip) -> Self {
        Self { chip }
    }

    /// Columns and rows: (17, 7) or (15, 5).
    pub fn size(&self) -> (usize, usize) {
        self.chip.look(|silicon| silicon.matrix_size())
    }

    /// The palette level, 1 to 7, that each dot shows now, as `levels[y][x]`. A dot that is dark
    /// for any reason is 0.
    pub fn levels(&self) -> Vec<Vec<u8>> {
        self.chip.look(|silicon| {
            let (columns, rows) = silicon.matrix_size();
            let row = |y| (0..columns).map(|x| silicon.dot(x, y).0).collect();
            (0..rows).map(row).collect()
        })
    }

    /// The light of one dot.
    ///
    /// # Panics
    ///
    /// If `x` is over 16 or `y` over 6.
    #[track_caller]
    pub fn dot(&self, x: usize, y: usize) -> Output {
        assert!(x < COLUMNS && y < ROWS, "there is no dot ({x}, {y})");
        self.chip.outputs()[y * COLUMNS + x]
    }

    /// Whether LEDO1 and LEDO2 are on.
    pub fn ledo(&self) -> [bool; 2] {
        let outputs = self.chip.outputs();
        [0, 1].map(|nth| outputs[COLUMNS * ROWS + nth].brightness > 0.0)
    }

    /// Sets the ring-tone input GPI, which starts low.
    pub fn set_gpi(&self, level: PinState) {
        let stimulus = Stimulus::Gpi(level.into());
        self.chip.with(|device, now| device.apply(now, stimulus));
    }

    /// A GPIO input on INTO.
    pub fn interrupt_pin(&self) -> InterruptPin {
        InterruptPin::new(self.chip.clone())
    }

    /// Whether an animation has started, and has neither ended nor been disabled.
    pub fn is_running(&self, animation: Animation) -> bool {
        self.chip.look(|it| it.animator.is_running(animation))
    }

    /// Whether an animation's interrupt has been raised and not cleared.
    pub fn is_pending(&self, animation: Animation) -> bool {
        self.chip.look(|it| it.animator.pending[animation as usize])
    }

    /// How many times an animation has been started since the chip was attached.
    pub fn starts(&self, animation: Animation) -> u64 {
        self.chip.look(|it| it.animator.starts[animation as usize])
    }

    /// How many times an animation's clear bit has been written as 1 since the chip was attached,
    /// whether or not its interrupt was pending.
    pub fn clears(&self, animation: Animation) -> u64 {
        self.chip.look(|it| it.animator.clears[animation as usize])
    }
}
