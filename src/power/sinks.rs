//! What one colour's outputs draw on a board. A *draw* is a mean current in 256ths of a µA.

use core::ops::Range;

use super::board::{Board, OutputStage};
use crate::rgb::Color;
use crate::rgb::model::Model;

/// The currents of one colour's lit outputs, in µA.
pub struct Sinks {
    /// Rounded up, so that a limit errs on the safe side.
    pub constant_current: u32,
    pub open_drain_current: u32,
    /// The LEDs from this index on are open drain.
    pub first_open_drain: usize,
}

impl Sinks {
    pub fn new<M: Model>(board: &Board, color: Color, code: u8) -> Self {
        let code = if board.ignores_codes {
            M::MAX_CURRENT_CODE.into()
        } else {
            code
        };
        let (open_drain_current, open_drain_leds) = match board.output_stage {
            OutputStage::ConstantCurrent => (0, 0),
            OutputStage::Mixed(currents) => (
                color.pick(currents).0,
                M::ELECTRICAL.mixed_open_drain_leds.into(),
            ),
            OutputStage::OpenDrain(currents) => (color.pick(currents).0, M::LEDS.len()),
        };
        let resistor = color.pick(board.resistors).get();
        Self {
            constant_current: M::ELECTRICAL
                .current_times_resistor(code)
                .div_ceil(resistor),
            open_drain_current,
            first_open_drain: M::LEDS.len() - open_drain_leds,
        }
    }

    /// The draw, where `sum` adds up the levels of a run of LEDs.
    #[inline]
    pub fn draw<M: Model>(&self, sum: impl Fn(Range<usize>) -> u32) -> u64 {
        let mut draw = u64::from(self.constant_current) * u64::from(sum(0..self.first_open_drain));
        if self.first_open_drain < M::LEDS.len() {
            let levels = sum(self.first_open_drain..M::LEDS.len());
            draw += u64::from(self.open_drain_current) * u64::from(levels);
        }
        draw
    }
}
