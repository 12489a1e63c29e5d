//! A chip's picture in the one form that the output stage works on, whatever the type of chip.
//!
//! A *level* is a duty in 256ths, or 256 for full on. Most outputs show their duty. So each job here
//! runs over the duties where they lie, and then corrects the few outputs that a switch overrides.

use core::ops::Range;

use super::curve::{Curve, FULL_LIGHT};
use crate::rgb::Color;
use crate::rgb::engine::FULL_ON;
use crate::rgb::model::{self, Model, Outputs, each_output};

/// The current codes, and the highest level that each output can show. An output that is fading
/// out starts at its duty.
#[derive(Clone, Copy)]
pub struct Levels<'a> {
    /// In register order: R1, G1, B1, R2 and so on.
    pub duties: &'a [u8],
    pub full_on: Outputs,
    /// Dark, even if it is full on.
    pub off: Outputs,
    /// Follows its duty by a hardware fade.
    pub fades: Outputs,
    pub codes: [u8; 3],
}

impl<'a> Levels<'a> {
    #[inline(always)]
    pub fn of<M: Model>(image: &'a M::Image) -> Self {
        let image = image.as_ref();
        let code = |color| model::current_code::<M>(image, color);
        let switches = M::switches(image);
        Self {
            duties: image.get(M::FIRST_DUTY.into()..).unwrap_or(&[]),
            full_on: switches.full_on,
            off: switches.dark & !switches.fades,
            fades: switches.fades,
            codes: [code(Color::Red), code(Color::Green), code(Color::Blue)],
        }
    }

    /// The outputs whose level is not their duty.
    pub const fn overridden(&self) -> Outputs {
        self.full_on | self.off
    }

    #[inline(always)]
    fn duties_of(&self, leds: &Range<usize>) -> &'a [u8] {
        let duties = self.duties.get(..3 * leds.end).unwrap_or(self.duties);
        duties.get(3 * leds.start..).unwrap_or(&[])
    }

    fn duty(&self, output: usize) -> u16 {
        self.duties.get(output).map_or(0, |&duty| duty.into())
    }

    #[inline(never)]
    pub fn level(&self, output: usize) -> u16 {
        if self.off >> output & 1 != 0 {
            0
        } else if self.full_on >> output & 1 != 0 {
            FULL_ON
        } else {
            self.duty(output)
        }
    }

    /// For each colour, the sum of the light of `leds`.
    #[inline(always)]
    pub fn light(&self, leds: Range<usize>, curve: &(impl Curve + ?Sized)) -> [u32; 3] {
        let duties = self.duties_of(&leds);
        let mut sums = [
            curve.sum(duties, 0),
            curve.sum(duties, 1),
            curve.sum(duties, 2),
        ];
        let light = |level| u8::try_from(level).map_or(FULL_LIGHT, |duty| curve.light(duty));
        correct(&mut sums, self.overridden(), leds, |output| {
            (light(self.duty(output)), light(self.level(output)))
        });
        sums
    }

    /// For each colour, the sum of the levels of `leds`.
    #[inline(never)]
    pub fn sums(&self, leds: Range<usize>) -> [u32; 3] {
        let (mut red, mut green, mut blue) = (0, 0, 0);
        let mut duties = self.duties_of(&leds);
        while let &[r, g, b, ref later @ ..] = duties {
            red += u32::from(r);
            green += u32::from(g);
            blue += u32::from(b);
            duties = later;
        }
        let mut sums = [red, green, blue];
        correct(&mut sums, self.overridden(), leds, |output| {
            (self.duty(output).into(), self.level(output).into())
        });
        sums
    }

    /// For each colour, the sum of the higher of each output's levels here and in `other`.
    #[inline(always)]
    pub fn peak_sums(&self, other: &Self, leds: Range<usize>) -> [u32; 3] {
        let (ours, theirs) = (self.duties_of(&leds), other.duties_of(&leds));
        let mut sums = sums_of_higher(ours, theirs);
        let overridden = self.overridden() | other.overridden();
        correct(&mut sums, overridden, leds, |output| {
            let by_duty = self.duty(output).max(other.duty(output));
            let by_level = self.level(output).max(other.level(output));
            (by_duty.into(), by_level.into())
        });
        sums
    }

    /// Gives each of `outputs` its new `level` in `image`, which is a copy of these levels' own
    /// registers. That ends full-on and fade mode, except at level 256.
    ///
    /// A dark output gets duty 0 too, so that no order of switches can show more than its level.
    #[inline(never)]
    pub fn write_overridden<M: Model>(
        &self,
        image: &mut M::Image,
        staged: &[u8],
        outputs: Outputs,
        level: &dyn Fn(usize) -> u16,
    ) {
        for output in each_output(outputs) {
            let level = u8::try_from(level(output)).ok();
            if let Some(duty) = duties_mut::<M>(image).get_mut(output) {
                *duty = level.unwrap_or(self.duty(output) as u8);
            }
            if let Some((&channel, _)) = M::CHANNELS.get(output).zip(level) {
                M::switch_to_pwm(image.as_mut(), staged, channel);
            }
        }
    }
}

// Out of line, so that the loop has the processor's registers to itself.
#[inline(never)]
fn sums_of_higher(a: &[u8], b: &[u8]) -> [u32; 3] {
    let (mut sums, count) = ([0; 3], a.len().min(b.len()));
    for (mut at, total) in sums.iter_mut().enumerate() {
        let mut sum = 0;
        while let (true, Some(&a), Some(&b)) = (at < count, a.get(at), b.get(at)) {
            (sum, at) = (sum + u32::from(a).max(b.into()), at + 3);
        }
        *total = sum;
    }
    sums
}

/// Corrects the sums of `leds` for the outputs that are `overridden`. `values` gives what was counted
/// for one, and what should have been.
#[inline(always)]
fn correct(
    sums: &mut [u32; 3],
    overridden: Outputs,
    leds: Range<usize>,
    values: impl Fn(usize) -> (u32, u32),
) {
    #[inline(never)]
    fn correct_each(
        sums: &mut [u32; 3],
        outputs: Outputs,
        leds: Range<usize>,
        values: &dyn Fn(usize) -> (u32, u32),
    ) {
        let range = 3 * leds.start..3 * leds.end;
        for output in each_output(outputs).filter(|output| range.contains(output)) {
            let (counted, right) = values(output);
            let sum = Color::of_output(output).pick_mut(sums);
            *sum = *sum - counted + right;
        }
    }
    if overridden != 0 {
        correct_each(sums, overridden, leds, &values);
    }
}

#[inline(always)]
pub fn duties_mut<M: Model>(image: &mut M::Image) -> &mut [u8] {
    let duties = image.as_mut().get_mut(M::FIRST_DUTY.into()..);
    duties.unwrap_or(&mut [])
}

#[inline(always)]
pub fn write_codes<M: Model>(image: &mut M::Image, [red, green, blue]: [u8; 3]) {
    model::set_current_code::<M>(image.as_mut(), Color::Red, red);
    model::set_current_code::<M>(image.as_mut(), Color::Green, green);
    model::set_current_code::<M>(image.as_mut(), Color::Blue, blue);
}
