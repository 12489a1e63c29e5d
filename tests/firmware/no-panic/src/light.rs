//! The blocking calls of `Leds`, and of the dimmer, the limit and the panel around them.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::geometry::Dimensions;
use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::prelude::DrawTarget;
use embedded_hal::pwm::SetDutyCycle;
use lv52xx::bus::BlockingBus;
use lv52xx::power::{BlockingBuses, Board, Limited, Supply};
use lv52xx::{Chain, Dimmer, Gamma, Grid, Leds, Mapping, Panel, PwmPin, TestPattern};
use lv52xx::{lv5235v, lv5237ja, lv5239ta, lv52511mn};
use smart_leds_trait::SmartLedsWrite;

use crate::hal::*;
use crate::{any, any_colors};

/// What these calls do does not depend on the bus, so each chip and each protocol comes once or
/// twice, and not in every pairing.
pub fn all() {
    wrappers::<lv5235v::Lv5235v<I2c>>();
    wrappers::<lv5237ja::Lv5237ja<ThreeWireGpio>>();
    wrappers::<lv5239ta::Lv5239ta<TwoWireGpio>>();
    wrappers::<lv52511mn::Lv52511mn<TwoWireSpi>>();
    wrappers::<Chain<ThreeWireSpi, ThreeWireChips>>();
    wrappers::<Chain<TwoWireSpi, ListOfOneType>>();
    wrappers::<&mut Chain<I2c, ListOfAnyType>>();
    supply::<MixedBuses>();
    supply::<&mut [Limited<Dimmer<Chain<TwoWireSpi, ListOfOneType>>>]>();
    keep![
        Board::new_const::<27_000>(any()),
        lv52511mn::Lv52511mn::consecutive::<56>(),
        Supply::new(any()),
        any::<&Supply>().budget(),
        any::<&mut Supply>().set_budget(any()),
        any::<&Supply>().is_limiting(),
        Gamma::from_table(any()),
        Grid::rows(any(), any()),
        Grid::columns(any(), any()),
        any::<Grid>().serpentine(),
        any::<Grid>().mirrored_x(),
        any::<Grid>().mirrored_y(),
        any::<Grid>().rotated(any()),
        any::<Grid>().size(),
        any::<Grid>().led(any(), any()),
    ];
}

pub type MixedBuses = (
    &'static mut Limited<Dimmer<Chain<ThreeWireSpi, ThreeWireChips>>, &'static [Board]>,
    &'static mut Limited<lv5235v::Lv5235v<I2c>>,
);

#[inline(never)]
fn supply<B: BlockingBuses>() {
    keep![any::<&mut Supply>().flush(any::<B>())];
}

fn wrappers<L: Leds<Bus: BlockingBus>>() {
    leds::<L>();
    leds::<Dimmer<L>>();
    leds::<Limited<Dimmer<L>, &[Board]>>();
    leds::<Dimmer<Limited<L>>>();
    dimmer::<L>();
    let limited = any::<&mut Limited<Dimmer<L>, &[Board]>>;
    keep![
        limited().is_limiting(),
        limited().estimate(),
        limited().set_brightness(any()),
        limited().brightness(),
        limited().set_fine_brightness(any()),
        limited().fine_brightness(),
        limited().write(any_colors()),
        Panel::<L>::new(any(), any()),
    ];
    panel::<L, Grid>();
    panel::<L, fn(u32, u32) -> Option<usize>>();
}

#[inline(never)]
fn leds<L: Leds<Bus: BlockingBus>>() {
    let leds = any::<&mut L>;
    keep![
        leds().led_count(),
        leds().set_led(any(), any::<[u8; 3]>()),
        leds().led(any()),
        leds().set_output(any(), any()),
        leds().output(any()),
        leds().fill(any::<[u8; 3]>()),
        leds().set_colors(any_colors()),
        leds().all_off(),
        leds().set_currents(any(), any()),
        leds().flush(),
        leds().is_flushed(),
        leds().assume_flushed(),
        leds().invalidate(),
        leds().refresh(any()),
        any::<&mut TestPattern>().advance(leds()),
        PwmPin::<L>::new(any(), any()).set_duty_cycle(any()),
    ];
}

#[inline(never)]
fn dimmer<L: Leds<Bus: BlockingBus>>() {
    let dimmer = any::<&mut Dimmer<L>>;
    keep![
        Dimmer::<L>::new(any()),
        any::<Dimmer<L>>().release(),
        dimmer().undimmed(),
        dimmer().undimmed_mut(),
        dimmer().set_brightness(any()),
        dimmer().brightness(),
        dimmer().set_fine_brightness(any()),
        dimmer().fine_brightness(),
        dimmer().set_steady(any()),
        dimmer().is_steady(),
        dimmer().set_white_balance(any()),
        dimmer().white_balance(),
        dimmer().set_gamma(any()),
        dimmer().gamma(),
        dimmer().set_duty_only(any()),
        dimmer().is_duty_only(),
        dimmer().estimate(any::<&Board>()),
        dimmer().estimate(any::<&&[Board]>()),
        dimmer().flush(),
        dimmer().write(any_colors()),
        SmartLedsWrite::write(&mut dimmer(), any_colors()),
    ];
}

#[inline(never)]
fn panel<L: Leds<Bus: BlockingBus>, M: Mapping>() {
    let panel = any::<&mut Panel<L, M>>;
    keep![
        Panel::<L, M>::with_mapping(any(), any(), any(), any()),
        any::<Panel<L, M>>().release(),
        panel().leds(),
        panel().leds_mut(),
        panel().bounding_box(),
        panel().draw_iter(core::iter::from_fn(any::<Option<Pixel<_>>>)),
        panel().fill_solid(any(), any()),
        panel().fill_contiguous(any(), core::iter::from_fn(any)),
        panel().clear(any()),
        panel().pixel(any()),
        panel().flush(),
    ];
}
