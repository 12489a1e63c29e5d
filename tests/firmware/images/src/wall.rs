//! What the wall programs share. The checker's `bench/light.rs` expects these colours.
//!
//! The picture would draw 17 A, or 7 A with CIE gamma at a brightness of 192. A program lends its wall
//! to the dimmer or the limit, so that the stack holds the wall once.

use lv52xx::Chain;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::{Color, CurrentCode, Lv52511mn};
use smart_leds_trait::RGB8;

use crate::StubSpi;

pub const CHIPS: usize = 56;
pub const LEDS: usize = 8 * CHIPS;

pub type Wall<const N: usize> = Chain<TwoWireSpi<StubSpi>, [Lv52511mn; N]>;

pub fn set_currents<const N: usize>(wall: &mut Wall<N>) {
    for chip in wall.chips_mut() {
        for color in Color::ALL {
            chip.set_current_code(color, CurrentCode::MAX);
        }
    }
}

/// How far the stripes have moved. With so long a step, three duties in five rise and the others
/// fall, on every chip, and they still change when dimmed.
pub fn shift(frame: u8) -> u8 {
    frame.wrapping_mul(101)
}

/// The LED that changes in this frame, where only one does.
pub fn moving_led(frame: u8) -> usize {
    LEDS - 1 - usize::from(shift(frame))
}

pub fn color(frame: u8, led: usize) -> RGB8 {
    let red = shift(frame).wrapping_add(led as u8);
    RGB8::new(red, red.wrapping_add(85), red.wrapping_add(170))
}

pub fn picture(frame: u8) -> impl Iterator<Item = RGB8> {
    (0..LEDS).map(move |led| color(frame, led))
}
