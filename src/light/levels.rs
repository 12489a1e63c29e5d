//! A chip's picture in the one form that the output stage works on, whatever the type of chip.

use crate::rgb::Color;
use crate::rgb::engine::FULL_ON;
use crate::rgb::model::{MOST_LEDS, Model, current_code, set_current_code};

/// One LED's R, G and B pins.
pub type Pins = [u16; 3];

/// The current codes, and the highest level that each output can show: its duty in 256ths, or 256
/// for full on. An output that is fading out starts at its duty.
#[derive(Clone)]
pub struct Levels {
    leds: [Pins; MOST_LEDS],
    count: usize,
    pub codes: [u8; 3],
    /// For each colour, whether an output follows its duty by a hardware fade.
    pub fades: [bool; 3],
}

impl Levels {
    #[inline(always)]
    pub fn of<M: Model>(image: &M::Image) -> Self {
        let mut levels = Self::NONE;
        levels.read::<M>(image);
        levels
    }

    const NONE: Self = Self {
        leds: [[0; 3]; MOST_LEDS],
        count: 0,
        codes: [0; 3],
        fades: [false; 3],
    };

    #[inline(never)]
    fn read<M: Model>(&mut self, image: &M::Image) {
        let image = image.as_ref();
        self.count = M::LEDS.len();
        let mut duties = image.get(M::FIRST_DUTY.into()..).unwrap_or(&[]);
        for pins in self.leds_mut() {
            if let &[r, g, b, ref rest @ ..] = duties {
                (*pins, duties) = ([r.into(), g.into(), b.into()], rest);
            }
        }
        let code = |color| current_code::<M>(image, color);
        self.codes = [code(Color::Red), code(Color::Green), code(Color::Blue)];
        for &color in &Color::ALL {
            let switches = M::switches(image, color);
            if switches.full_on | switches.dark | switches.fades != 0 {
                *color.pick_mut(&mut self.fades) = switches.fades != 0;
                self.set_where(color, switches.full_on, FULL_ON);
                self.set_where(color, switches.off(), 0);
            }
        }
    }

    /// Sets `color` of each LED that has a bit in `leds`.
    pub fn set_where(&mut self, color: Color, mut leds: u8, level: u16) {
        let mut pins = self.leds.iter_mut();
        while let Some(pins) = pins.next().filter(|_| leds != 0) {
            if leds & 1 != 0 {
                *color.pick_mut(pins) = level;
            }
            leds >>= 1;
        }
    }

    /// Lowers the outputs in `image` to these levels, which ends full-on except at 256.
    ///
    /// A dark output gets duty 0 too, so that no order of switches can show more than its level.
    pub fn write_to<M: Model>(&self, image: &mut M::Image, staged: &[u8]) {
        let image = image.as_mut();
        let duties = image.get_mut(M::FIRST_DUTY.into()..).unwrap_or_default();
        for (duty, &level) in duties.iter_mut().zip(self.leds.as_flattened()) {
            if let Ok(level) = u8::try_from(level) {
                *duty = level;
            }
        }
        for &color in &Color::ALL {
            set_current_code::<M>(image, color, color.pick(&self.codes));
            if M::switches(image, color).full_on == 0 {
                continue;
            }
            for (&led, pins) in M::LEDS.iter().zip(&self.leds) {
                if color.pick(pins) < FULL_ON {
                    M::set_full_on(image, staged, M::channel(led, color), false);
                }
            }
        }
    }

    pub fn leds(&self) -> &[Pins] {
        self.leds.get(..self.count).unwrap_or(&[])
    }

    pub fn leds_mut(&mut self) -> &mut [Pins] {
        self.leds.get_mut(..self.count).unwrap_or(&mut [])
    }

    /// Keeps, of each code and level and that of `other`, the one that `choose` returns.
    #[inline]
    pub fn combine(&mut self, other: &Self, choose: impl Fn(u16, u16) -> u16) {
        for (code, &other) in self.codes.iter_mut().zip(&other.codes) {
            *code = choose((*code).into(), other.into()) as u8;
        }
        for ([r, g, b], other) in self.leds.iter_mut().zip(other.leds()) {
            let &[other_r, other_g, other_b] = other;
            (*r, *g, *b) = (
                choose(*r, other_r),
                choose(*g, other_g),
                choose(*b, other_b),
            );
        }
    }
}

/// The sum of each colour's levels.
// Out of line, so that the loop has the processor's registers to itself.
#[inline(never)]
pub fn sums(leds: &[Pins]) -> [u32; 3] {
    let (mut red, mut green, mut blue) = (0, 0, 0);
    for &[r, g, b] in leds {
        red += u32::from(r);
        green += u32::from(g);
        blue += u32::from(b);
    }
    [red, green, blue]
}

/// Multiplies each colour's levels by its factor, adds `rounding`, and drops `BITS` bits.
#[inline(never)]
pub fn multiply<const BITS: u32>(leds: &mut [Pins], [red, green, blue]: [u32; 3], rounding: u32) {
    let times = |level: u16, factor: u32| ((u32::from(level) * factor + rounding) >> BITS) as u16;
    for [r, g, b] in leds {
        (*r, *g, *b) = (times(*r, red), times(*g, green), times(*b, blue));
    }
}
