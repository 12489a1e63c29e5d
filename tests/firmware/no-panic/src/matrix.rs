//! All but the async calls of the LV5230BG.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::{BinaryColor, Gray2, Gray4, Gray8, Rgb565, Rgb888};
use embedded_graphics_core::prelude::DrawTarget;
use lv52xx::bus::protocol;
use lv52xx::bus::{BlockingBus, Capped};
use lv52xx::lv5230bg::*;

use crate::any;
use crate::hal::{Hal, I2c};
use crate::values::message;

pub fn all() {
    on::<I2c>();
    on::<Capped<I2c>>();
    draw::<Lv5230bg>();
    draw::<Canvas>();
    dots();
    settings();
    animations();
    values();
}

fn display() -> &'static mut Lv5230bg {
    any()
}

fn on<B: BlockingBus<Protocol = protocol::I2c>>() {
    let attached = any::<&mut Lv5230bg<B>>;
    keep![
        Lv5230bg::<B>::new(any(), any()).release(),
        any::<Lv5230bg>().attach::<B>(any()).detach(),
        attached().flush(),
        attached().refresh(any()),
        attached().refresh_calls(any()),
        attached().probe(),
        attached().bring_up(any()),
        attached().reset::<Hal>(any(), &mut Hal),
        display().flush_on::<B>(any()),
        display().refresh_on::<B>(any(), any()),
        display().probe_on::<B>(any()),
    ];
}

fn draw<T: DrawTarget<Color = Dot>>() {
    let target = any::<&mut T>;
    keep![
        target().bounding_box(),
        target().draw_iter(core::iter::from_fn(any::<Option<Pixel<Dot>>>)),
        target().fill_contiguous(any(), core::iter::from_fn(any)),
        target().fill_solid(any(), any()),
        target().clear(any()),
    ];
}

fn dots() {
    let canvas = any::<&mut Canvas>;
    keep![
        display().set_dot(any(), any(), any::<Dot>()),
        display().dot(any(), any()),
        display().fill(any::<Dot>()),
        display().canvas(any()),
        display().set_rotation(any()),
        (display().rotation(), display().dimensions()),
        display().set_page(any()),
        display().page(),
        display().present(),
        display().set_auto_page(any()),
        display().auto_page(),
        (canvas().matrix_size(), canvas().dimensions()),
        canvas().set_dot(any(), any(), any::<Dot>()),
        canvas().dot(any(), any()),
        canvas().fill(any::<Dot>()),
        Dot::new(any()).flashing(),
        (any::<Dot>().level(), any::<Dot>().is_flashing()),
        Dot::from(any::<BinaryColor>()),
        Dot::from(any::<Gray2>()),
        Dot::from(any::<Gray4>()),
        Dot::from(any::<Gray8>()),
        Dot::from(any::<Rgb565>()),
        Dot::from(any::<Rgb888>()),
    ];
}

fn settings() {
    keep![
        Lv5230bg::detached(any()),
        display().layout(),
        display().set_register::<u8>(any(), any()),
        display().register::<u8>(any()),
        display().invalidate(),
        display().is_flushed(),
        display().assume_flushed(),
        display().estimate(any()),
        display().set_standby(any()),
        display().is_standby(),
        display().set_matrix_size(any()),
        display().matrix_size(),
        display().set_ring_tone_sync(any()),
        display().is_ring_tone_sync(),
        display().set_blanked(any()),
        display().is_blanked(),
        display().set_mirrored_horizontally(any()),
        display().is_mirrored_horizontally(),
        display().set_mirrored_vertically(any()),
        display().is_mirrored_vertically(),
        display().set_led1_on(any()),
        display().is_led1_on(),
        display().set_led2_on(any()),
        display().is_led2_on(),
        display().set_palette(any(), any()),
        display().palette(any()),
        display().set_max_duty(any()),
        display().max_duty(),
        display().set_flashing(any()),
        display().flashing(),
        display().set_flash_mode(any()),
        display().flash_mode(),
        display().set_row_enabled(any(), any()),
        display().is_row_enabled(any()),
        display().set_column_enabled(any(), any()),
        display().is_column_enabled(any()),
    ];
}

fn animations() {
    keep![
        display().start_scroll(any()),
        display().stop_scroll(),
        display().scroll(),
        display().start_fade(any()),
        display().stop_fade(),
        display().fade(),
        display().start_palette_fade(any()),
        display().stop_palette_fade(),
        display().palette_fade(),
        display().clear_interrupt(any()),
        wait_for_interrupt(&mut Hal, &mut Hal, any()),
        wait_for_interrupt(&mut lv52xx::Inverted(Hal), &mut Hal, any()),
        Scroll::by(any(), any(), any()),
        Scroll::continuous(any(), any()).over_both_pages(),
        Fade::new(any(), any()).repeating(),
        PaletteFade::new(any(), any(), any()),
    ];
}

fn values() {
    let layout = any::<FrameLayout>;
    keep![
        FrameLayout::new(any(), any(), any()),
        layout().with_first_nibble(any()).with_dot_bits(any()),
        (layout().base(any()), layout().lines(), layout().stride()),
        (layout().first_nibble(), layout().dot_bits()),
        BringUp::new(any()).bit_0_only().between(any(), any()),
        Duty::new(any()).map(|duty| duty.get()),
        (Duty::new_const::<1>(), Interval::from_millis_const::<50>()),
        (Interval::new(any()), Interval::from_millis(any())),
        (FadeRate::new(any()), FadeRate::from_millis(any())),
        (any::<Interval>().as_millis(), any::<FadeRate>().as_millis()),
        message::<BringUpStep>(),
        message::<LayoutError>(),
        message::<WaitError<()>>(),
    ];
}
