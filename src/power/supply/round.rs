//! How a supply divides its headroom among the buses.
//!
//! A flush has two rounds, as a limited flush has two passes. Each bus gets its part of the headroom
//! before a round, and may spend that and whatever it gives up itself. So the buses share nothing
//! while they run. What one gives up reaches the others in the second round.

use core::convert::Infallible;

use super::port::{Grant, Port, Ports, Report};
use crate::light::{Scale, Share};
use crate::power::budget::as_draw;
use crate::power::survey::Survey;
use crate::{Error, Microamps};

/// More than any bus can use, with room to add to it.
const ENOUGH: i64 = i64::MAX / 2;

/// All figures are draws, in 256ths of a µA.
pub struct Round {
    pub share: Share,
    budget: u64,
    is_second: bool,
    /// `None` once every chip is at or below its picture, so that all can have the rest.
    headroom: Option<i64>,
    /// What each bus gets beyond its need, for the peaks on the way.
    spare: u64,
}

impl Round {
    /// The error has the index of a bus that cannot be flushed at all.
    pub fn first(
        buses: &mut impl Ports,
        budget: Microamps,
    ) -> Result<Self, (usize, Error<Infallible>)> {
        let (mut total, mut scale, mut all_fit) = (Survey::default(), Scale::ONE, true);
        let (mut highest_gain, mut is_steady) = (Scale::ZERO, false);
        let (mut refusal, mut index) = (None, 0);
        buses.for_each(&mut |port| {
            match port.report() {
                Ok(report @ Report { survey, budget, .. }) => {
                    total.demand += survey.demand;
                    total.rounding += survey.rounding;
                    all_fit = all_fit && survey.fits(budget, Some(|| port.unlimited_draw()));
                    scale = scale.min(Scale::ratio(budget, survey.demand));
                    highest_gain = highest_gain.max(report.highest_gain);
                    is_steady |= report.is_steady;
                }
                Err(error) => _ = refusal.get_or_insert((index, error)),
            }
            index += 1;
        });
        if let Some(refusal) = refusal {
            return Err(refusal);
        }

        let budget = as_draw(budget);
        let unlimited_draw = || {
            let mut draw = 0;
            buses.for_each(&mut |port| draw += port.unlimited_draw());
            draw
        };
        let share = if all_fit && total.fits(budget, Some(unlimited_draw)) {
            Share::Whole
        } else {
            Share::Part(scale.min(Scale::ratio(budget, total.demand)))
        };
        let mut round = Self {
            share: if is_steady {
                share.steadied(highest_gain)
            } else {
                share
            },
            budget,
            is_second: false,
            headroom: None,
            spare: 0,
        };
        round.measure(buses);
        Ok(round)
    }

    /// Says whether any bus has more to send.
    pub fn begin_second(&mut self, buses: &mut impl Ports) -> bool {
        self.is_second = true;
        self.measure(buses)
    }

    /// Finds the headroom, and says whether any bus takes part.
    fn measure(&mut self, buses: &mut impl Ports) -> bool {
        let (mut present, mut needs, mut count, mut all_darkened) = (0, 0, 0_u32, self.is_second);
        buses.for_each(&mut |port| {
            let Ok(report) = port.report() else { return };
            present += report.survey.present;
            all_darkened &= report.has_darkened;
            if let Some(need) = self.need(&report) {
                (needs, count) = (needs + need, count + 1);
            }
        });
        self.headroom = (!all_darkened).then_some(self.budget as i64 - present as i64);
        // Roughly an equal part each: a 64-bit division would take more code than all of this.
        let parts = u32::BITS - count.saturating_sub(1).leading_zeros();
        self.spare = self.budget.saturating_sub(present + needs) >> parts;
        count > 0
    }

    /// How much more than now the bus will draw, or `None` if it sits this round out.
    fn need(&self, report: &Report) -> Option<u64> {
        let next = report.survey.next_draw(self.share);
        (!self.is_second || report.can_send_the_rest)
            .then(|| next.saturating_sub(report.survey.present))
    }

    /// Call this once for each bus, before it runs.
    pub fn grant(&mut self, port: &mut dyn Port) -> Option<Grant> {
        let report = port.report().ok()?;
        let wish = (self.need(&report)? + self.spare) as i64;
        let present = report.survey.present;
        let headroom = self.headroom.as_mut().map_or(ENOUGH, |left| {
            // Over the budget, each bus has to make up for all of that before it brightens.
            let part = wish.min(*left).min(report.budget as i64 - present as i64);
            *left -= part.max(0);
            part
        });
        Some(Grant {
            share: self.share,
            is_second_pass: self.is_second,
            present,
            headroom,
        })
    }
}
