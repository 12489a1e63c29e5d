//! Gives the answers that someone would give who watched the simulated light.

use lv52xx_sim::Change;

use crate::check::step::{ANYTHING_ELSE, Answer, Step};
use crate::eye::Sight;

#[derive(Default)]
pub struct Judge {
    /// An earlier answer has said to scale the times.
    is_half_speed: bool,
}

impl Judge {
    /// What the light did, and the place of the answer that says so.
    pub fn answer(&mut self, history: &[Change], step: &Step<'_>) -> (String, Option<usize>) {
        let sight = Sight::of(history);
        let seen = sight.to_string();
        let sight = sight.allowing_for(if self.is_half_speed { 2.0 } else { 1.0 });
        let fits = |answer: &Answer| sight.is(answer.light) || answer.light == ANYTHING_ELSE;
        let place = step.answers.iter().position(fits);
        let reading = place.map(|place| step.answers[place].reading);
        self.is_half_speed |= reading == Some("OscillatorRunsAtHalfSpeed");
        (seen, place)
    }
}
