//! A chip's current steps, in the form that a dimmer needs.

use super::curve::HIGHEST_DUTY;
use super::scale::{Divisor, Scale};
use crate::rgb::model::Model;

pub const MOST_STEPS: usize = 32;

/// The current of each code. A chip with fewer codes repeats its highest.
pub struct Steps([Divisor; MOST_STEPS]);

#[expect(clippy::indexing_slicing, reason = "each index is below the length")]
impl Steps {
    pub const fn of<M: Model>() -> &'static Self {
        &const {
            let currents = M::ELECTRICAL.steps;
            assert!(currents.len() <= MOST_STEPS);
            let (mut steps, mut code) = ([Divisor::ONE; MOST_STEPS], 0);
            while code < MOST_STEPS {
                let last = currents.len() - 1;
                steps[code] = Divisor::new(currents[if code < last { code } else { last }] as u32);
                code += 1;
            }
            Self(steps)
        }
    }

    fn get(&self, code: usize) -> Divisor {
        self.0[code % MOST_STEPS]
    }

    /// Lowers `code` as far as a duty can still give `brightest` times `gain`. Returns the gain,
    /// raised so that the duties make up for the lower current.
    #[inline(never)]
    pub fn lower(&self, code: &mut u8, brightest: u32, gain: Scale) -> u32 {
        let ceiling = self.get((*code).into()).get();
        let needed = ceiling * gain.of_rounded_up(brightest);
        // A binary search, written out because a loop takes twice as long.
        let skip = |from: usize, count: usize| {
            let is_too_low = self.get(from + count - 1).get() * HIGHEST_DUTY < needed;
            if is_too_low { from + count } else { from }
        };
        let lowest = skip(skip(skip(skip(skip(0, 16), 8), 4), 2), 1);
        *code = (lowest as u8).min(*code);
        self.get((*code).into()).divide(gain.get() * ceiling)
    }
}
