//! How much some samples look like a working bus.

use lv52xx_sim::Protocol;
use lv52xx_sim::replay::Ending;

use super::excerpt::{Heard, HeardFrame, SHORTEST_FRAME};
use crate::input::Levels;

/// How well a reading explains the excerpt, in bytes.
#[derive(Clone, Copy)]
pub struct Score {
    pub right: u64,
    wrong: u64,
    /// Before the first frame, where a capture may have begun within another.
    early: u64,
    clocks: u64,
}

impl Score {
    pub fn of(heard: &Heard, is_right: impl Fn(&HeardFrame) -> bool) -> Self {
        let mut score = Self {
            right: 0,
            wrong: heard.stray_clocks.div_ceil(8),
            clocks: heard.clocks,
            early: heard.early_clocks / 8,
        };
        for frame in &heard.frames {
            let length = frame.bytes.len() as u64;
            // A line at rest gives frames of zeros on any bus.
            let is_blank = length > 0 && frame.bytes.iter().all(|&byte| byte == 0);
            if is_blank || frame.ending == Ending::CutOff && length < SHORTEST_FRAME {
                continue;
            }
            match matches!(frame.ending, Ending::Whole | Ending::CutOff) && is_right(frame) {
                true => score.right += length,
                false => score.wrong += length + 1,
            }
        }
        score
    }

    pub fn is_good(self) -> bool {
        // What follows a BLANK of one is in no frame, so half of the clocks must be accounted for.
        self.right > 0
            && self.right >= 3 * self.wrong + self.early
            && 2 * 9 * self.right >= self.clocks
    }
}

/// Whether a frame has an address, and goes on only if that and its bytes are acknowledged.
pub fn is_like_i2c(frame: &HeardFrame) -> bool {
    frame.bytes.len() == 1 || frame.bytes.len() > 1 && !frame.is_refused
}

/// Whether the clocks follow STARTs, and not STOPs as they do if SDA is inverted.
pub fn starts_lead_clocks(samples: &[Levels]) -> bool {
    let leads = samples
        .windows(3)
        .filter(|it| it[0][0] && it[1][0] && !it[2][0]);
    let edges = leads.filter(|it| it[0][1] != it[1][1]);
    2 * edges.clone().filter(|it| !it[1][1]).count() > edges.count()
}

pub fn data_changes_with_clock_low(samples: &[Levels], bus: Protocol) -> bool {
    let changes = samples.windows(2).filter(|pair| pair[0][1] != pair[1][1]);
    let heard = changes.filter(|pair| bus != Protocol::ThreeWire || pair[1][2]);
    2 * heard.clone().filter(|pair| !pair[1][0]).count() > heard.count()
}
