//! The calls that programs are made of.

use embedded_hal::digital::PinState;
use fastrand::Rng;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::registers::*;
use lv52xx::lv5230bg::*;
use lv52xx::{Refresh, Rotation};
use lv52xx_sim::I2c;

use crate::bench::{MatrixBench, PAGES, random_dot};
use crate::common::{Outcome, pick};

/// All that the firmware has.
pub struct Firmware {
    pub display: Lv5230bg,
    pub bus: I2cBus<I2c>,
    pub refresh: Refresh,
    pub walk: BringUp,
}

/// A call that does no I/O on the bus. One that is refused is part of the program too.
pub type Setter = fn(&mut Lv5230bg, &mut Rng);

macro_rules! setters {
    ($rng:ident => $($($name:ident $arguments:tt).+),+ $(,)?) => {
        &[$(|it, #[allow(unused_variables)] $rng| {
            $(#[allow(unused_mut, unused_variables, clippy::let_unit_value)]
            let mut it = call!(it.$name $arguments);)+
        }),+]
    };
}

/// These leave the picture still.
pub const STILL: &[Setter] = setters! { rng =>
    set_dot(x(rng), y(rng), random_dot(rng)),
    fill(random_dot(rng)),
    canvas(pick(rng, &PAGES)).set_dot(x(rng), y(rng), random_dot(rng)),
    canvas(pick(rng, &PAGES)).fill(random_dot(rng)),
    set_rotation(pick(rng, &[Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270])),
    set_page(pick(rng, &PAGES)),
    present(),
    set_standby(rarely(rng)),
    set_blanked(rarely(rng)),
    set_ring_tone_sync(rarely(rng)),
    set_matrix_size(size(rng)),
    set_mirrored_horizontally(rng.bool()),
    set_mirrored_vertically(rng.bool()),
    set_led1_on(rng.bool()),
    set_led2_on(rng.bool()),
    set_palette(pick(rng, &Level::ALL), duty(rng)),
    set_max_duty(duty(rng)),
    set_flash_mode(pick(rng, &[FlashMode::OnOff, FlashMode::Inversion])),
    set_row_enabled(rng.u8(..8), rng.bool()),
    set_column_enabled(rng.u8(..18), rng.bool()),
    stop_scroll(),
    stop_fade(),
    stop_palette_fade(),
    clear_interrupt(pick(rng, &Animation::ALL)),
    set_register(CONTROL, control(rng)),
    set_register(VIEW, view(rng)),
    set_register(COLUMN_SWITCHES, ColumnSwitches::new().with_enabled(rng.bool())),
    set_register(COLUMNS_1_TO_8_OFF, rng.u8(..)),
    set_register(MAX_DUTY, duty(rng)),
};

#[cfg(feature = "graphics")]
pub const GRAPHICS: &[Setter] = {
    use embedded_graphics::prelude::*;
    use embedded_graphics::primitives::Rectangle;

    fn pixel(rng: &mut Rng) -> Pixel<Dot> {
        Pixel(Point::new(x(rng), y(rng)), random_dot(rng))
    }

    fn area(rng: &mut Rng) -> Rectangle {
        Rectangle::with_corners(pixel(rng).0, pixel(rng).0)
    }

    fn draw(target: &mut impl DrawTarget<Color = Dot>, rng: &mut Rng) {
        let _ = match rng.bool() {
            true => call!(DrawTarget::draw_iter(target, [(); 9].map(|()| pixel(rng)))),
            false => call!(DrawTarget::fill_solid(target, &area(rng), random_dot(rng))),
        };
    }

    &[draw, |it, rng| draw(&mut it.canvas(pick(rng, &PAGES)), rng)]
};

#[cfg(not(feature = "graphics"))]
pub const GRAPHICS: &[Setter] = &[];

/// These have the chip change its light by itself.
pub const MOVING: &[Setter] = setters! { rng =>
    set_flashing(rng.bool().then(|| interval(rng))),
    set_auto_page(rng.bool().then(|| interval(rng))),
    start_scroll(Scroll::by(rng.u8(..36), direction(rng), interval(rng))),
    start_scroll(Scroll::continuous(direction(rng), interval(rng)).over_both_pages()),
    start_fade(Fade::new(way(rng), rate(rng))),
    start_fade(Fade::new(way(rng), rate(rng)).repeating()),
    start_palette_fade(PaletteFade::new(pick(rng, &Level::ALL), way(rng), rate(rng))),
    set_register(SCROLL_CONTROL, scroll_control(rng)),
    set_register(SCROLL_COUNT, scroll_count(rng)),
    set_register(FADE_CONTROL, fade_control(rng)),
    set_register(PALETTE_FADE_CONTROL, palette_fade_control(rng)),
};

/// What a call does, as far as the referee is concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Flush,
    Refresh,
    Probe,
    BringUp,
    Invalidate,
    Reset,
    AssumeFlushed,
}

/// A call that sends, or that changes what the driver takes the chip to hold. With polls it is
/// async, and is dropped after so many.
pub type Action = (
    Kind,
    fn(&mut Firmware, &MatrixBench, Option<usize>) -> Outcome,
);

macro_rules! on_own_bus {
    ($kind:ident: $blocking:ident, $async:ident $(, $field:ident)?) => {
        (Kind::$kind, |it, _, polls| {
            let detached = it.display.clone();
            let mut display = call!(detached.attach(&mut it.bus));
            let outcome = blocking_or_async!(polls, display.$blocking / $async($(&mut it.$field)?));
            it.display = call!(display.detach()).1;
            outcome
        })
    };
}

macro_rules! on_loan {
    ($kind:ident: $blocking:ident, $async:ident $(, $field:ident)?) => {
        (Kind::$kind, |it, _, polls| {
            let display = &mut it.display;
            blocking_or_async!(polls, display.$blocking / $async(&mut it.bus $(, &mut it.$field)?))
        })
    };
}

pub const FLUSHES: &[Action] = &[
    on_own_bus!(Flush: flush, flush_async),
    on_loan!(Flush: flush_on, flush_on_async),
];

pub const OTHER_ACTIONS: &[Action] = &[
    on_own_bus!(Refresh: refresh, refresh_async, refresh),
    on_loan!(Refresh: refresh_on, refresh_on_async, refresh),
    on_own_bus!(Probe: probe, probe_async),
    on_loan!(Probe: probe_on, probe_on_async),
    on_own_bus!(BringUp: bring_up, bring_up_async, walk),
    (Kind::Invalidate, |Firmware { display, .. }, _, _| {
        call!(display.invalidate());
        Outcome::Succeeded
    }),
    (Kind::AssumeFlushed, |Firmware { display, .. }, _, _| {
        call!(display.assume_flushed());
        Outcome::Succeeded
    }),
    (Kind::Reset, |Firmware { display, .. }, bench, _| {
        let (mut pin, mut delay) = (bench.chip.reset_pin(PinState::High), bench.sim.delay());
        // If the pin fails, the chip may be held in reset until the call is repeated.
        let first = Outcome::of(call!(display.reset(&mut pin, &mut delay)));
        if first == Outcome::Failed {
            display.reset(&mut pin, &mut delay).unwrap();
        }
        first
    }),
];

fn rarely(rng: &mut Rng) -> bool {
    rng.u8(..4) == 0
}

fn x(rng: &mut Rng) -> i32 {
    rng.i32(-1..18)
}

fn y(rng: &mut Rng) -> i32 {
    rng.i32(-1..8)
}

fn duty(rng: &mut Rng) -> Duty {
    Duty::new(rng.u8(..64)).unwrap()
}

fn size(rng: &mut Rng) -> MatrixSize {
    pick(rng, &[MatrixSize::Dots7x17, MatrixSize::Dots5x15])
}

fn direction(rng: &mut Rng) -> Direction {
    use Direction::*;
    pick(rng, &[Right, Left, Up, Down])
}

fn way(rng: &mut Rng) -> FadeDirection {
    pick(rng, &[FadeDirection::In, FadeDirection::Out])
}

fn interval(rng: &mut Rng) -> Interval {
    Interval::from_millis(50 * rng.u32(1..=16)).unwrap()
}

fn rate(rng: &mut Rng) -> FadeRate {
    FadeRate::from_millis(2 * rng.u32(1..=16)).unwrap()
}

fn control(rng: &mut Rng) -> Control {
    Control::new()
        .with_running(!rarely(rng))
        .with_ring_tone_sync_off(!rarely(rng))
        .with_matrix_size(size(rng))
        .with_clear_fade(rarely(rng))
}

fn view(rng: &mut Rng) -> View {
    View::new()
        .with_page(pick(rng, &PAGES))
        .with_mirrored_horizontally(rng.bool())
        .with_led1(rng.bool())
        .with_blanked(rarely(rng))
}

fn scroll_control(rng: &mut Rng) -> ScrollControl {
    let control = ScrollControl::new().with_enabled(rng.bool());
    control.with_direction(direction(rng))
}

fn scroll_count(rng: &mut Rng) -> ScrollCount {
    let count = ScrollCount::new().with_dots(rng.u8(..35)).unwrap();
    count.with_start(rng.bool())
}

fn fade_control(rng: &mut Rng) -> FadeControl {
    FadeControl::new()
        .with_enabled(!rarely(rng))
        .with_direction(way(rng))
        .with_rate(rate(rng))
        .with_start(rng.bool())
}

fn palette_fade_control(rng: &mut Rng) -> PaletteFadeControl {
    PaletteFadeControl::new()
        .with_enabled(!rarely(rng))
        .with_direction(way(rng))
        .with_level(pick(rng, &Level::ALL))
        .with_start(rng.bool())
}
