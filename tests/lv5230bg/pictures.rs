//! Still pictures on the simulator.

use std::num::NonZeroU8;

use embedded_hal::digital::PinState;
use lv52xx::bus::Capped;
use lv52xx::lv5230bg::*;
use lv52xx::lv52511mn::{Address, Channel, Lv52511mn};
use lv52xx_sim::{Model, Part};

use crate::bench::*;

#[test]
fn new_draw_flush_lights_up_whatever_the_chip_held() {
    let bench = MatrixBench::new(part());
    let mut rng = fastrand::Rng::with_seed(5);
    bench.chip.preload(|_| rng.u8(..));
    let mut display = bench.driver();
    for (i, level) in (0..).zip(Level::ALL) {
        display.set_dot(i, i, level);
    }
    display.set_dot(16, 6, true);
    display.flush().unwrap();
    let picture = "\
        1................\n\
        .2...............\n\
        ..3..............\n\
        ...4.............\n\
        ....5............\n\
        .....6...........\n\
        ......7.........7";
    assert_eq!(bench.picture(), picture);
    assert_eq!(bench.matrix.dot(16, 6).brightness, 1.0);
}

#[test]
fn dots_off_the_screen_are_dropped_on_every_side() {
    for (size, width, height) in [(MatrixSize::Dots7x17, 17, 7), (MatrixSize::Dots5x15, 15, 5)] {
        let (bench, mut display) = one_dot(part());
        display.set_matrix_size(size).unwrap();
        display.flush().unwrap();
        let places = || (-20..40).chain([i32::MIN, -256, 256, 257, 65_536, i32::MAX]);
        for (x, y) in places().flat_map(|x| places().map(move |y| (x, y))) {
            let on_screen = (0..width).contains(&x) && (0..height).contains(&y);
            assert_eq!(display.dot(x, y).is_some(), on_screen);
            if !on_screen {
                display.set_dot(x, y, Dot::FULL);
            }
        }
        assert!(display.is_flushed());
        display.set_dot(width - 1, height - 1, Level::L3);
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(2, 1, 7), (width - 1, height - 1, 3)]);
    }
}

#[test]
fn a_mirrored_display_updates_the_mirrored_place() {
    for (size, right, bottom) in [(MatrixSize::Dots7x17, 16, 6), (MatrixSize::Dots5x15, 14, 4)] {
        for (horizontally, vertically, place) in [
            (true, false, (right - 3, 0)),
            (false, true, (3, bottom)),
            (true, true, (right - 3, bottom)),
        ] {
            let (bench, mut display) = one_dot(part());
            display.set_matrix_size(size).unwrap();
            display.set_mirrored_horizontally(horizontally);
            display.set_mirrored_vertically(vertically);
            display.flush().unwrap();
            display.set_dot(2, 1, Dot::OFF);
            display.set_dot(3, 0, Dot::FULL);
            display.flush().unwrap();
            assert_eq!(bench.lit(), [(place.0, place.1, 7)]);
        }
    }
}

#[test]
fn row_and_column_switches() {
    let (bench, mut display) = one_dot(part());
    display.fill(Dot::FULL);
    display.set_row_enabled(1, false).unwrap();
    for column in [0, 7, 8, 16] {
        display.set_column_enabled(column, false).unwrap();
    }
    display.flush().unwrap();
    let picture = "\
        .777777..7777777.\n\
        .................\n\
        .777777..7777777.\n\
        .777777..7777777.\n\
        .777777..7777777.\n\
        .777777..7777777.\n\
        .777777..7777777.";
    assert_eq!(bench.picture(), picture);
}

#[test]
fn a_picture_drawn_as_the_display_goes_dark_never_shows() {
    for darken in [Display::set_standby, Display::set_blanked] {
        let (bench, mut display) = one_dot(part());
        display.fill(Dot::FULL);
        darken(&mut display, true);
        display.flush().unwrap();
        assert_eq!(bench.lit(), []);
        assert_eq!(bench.chip.history().len(), 1);

        display.fill(Dot::OFF);
        display.set_dot(0, 0, Dot::FULL);
        darken(&mut display, false);
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(0, 0, 7)]);
        assert_eq!(bench.chip.history().len(), 2);
    }
}

#[test]
fn duties_plain_outputs_and_ring_tone_sync() {
    let (bench, mut display) = one_dot(part());
    display.set_max_duty(Duty::new(32).unwrap());
    display.set_palette(Level::L7, Duty::new(15).unwrap());
    display.set_led2_on(true);
    display.flush().unwrap();
    assert_eq!(bench.matrix.dot(2, 1).brightness, 0.125);
    assert_eq!(bench.matrix.ledo(), [false, true]);
    display.set_ring_tone_sync(true);
    display.flush().unwrap();
    assert_eq!(bench.lit(), []);
    bench.matrix.set_gpi(PinState::High);
    assert_eq!(bench.lit(), [(2, 1, 7)]);
}

#[test]
fn the_picture_returns_after_a_reset() {
    let (bench, mut display) = one_dot(part());
    display
        .reset(
            &mut bench.chip.reset_pin(PinState::High),
            &mut bench.sim.delay(),
        )
        .unwrap();
    assert_eq!(bench.lit(), []);
    display.flush().unwrap();
    assert_eq!(bench.lit(), [(2, 1, 7)]);
}

#[test]
fn a_cap_of_one_serves_a_chip_without_auto_increment() {
    let bench = MatrixBench::new(part().without_auto_increment());
    let mut display = Lv5230bg::new(
        Capped::new(bench.bus(), NonZeroU8::MIN),
        FrameLayout::PRESUMED,
    );
    display.set_dot(2, 1, Dot::FULL);
    display
        .start_scroll(Scroll::by(1, Direction::Down, STEP))
        .unwrap();
    display.flush().unwrap();
    bench.wait(50);
    assert_eq!(bench.lit(), [(2, 2, 7)]);
}

#[test]
fn it_shares_a_bus_with_an_rgb_chip() {
    let bench = MatrixBench::new(part());
    let neighbour = bench.wires.attach(Part::new(Model::Lv52511mn, 0)).unwrap();
    let mut bus = bench.bus();
    let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
    let mut leds = Lv52511mn::detached(Address::new(0).unwrap());
    display.set_dot(2, 1, Dot::FULL);
    leds.set_duty(Channel::G1, 200);
    leds.flush_on(&mut bus).unwrap();
    display.flush_on(&mut bus).unwrap();
    assert_eq!(bench.lit(), [(2, 1, 7)]);
    assert_eq!(neighbour.duties()[..3], [0, 200, 0]);
}
