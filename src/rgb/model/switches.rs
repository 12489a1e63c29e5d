//! What can override the duties of a chip's outputs.

use crate::rgb::color::Color;

/// The most LEDs that a chip can have, so that its outputs fit an [`Outputs`].
pub const MOST_LEDS: usize = 8;

/// A set of one chip's outputs. Bit 0 is R1, bit 1 is G1, and so on in register order.
pub type Outputs = u32;

/// The outputs that share the current of `color`.
pub const fn bank(color: Color) -> Outputs {
    0o1111_1111 << color as u8
}

/// The index of each member.
#[inline]
pub fn each_output(mut outputs: Outputs) -> impl Iterator<Item = usize> {
    let mut next = 0;
    core::iter::from_fn(move || {
        while outputs != 0 {
            let (output, is_member) = (next, outputs & 1 != 0);
            (outputs, next) = (outputs >> 1, next + 1);
            if is_member {
                return Some(output);
            }
        }
        None
    })
}

#[derive(Clone, Copy)]
pub struct Switches {
    /// On all the time, unless it is dark.
    pub full_on: Outputs,
    /// Dark once any fade is over.
    pub dark: Outputs,
    /// Follows its duty by a hardware fade, so it may still be lit although it is `dark`.
    pub fades: Outputs,
}

impl Switches {
    pub const NONE: Self = Self {
        full_on: 0,
        dark: 0,
        fades: 0,
    };

    /// For a chip with no other switch. `leds` gives a colour's full-on bits, from LED 1 up.
    #[inline(always)]
    pub fn only_full_on(leds: impl Fn(Color) -> u8) -> Self {
        let (red, green, blue) = (leds(Color::Red), leds(Color::Green), leds(Color::Blue));
        let any = red | green | blue != 0;
        Self {
            full_on: if any { interleave(red, green, blue) } else { 0 },
            ..Self::NONE
        }
    }
}

#[inline(never)]
fn interleave(red: u8, green: u8, blue: u8) -> Outputs {
    (0..MOST_LEDS).fold(0, |outputs, led| {
        let pins = red >> led & 1 | (green >> led & 1) << 1 | (blue >> led & 1) << 2;
        outputs | Outputs::from(pins) << (3 * led)
    })
}
