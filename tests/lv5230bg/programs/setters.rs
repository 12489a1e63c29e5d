//! A random call of any setter.

use fastrand::Rng;
use lv52xx::lv5230bg::registers::*;
use lv52xx::lv5230bg::*;

use crate::bench::{Display, PAGES, random_dot};

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

/// Calls that are refused are part of the program too, so their errors are dropped.
pub fn call_one(display: &mut Display, rng: &mut Rng) {
    use Direction::*;
    let (on, rarely) = (rng.bool(), rng.u8(..4) == 0);
    let (page, level) = (pick(rng, &PAGES), pick(rng, &Level::ALL));
    let direction = pick(rng, &[Right, Left, Up, Down]);
    let way = pick(rng, &[FadeDirection::In, FadeDirection::Out]);
    let interval = Interval::from_millis(50 * rng.u32(1..=16)).unwrap();
    let rate = FadeRate::from_millis(2 * rng.u32(1..=16)).unwrap();
    let duty = Duty::new(rng.u8(..64)).unwrap();
    let (x, y, dot) = (rng.i32(-1..18), rng.i32(-1..8), random_dot(rng));
    match rng.u8(..36) {
        0..=2 => display.set_dot(x, y, dot),
        3 => display.canvas(page).set_dot(x, y, dot),
        4 if rarely => display.fill(dot),
        4 => display.set_page(page),
        5 | 6 => display.present(),
        7 => display.set_standby(rarely),
        8 => display.set_blanked(on),
        9 => display.set_ring_tone_sync(on),
        10 => _ = display.set_matrix_size(pick(rng, &[MatrixSize::Dots7x17, MatrixSize::Dots5x15])),
        11 if rng.bool() => display.set_mirrored_horizontally(on),
        11 => display.set_mirrored_vertically(on),
        12 if rng.bool() => display.set_led1_on(on),
        12 => display.set_led2_on(on),
        13 => display.set_palette(level, duty),
        14 => display.set_max_duty(duty),
        15 if rarely => {
            display.set_flash_mode(pick(rng, &[FlashMode::OnOff, FlashMode::Inversion]))
        }
        15 => display.set_flashing(on.then_some(interval)),
        16 => display.set_auto_page(on.then_some(interval)),
        17 => _ = display.set_row_enabled(rng.u8(..8), on),
        18 => _ = display.set_column_enabled(rng.u8(..18), on),
        19..=21 => _ = display.start_scroll(Scroll::by(rng.u8(..36), direction, interval)),
        22 => _ = display.start_scroll(Scroll::continuous(direction, interval).over_both_pages()),
        23 => display.stop_scroll(),
        24 | 25 => display.start_fade(Fade::new(way, rate)),
        26 => display.start_fade(Fade::new(way, rate).repeating()),
        27 => display.stop_fade(),
        28 | 29 => display.start_palette_fade(PaletteFade::new(level, way, rate)),
        30 => display.stop_palette_fade(),
        31 => display.clear_interrupt(pick(rng, &Animation::ALL)),
        32 => {
            let value = ScrollControl::new()
                .with_enabled(on)
                .with_direction(direction);
            _ = display.set_register(SCROLL_CONTROL, value);
        }
        33 => {
            let value = ScrollCount::new().with_dots(rng.u8(..35)).unwrap();
            _ = display.set_register(SCROLL_COUNT, value.with_start(on));
        }
        34 => {
            let value = display
                .register(FADE_CONTROL)
                .with_rate(rate)
                .with_start(on);
            _ = display.set_register(FADE_CONTROL, value);
        }
        _ => {
            let value = display.register(PALETTE_FADE_CONTROL).with_level(level);
            _ = display.set_register(PALETTE_FADE_CONTROL, value.with_start(on));
        }
    }
}
