//! What a chip's outputs draw on a board. A *draw* is a mean current in 256ths of a µA.

use core::ptr;

use super::board::{Board, OutputStage};
use crate::light::{Levels, Pins, sums, wide_product};
use crate::rgb::Color;
use crate::rgb::model::Electrical;

/// The currents of the lit R, G and B pins, in µA.
#[derive(Clone, Copy, Default)]
pub struct Sinks {
    /// Rounded up, so that a limit errs on the safe side.
    pub constant_current: [u32; 3],
    pub open_drain: [u32; 3],
    /// How many LEDs, counted from the last, are open drain. It may be more than there are.
    open_drain_leds: usize,
}

impl Sinks {
    pub fn new(chip: &Electrical, board: &Board, codes: &[u8; 3]) -> Self {
        let (open_drain, open_drain_leds) = match board.output_stage {
            OutputStage::ConstantCurrent => ([0; 3], 0),
            OutputStage::Mixed([r, g, b]) => ([r.0, g.0, b.0], chip.mixed_open_drain_leds.into()),
            OutputStage::OpenDrain([r, g, b]) => ([r.0, g.0, b.0], usize::MAX),
        };
        let mut constant_current = [0; 3];
        for &color in &Color::ALL {
            let code = if board.ignores_codes {
                chip.highest_code()
            } else {
                color.pick(codes)
            };
            *color.pick_mut(&mut constant_current) = color
                .pick(&board.resistors)
                .divide(chip.step(code), chip.steps_resistor.0);
        }
        Self {
            constant_current,
            open_drain,
            open_drain_leds,
        }
    }

    /// The index of the first LED that is open drain, on a chip with `count` of them.
    pub fn first_open_drain(&self, count: usize) -> usize {
        count.saturating_sub(self.open_drain_leds)
    }

    /// The draw, where `sum` adds up each colour's levels, to at most 2¹⁶.
    #[inline]
    pub fn draw_by(&self, levels: &Levels, sum: impl Fn(&[Pins]) -> [u32; 3]) -> u64 {
        let leds = levels.leds();
        let (first, last) = leds
            .split_at_checked(self.first_open_drain(leds.len()))
            .unwrap_or_default();
        let mut draw = weigh(&self.constant_current, &sum(first));
        if !last.is_empty() {
            draw += weigh(&self.open_drain, &sum(last));
        }
        draw
    }

    pub fn draw(&self, levels: &Levels) -> u64 {
        self.draw_by(levels, sums)
    }
}

/// Remembers the last [`Sinks`], since the next chip of a wall mostly has the same.
#[derive(Default)]
pub struct SinksMemo<'a> {
    last: Option<(&'static Electrical, &'a Board, [u8; 3])>,
    sinks: Sinks,
}

impl<'a> SinksMemo<'a> {
    pub fn get(&mut self, chip: &'static Electrical, board: &'a Board, codes: &[u8; 3]) -> &Sinks {
        let is_same = self.last.is_some_and(|(last_chip, last_board, [r, g, b])| {
            let &[red, green, blue] = codes;
            ptr::eq(chip, last_chip)
                && ptr::eq(board, last_board)
                && (r, g, b) == (red, green, blue)
        });
        if !is_same {
            self.last = Some((chip, board, *codes));
            self.sinks = Sinks::new(chip, board, codes);
        }
        &self.sinks
    }
}

fn weigh(&[r, g, b]: &[u32; 3], &[red, green, blue]: &[u32; 3]) -> u64 {
    wide_product(r, red) + wide_product(g, green) + wide_product(b, blue)
}
