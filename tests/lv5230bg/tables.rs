//! The datasheet's tables and limits.

use std::time::Duration;

use lv52xx::lv5230bg::registers::{self, *};
use lv52xx::lv5230bg::*;

use crate::bench::STEP;

const INTERVALS_MS: [u64; 16] = [
    50, 100, 150, 200, 250, 300, 350, 400, 450, 500, 550, 600, 650, 700, 750, 800,
];
const FADE_STEPS_MS: [u64; 16] = [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32];

#[test]
fn every_time_has_its_code() {
    for (code, time) in (0..).zip(INTERVALS_MS.map(Duration::from_millis)) {
        let interval = Interval::new(time).unwrap();
        assert_eq!(Flashing::new().with_interval(interval).bits(), code);
        assert_eq!(AutoPage::new().with_interval(interval).bits(), code);
        assert_eq!(ScrollControl::new().with_interval(interval).bits(), code);
        assert_eq!(Duration::from(interval), time);
    }
    for (code, time) in (0..).zip(FADE_STEPS_MS.map(Duration::from_millis)) {
        let rate = FadeRate::try_from(time).unwrap();
        assert_eq!(FadeControl::new().with_rate(rate).bits(), code);
        assert_eq!(PaletteFadeRate::new().with_rate(rate).bits(), code);
        assert_eq!(Duration::from(rate), time);
    }
}

#[test]
fn no_other_time_is_taken() {
    let times = || (0..20_000).chain([(1 << 32) + 50, (1000 << 32) + 2, u64::MAX]);
    assert!(
        times()
            .filter(|&ms| Interval::new(Duration::from_millis(ms)).is_ok())
            .eq(INTERVALS_MS)
    );
    assert!(
        times()
            .filter(|&ms| FadeRate::new(Duration::from_millis(ms)).is_ok())
            .eq(FADE_STEPS_MS)
    );
    assert!(Interval::new(Duration::MAX).is_err());
    assert_eq!(
        Interval::from_millis(75).unwrap_err().to_string(),
        "the interval in ms cannot be 75: it must be 50 to 800 in steps of 50"
    );
    let too_long = Interval::new(Duration::from_secs(2)).unwrap_err();
    assert_eq!((too_long.given(), too_long.step()), (2000, 50));
    assert_eq!(
        FadeRate::new(Duration::from_micros(2500))
            .unwrap_err()
            .to_string(),
        "the time of a fade step in ns cannot be 2500000: \
         it must be 2000000 to 32000000 in steps of 2000000"
    );
}

#[test]
fn scroll_counts_depend_on_size_and_direction() {
    use {Direction::*, MatrixSize::*};
    for (size, directions, limit) in [
        (Dots7x17, [Right, Left], 34),
        (Dots7x17, [Up, Down], 14),
        (Dots5x15, [Right, Left], 30),
        (Dots5x15, [Up, Down], 10),
    ] {
        for direction in directions {
            let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
            display.set_matrix_size(size).unwrap();
            for dots in 0..=255 {
                let before = display.scroll();
                match display.start_scroll(Scroll::by(dots, direction, STEP)) {
                    Ok(()) => assert!((1..=limit).contains(&dots)),
                    Err(error) => {
                        assert_eq!((error.min(), error.max()), (1, limit.into()));
                        assert_eq!(display.scroll(), before);
                    }
                }
            }
            assert_eq!(display.scroll(), Some(Scroll::by(limit, direction, STEP)));
        }
    }
}

#[test]
fn no_other_setter_gets_round_the_count() {
    let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
    let scroll = Scroll::by(31, Direction::Left, STEP);
    display.start_scroll(scroll).unwrap();
    assert_eq!(
        display
            .set_matrix_size(MatrixSize::Dots5x15)
            .unwrap_err()
            .max(),
        30
    );
    let small = Control::new().with_matrix_size(MatrixSize::Dots5x15);
    assert!(display.set_register(registers::CONTROL, small).is_err());
    let up = ScrollControl::new().with_direction(Direction::Up);
    assert_eq!(
        display.set_register(SCROLL_CONTROL, up).unwrap_err().max(),
        14
    );
    assert_eq!(
        (display.scroll(), display.matrix_size()),
        (Some(scroll), MatrixSize::Dots7x17)
    );

    display.stop_scroll();
    display.set_matrix_size(MatrixSize::Dots5x15).unwrap();
    let count = ScrollCount::new().with_dots(34).unwrap();
    assert!(display.set_register(SCROLL_COUNT, count).is_err());
    assert!(ScrollCount::new().with_dots(35).is_err());
}

#[test]
fn a_duty_has_six_bits() {
    assert!(
        (0..=255)
            .filter_map(|code| Duty::try_from(code).ok())
            .map(Duty::get)
            .eq(0..64)
    );
}

#[test]
fn the_palette_is_even_in_lightness() {
    let display = Lv5230bg::detached(FrameLayout::PRESUMED);
    let share = |level| f64::from(display.palette(level).get() + 1) / 64.0;
    let lightness = Level::ALL.map(|level| 116.0 * share(level).cbrt() - 16.0);
    assert_eq!(lightness[6], 100.0);
    let even = (lightness[6] - lightness[0]) / 6.0;
    for pair in lightness.windows(2) {
        assert!((pair[1] - pair[0] - even).abs() < 1.0, "{lightness:?}");
    }
}

#[test]
fn the_driver_fits_its_ram_and_a_static() {
    static DISPLAY: Lv5230bg = Lv5230bg::detached(FrameLayout::PRESUMED);
    assert!(size_of_val(&DISPLAY) <= 384, "{} B", size_of_val(&DISPLAY));
}

#[test]
fn debug_shows_the_state_and_no_pointers() {
    let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
    // Each of these links rules, which the driver reaches through pointers.
    display.set_mirrored_vertically(true);
    display.start_fade(Fade::new(FadeDirection::Out, FadeRate::MIN));
    let text = format!("{display:?}");
    assert!(!text.contains("0x"), "{text}");
    // The end of standby with the interrupt clears, and ROTVEN.
    for part in ["bus: Detached", "stride: 18", "wanted: [151, 2, "] {
        assert!(text.contains(part), "{text}");
    }
}
