//! The calls that a driver, a chain, a dimmer and a limit all have, each made in every way there is.

use std::cell::RefCell;

use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::{DrawTarget, Pixel, Point, Size};
use embedded_graphics::primitives::Rectangle;
use embedded_hal::pwm::SetDutyCycle;
use fastrand::Rng;
use lv52xx::bus::{AsyncBus, BlockingBus};
use lv52xx::power::Limited;
use lv52xx::rgb::{Color, Driver, Model};
use lv52xx::{Chain, ChipList, Dimmer, Grid, Leds, Microamps, Panel, PwmPin, Refresh};
use lv52xx::{TestPattern, lv5235v, lv5237ja, lv52511mn};
use smart_leds::{SmartLedsWrite, SmartLedsWriteAsync};

use super::stage::Boards;
use crate::rig::*;

/// A call with `polls` is async, and is dropped after so many.
pub trait Layer {
    fn set_any(&mut self, rng: &mut Rng);

    /// Gives each run of eight LEDs a grey of its own: `most`, dark, or one between.
    fn paint(&mut self, most: u8, rng: &mut Rng);

    fn send(&mut self, polls: Option<usize>, rng: &mut Rng) -> Outcome;

    /// Makes one of the calls that both set and flush.
    fn set_and_send(&mut self, polls: Option<usize>, rng: &mut Rng) -> Outcome;

    fn send_again(&mut self, refresh: &mut Refresh, polls: Option<usize>, rng: &mut Rng)
    -> Outcome;

    fn calls_in_round(&self, refresh: &Refresh) -> usize;

    fn says_flushed(&self, rng: &mut Rng) -> bool;

    fn forget(&mut self, rng: &mut Rng);

    fn assume(&mut self, rng: &mut Rng);
}

pub trait AnyOutput {
    fn at(index: usize) -> Self;
}

impl AnyOutput for (usize, Color) {
    fn at(index: usize) -> Self {
        (index / 3, Color::ALL[index % 3])
    }
}

macro_rules! channels {
    ($($chip:ident),+) => {$(
        impl AnyOutput for $chip::Channel {
            fn at(index: usize) -> Self {
                Self::ALL[index]
            }
        }
    )+};
}
channels!(lv5235v, lv5237ja, lv52511mn);

pub fn any_color(rng: &mut Rng) -> [u8; 3] {
    [(); 3].map(|()| any_duty(rng))
}

/// Too few for the LEDs, or too many.
pub fn any_colors(leds: usize, rng: &mut Rng) -> Vec<[u8; 3]> {
    Vec::from_iter((0..rng.usize(..leds + 4)).map(|_| any_color(rng)))
}

/// Some numbers are out of range, which must change nothing.
fn set_through_leds(leds: &mut impl Leds, rng: &mut Rng) {
    let (count, rgb) = (leds.led_count(), any_color(rng));
    match rng.u8(..12) {
        0 => call!(Leds::fill(leds, rgb)),
        1 => call!(Leds::set_colors(leds, any_colors(count, rng))),
        2 => call!(Leds::all_off(leds)),
        3..5 => {
            let currents = [(); 3].map(|()| Microamps(rng.u32(6_000..24_000)));
            let _ = call!(Leds::set_currents(leds, currents, RESISTOR));
        }
        5..7 => drop(call!(Leds::set_led(leds, rng.usize(..=count), rgb))),
        7..9 => drop(call!(Leds::set_output(
            leds,
            rng.usize(..=3 * count),
            rgb[0]
        ))),
        9 => {
            let mut pattern = TestPattern::new(rgb[0]);
            for _ in 0..rng.u8(1..6) {
                call!(pattern.advance(leds));
            }
        }
        _ => draw(leds, rng),
    }
}

fn panel<L: Leds>(leds: L) -> Panel<L> {
    let height = leds.led_count() as u32 / 3;
    Panel::new(leds, Grid::rows(3, height).serpentine()).unwrap()
}

fn draw(leds: &mut impl Leds, rng: &mut Rng) {
    let (mut panel, [r, g, b]) = (panel(leds), any_color(rng));
    let (color, corner) = (
        Rgb888::new(r, g, b),
        Point::new(rng.i32(-1..3), rng.i32(-1..4)),
    );
    let area = Rectangle::new(corner, Size::new(2, rng.u32(..5)));
    let Ok(()) = match rng.u8(..4) {
        0 => call!(DrawTarget::draw_iter(&mut panel, [Pixel(corner, color)])),
        1 => call!(DrawTarget::fill_solid(&mut panel, &area, color)),
        2 => call!(DrawTarget::fill_contiguous(&mut panel, &area, [color; 5])),
        _ => DrawTarget::clear(&mut panel, color),
    };
}

/// Calls a method as the type's own, where it has one, or through `Leds`.
macro_rules! either {
    ($rng:ident, $leds:ident.$method:ident($($argument:expr),*)) => {
        either!($rng, $leds.$method($($argument),*), |result| result)
    };
    ($rng:ident, $leds:ident.$method:ident($($argument:expr),*), |$result:ident| $then:expr) => {
        if $rng.bool() {
            let $result = call!($leds.$method($($argument),*));
            $then
        } else {
            let $result = call!(Leds::$method($leds $(, $argument)*));
            $then
        }
    };
}

macro_rules! layer {
    ([$($generics:tt)*] $leds:ty) => {
        impl<B: BlockingBus + AsyncBus, $($generics)*> Layer for $leds {
            fn set_any(&mut self, rng: &mut Rng) {
                set_through_leds(self, rng);
            }

            fn paint(&mut self, most: u8, rng: &mut Rng) {
                let mut any_grey = || {
                    let any = rng.u8(..=most);
                    [pick(rng, &[0, any, most]); 3]
                };
                Leds::set_colors(self, std::iter::repeat_with(|| [any_grey(); 8]).flatten());
            }

            fn send(&mut self, polls: Option<usize>, rng: &mut Rng) -> Outcome {
                if rng.u8(..8) == 0 {
                    let mut panel = panel(self);
                    return blocking_or_async!(polls, panel.flush / flush_async());
                }
                match polls {
                    None => Outcome::of(either!(rng, self.flush())),
                    Some(polls) => either!(rng, self.flush_async(), |it| Outcome::after(polls, it)),
                }
            }

            fn set_and_send(&mut self, polls: Option<usize>, rng: &mut Rng) -> Outcome {
                let count = Leds::led_count(self);
                let colors = any_colors(count, rng);
                match polls {
                    Some(polls) => Outcome::after(polls, call!(SmartLedsWriteAsync::write(self, colors))),
                    None if rng.bool() => Outcome::of(call!(SmartLedsWrite::write(self, colors))),
                    None => {
                        let (leds, duty) = (RefCell::new(self), any_duty(rng).into());
                        let mut pin = PwmPin::new(&leds, AnyOutput::at(rng.usize(..3 * count)));
                        Outcome::of(call!(SetDutyCycle::set_duty_cycle(&mut pin, pick(rng, &[duty, 256]))))
                    }
                }
            }

            fn send_again(&mut self, refresh: &mut Refresh, polls: Option<usize>, rng: &mut Rng) -> Outcome {
                match polls {
                    None => Outcome::of(either!(rng, self.refresh(refresh))),
                    Some(polls) => either!(rng, self.refresh_async(refresh), |it| Outcome::after(polls, it)),
                }
            }

            fn calls_in_round(&self, refresh: &Refresh) -> usize {
                self.refresh_calls(refresh)
            }

            fn says_flushed(&self, rng: &mut Rng) -> bool {
                either!(rng, self.is_flushed())
            }

            fn forget(&mut self, rng: &mut Rng) {
                either!(rng, self.invalidate());
            }

            fn assume(&mut self, rng: &mut Rng) {
                either!(rng, self.assume_flushed());
            }
        }
    };
}

layer!([M: Model<Channel: AnyOutput>] Driver<M, B>);
layer!([C: ChipList] Chain<B, C>);
layer!([L: Leds<Bus = B, Output: AnyOutput>] Dimmer<L>);
layer!([L: Leds<Bus = B, Output: AnyOutput>] Limited<L, Boards>);
