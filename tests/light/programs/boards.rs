//! Boards of several kinds, each as the simulator and as a power limit are told of it.

use fastrand::Rng;
use lv52xx::power::{Board, OutputStage};
use lv52xx::{Microamps, Millivolts, Ohms};
use lv52xx_sim::{Model, Outsct, Part};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fitting {
    ohms: u32,
    outputs: Outputs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outputs {
    ConstantCurrent,
    Mixed,
    OpenDrain,
}

const OPEN_DRAIN_UA: u32 = 18_000;

impl Fitting {
    pub fn any(rng: &mut Rng) -> Self {
        Self {
            ohms: rng.u32(27_000..60_000),
            outputs: match rng.u8(..10) {
                0 => Outputs::Mixed,
                1 => Outputs::OpenDrain,
                _ => Outputs::ConstantCurrent,
            },
        }
    }

    pub fn part(self, model: Model, straps: u8) -> Part {
        let outsct = match (self.outputs, model == Model::Lv5235v) {
            (Outputs::ConstantCurrent, _) => Outsct::Low,
            (Outputs::Mixed, true) | (Outputs::OpenDrain, false) => Outsct::High,
            (Outputs::Mixed, false) | (Outputs::OpenDrain, true) => Outsct::Middle,
        };
        let part = Part::new(model, straps).resistor_ohms(self.ohms);
        part.outsct(outsct).open_drain_ua(OPEN_DRAIN_UA)
    }

    /// With `is_cautious`, a board that is said to draw more than it does.
    pub fn board(self, is_cautious: bool) -> Board {
        let ohms = Ohms(self.ohms - u32::from(is_cautious) * 9_000);
        let currents = [Microamps(OPEN_DRAIN_UA); 3];
        let board = Board::new(ohms, Millivolts(1000)).unwrap();
        board.with_output_stage(match self.outputs {
            Outputs::ConstantCurrent => OutputStage::ConstantCurrent,
            Outputs::Mixed => OutputStage::Mixed(currents),
            Outputs::OpenDrain => OutputStage::OpenDrain(currents),
        })
    }
}
