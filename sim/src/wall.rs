//! The LEDs of many chips, laid on a grid.

use crate::{Chip, Model};

/// The RGB LEDs of many chips on a grid, seen by the light that they give.
///
/// Light is taken to be in proportion to an output's mean current, so a current step counts as
/// much as a duty. A wall holds handles to its chips, and always shows them as they are now.
///
/// LEDs are counted from 0 over the chips, in the order given. An LV5230BG has none.
#[derive(Clone, Debug)]
#[must_use]
pub struct Wall {
    width: usize,
    height: usize,
    /// Row by row.
    cells: Vec<Option<Led>>,
    full_scale_ua: f64,
    pins: [usize; 3],
}

#[derive(Clone, Debug)]
struct Led {
    chip: Chip,
    first_output: usize,
}

fn leds_of(chips: &[Chip]) -> Vec<Led> {
    let rgb = chips.iter().filter(|it| it.id().model != Model::Lv5230bg);
    rgb.flat_map(|chip| {
        (0..chip.outputs().len())
            .step_by(3)
            .map(|first_output| Led {
                chip: chip.clone(),
                first_output,
            })
    })
    .collect()
}

impl Wall {
    /// A wall of any shape: `led(x, y)` gives the number of the LED in each cell, or `None` for a
    /// hole. (0, 0) is the top left.
    ///
    /// # Panics
    ///
    /// If `led` gives a number that the chips do not have.
    pub fn new(
        chips: &[Chip],
        width: usize,
        height: usize,
        mut led: impl FnMut(usize, usize) -> Option<usize>,
    ) -> Self {
        let leds = leds_of(chips);
        let cell = |(x, y)| {
            let (number, count) = (led(x, y)?, leds.len());
            assert!(
                number < count,
                "({x}, {y}) is LED {number}, but the chips have {count} LEDs"
            );
            Some(leds[number].clone())
        };
        let places = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        Self {
            width,
            height,
            cells: places.map(cell).collect(),
            full_scale_ua: 20_000.0,
            pins: [0, 1, 2],
        }
    }

    /// All the LEDs, in rows of `width` that each run right. The last row may be short.
    ///
    /// # Panics
    ///
    /// If `width` is 0.
    pub fn rows(chips: &[Chip], width: usize) -> Self {
        Self::in_rows(chips, width, |_| false)
    }

    /// Like [`rows`](Self::rows), but every second row runs left.
    ///
    /// # Panics
    ///
    /// If `width` is 0.
    pub fn serpentine(chips: &[Chip], width: usize) -> Self {
        Self::in_rows(chips, width, |y| y % 2 == 1)
    }

    fn in_rows(chips: &[Chip], width: usize, runs_left: fn(usize) -> bool) -> Self {
        assert!(width > 0, "a row needs at least one LED");
        let count = leds_of(chips).len();
        Self::new(chips, width, count.div_ceil(width), |x, y| {
            let along = if runs_left(y) { width - 1 - x } else { x };
            Some(y * width + along).filter(|&led| led < count)
        })
    }

    /// The mean current of one output that is drawn at full brightness. The default is 20 mA.
    ///
    /// # Panics
    ///
    /// If it is 0.
    pub fn full_scale_ua(mut self, microamps: u32) -> Self {
        assert!(microamps > 0, "the full scale must be over 0 µA");
        self.full_scale_ua = microamps.into();
        self
    }

    /// The pins that the red, green and blue LEDs are on, where the R pin is 0, G is 1 and B is 2.
    /// The default is `[0, 1, 2]`, and a board in GRB order has `[1, 0, 2]`.
    ///
    /// # Panics
    ///
    /// Unless each pin is named once.
    pub fn color_pins(mut self, pins: [usize; 3]) -> Self {
        assert!(
            (0..3).all(|pin| pins.contains(&pin)),
            "{pins:?} must hold 0, 1 and 2"
        );
        self.pins = pins;
        self
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The red, green and blue light in a cell now, where 1 is the
    /// [full scale](Self::full_scale_ua). `None` in a hole or off the edge.
    pub fn light(&self, x: usize, y: usize) -> Option<[f64; 3]> {
        if x >= self.width || y >= self.height {
            return None;
        }
        let led = self.cells[y * self.width + x].as_ref()?;
        let outputs = &led.chip.outputs()[led.first_output..];
        let light = |pin: usize| outputs[pin].average_ua / self.full_scale_ua;
        Some(self.pins.map(light))
    }
}
