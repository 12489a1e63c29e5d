//! What a chip's outputs draw on a board. A *draw* is a mean current in 256ths of a µA.

use core::ops::Range;
use core::ptr;

use super::board::{Board, OutputStage};
use crate::Microamps;
use crate::light::{MOST_STEPS, wide_product};
use crate::rgb::Color;
use crate::rgb::model::{Electrical, Model};

/// The current of a lit constant-current output in µA, rounded up so that a limit errs on the safe
/// side.
#[inline(never)]
pub fn constant_current(chip: &Electrical, board: &Board, color: Color, code: u8) -> u32 {
    let code = if board.ignores_codes {
        chip.highest_code()
    } else {
        code
    };
    let times_resistor = chip.step(code) * chip.steps_resistor.0;
    color.pick(&board.resistors).divide_up(times_resistor)
}

/// The first LED that is open drain, as all after it are, and the currents of its pins.
#[inline(always)]
pub fn open_drain<M: Model>(board: &Board) -> Option<(usize, &[Microamps; 3])> {
    let mixed = M::ELECTRICAL.mixed_open_drain_leds;
    match &board.output_stage {
        OutputStage::ConstantCurrent => None,
        OutputStage::Mixed(currents) => Some((M::LEDS.len() - usize::from(mixed), currents)),
        OutputStage::OpenDrain(currents) => Some((0, currents)),
    }
}

/// Works out draws. It remembers each current that it has needed, since the next chip of a wall
/// mostly is of the same type and on the same board.
pub struct Sinks<'a> {
    pub board: &'a Board,
    chip: Option<&'static Electrical>,
    /// By code, or 0 if it was not needed yet. By colour, where each has its own resistor.
    currents: [u32; MOST_STEPS],
}

impl<'a> Sinks<'a> {
    pub const fn new() -> Self {
        Self {
            board: &Board::PLACEHOLDER,
            chip: None,
            currents: [0; MOST_STEPS],
        }
    }

    /// Goes on to a chip on `board`.
    #[inline(always)]
    pub fn on(&mut self, board: &'a Board) -> &mut Self {
        if !ptr::eq(self.board, board) {
            (self.board, self.chip) = (board, None);
        }
        self
    }

    /// The draw at these current codes. `sums` adds up each colour's levels on a range of LEDs, to at
    /// most 2¹⁶.
    #[inline(always)]
    pub fn draw<M: Model>(
        &mut self,
        codes: &[u8; 3],
        mut sums: impl FnMut(Range<usize>) -> [u32; 3],
    ) -> u64 {
        let open_drain = open_drain::<M>(self.board);
        let regulated = open_drain.map_or(M::LEDS.len(), |(first, _)| first);
        let draw = self.regulated_draw(&M::ELECTRICAL, codes, &sums(0..regulated));
        match open_drain {
            None => draw,
            Some((first, currents)) => {
                draw + open_drain_draw(currents, &sums(first..M::LEDS.len()))
            }
        }
    }

    #[inline(never)]
    fn regulated_draw(
        &mut self,
        chip: &'static Electrical,
        codes: &[u8; 3],
        sums: &[u32; 3],
    ) -> u64 {
        if !self.chip.is_some_and(|last| ptr::eq(last, chip)) {
            (self.chip, self.currents) = (Some(chip), [0; MOST_STEPS]);
        }
        let [red, green, blue] = if self.board.ignores_codes {
            &[0, 1, 2]
        } else {
            codes
        };
        let currents = [
            self.current(chip, Color::Red, *red),
            self.current(chip, Color::Green, *green),
            self.current(chip, Color::Blue, *blue),
        ];
        weigh(&currents, sums)
    }

    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the index is below the length")]
    fn current(&mut self, chip: &Electrical, color: Color, code: u8) -> u32 {
        let current = &mut self.currents[usize::from(code) % MOST_STEPS];
        if *current == 0 {
            *current = constant_current(chip, self.board, color, code);
        }
        *current
    }
}

#[inline(never)]
fn open_drain_draw(currents: &[Microamps; 3], sums: &[u32; 3]) -> u64 {
    let draws = currents.iter().zip(sums);
    draws
        .map(|(current, &sum)| wide_product(current.0, sum))
        .sum()
}

#[inline(always)]
fn weigh(&[r, g, b]: &[u32; 3], &[red, green, blue]: &[u32; 3]) -> u64 {
    wide_product(r, red) + wide_product(g, green) + wide_product(b, blue)
}
