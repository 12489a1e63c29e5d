//! Scrolls, fades and their interrupts, over the simulator's time.

use std::time::Duration;

use embedded_hal::digital::PinState;
use lv52xx::lv5230bg::*;
use lv52xx_sim::{Animation as Played, Fault};

use crate::bench::*;

const FADE_IN: Fade = Fade::new(FadeDirection::In, FAST);
const FADE_OUT: Fade = Fade::new(FadeDirection::Out, FAST);
const THREE_RIGHT: Scroll = Scroll::by(3, Direction::Right, STEP);

/// Waits for INTO, and returns how many whole milliseconds that took.
fn finish(bench: &MatrixBench) -> u64 {
    let began = bench.sim.now_ns();
    let (mut pin, mut delay) = (bench.matrix.interrupt_pin(), bench.sim.delay());
    wait_for_interrupt(&mut pin, &mut delay, Duration::from_secs(5)).unwrap();
    (bench.sim.now_ns() - began + 500_000) / 1_000_000
}

fn brightness(bench: &MatrixBench) -> f64 {
    bench.matrix.dot(2, 1).brightness
}

#[test]
fn a_scroll_in_each_direction() {
    use Direction::*;
    for (direction, x, y) in [(Right, 5, 1), (Left, 16, 1), (Up, 2, 5), (Down, 2, 4)] {
        let (bench, mut display) = one_dot(part());
        display
            .start_scroll(Scroll::by(3, direction, STEP))
            .unwrap();
        display.flush().unwrap();
        assert_eq!(finish(&bench), 150);
        assert_eq!(bench.lit(), [(x, y, 7)]);
        display.stop_scroll();
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(2, 1, 7)]);
    }
}

#[test]
fn the_other_page_scrolls_in() {
    let (bench, mut display) = one_dot(part());
    display.canvas(Page::Two).set_dot(0, 4, Level::L3);
    display
        .start_scroll(Scroll::by(2, Direction::Left, STEP).over_both_pages())
        .unwrap();
    display.flush().unwrap();
    finish(&bench);
    assert_eq!(bench.lit(), [(0, 1, 7), (15, 4, 3)]);
}

#[test]
fn a_second_scroll_goes_on_unless_the_first_is_stopped() {
    for part in both_kinds_of_start_bit() {
        let (bench, mut display) = one_dot(part);
        for (stop, x) in [(false, 5), (false, 8), (true, 5)] {
            if stop {
                display.stop_scroll();
            }
            display.start_scroll(THREE_RIGHT).unwrap();
            display.flush().unwrap();
            assert_eq!(finish(&bench), 150);
            assert_eq!(bench.lit(), [(x, 1, 7)]);
        }
    }
}

#[test]
fn a_new_driver_does_not_scroll_on_from_where_the_last_one_stopped() {
    let bench = MatrixBench::new(part());
    for _ in 0..2 {
        let mut display = bench.driver();
        display.set_dot(2, 1, Dot::FULL);
        display.start_scroll(THREE_RIGHT).unwrap();
        display.flush().unwrap();
        assert_eq!(finish(&bench), 150);
        assert_eq!(bench.lit(), [(5, 1, 7)]);
    }
}

#[test]
fn restarting_at_each_interrupt_is_continuous_under_both_readings() {
    for (part, starts) in [(part().endless_scroll(), 1), (part(), 3)] {
        let (bench, mut display) = one_dot(part);
        for step in 0..40 {
            if step == 0 || bench.matrix.is_pending(Played::Scroll) {
                display
                    .start_scroll(Scroll::continuous(Direction::Right, STEP))
                    .unwrap();
                display.flush().unwrap();
            }
            assert_eq!(bench.lit(), [((2 + step) % 17, 1, 7)]);
            bench.wait(50);
        }
        assert_eq!(bench.matrix.starts(Played::Scroll), starts);
    }
}

#[test]
fn a_fade_in_never_shows_its_picture_first() {
    for part in both_kinds_of_start_bit() {
        for before in [None, Some(FADE_IN), Some(FADE_OUT)] {
            let (bench, mut display) = one_dot(part);
            if let Some(fade) = before {
                display.start_fade(fade);
                display.flush().unwrap();
                finish(&bench);
                bench.sim.clear_logs();
            }
            display.fill(Dot::FULL);
            display.start_fade(FADE_IN);
            display.flush().unwrap();
            assert!(
                bench
                    .chip
                    .history()
                    .iter()
                    .all(|change| change.to.brightness == 0.0)
            );
            assert_eq!(finish(&bench), 128);
            assert_eq!((bench.lit().len(), brightness(&bench)), (119, 1.0));
        }
    }
}

#[test]
fn a_fade_in_hides_its_picture_from_a_repeating_fade_and_from_one_before_a_reboot() {
    for (earlier, reboot) in [(FADE_OUT.repeating(), false), (FADE_IN, true)] {
        let (bench, mut display) = one_dot(part());
        display.start_fade(earlier);
        display.flush().unwrap();
        bench.wait(200);
        if reboot {
            display = bench.driver();
        }
        bench.sim.clear_logs();
        display.set_dot(0, 0, Dot::FULL);
        display.start_fade(FADE_IN);
        display.flush().unwrap();
        assert!(bench.chip.history().iter().all(|change| change.index != 0));
        finish(&bench);
        assert_eq!(bench.lit()[0], (0, 0, 7));
    }
}

#[test]
fn an_interrupt_from_before_a_reboot_does_not_end_the_first_wait() {
    let (bench, mut display) = one_dot(part());
    display.start_fade(FADE_IN);
    display.flush().unwrap();
    bench.wait(200);

    let mut display = bench.driver();
    display.start_scroll(THREE_RIGHT).unwrap();
    display.flush().unwrap();
    assert_eq!(finish(&bench), 150);
}

#[test]
fn a_settled_palette_fade_out_is_dark_only_if_the_guess_holds() {
    for (part, lit) in [(part().dark_before_palette_fade_in(), 0.0), (part(), 1.0)] {
        let (bench, mut display) = one_dot(part);
        display.start_palette_fade(PaletteFade::new(Level::L7, FadeDirection::Out, FAST));
        display.flush().unwrap();
        finish(&bench);
        bench.chip.power_cycle();
        display.invalidate();
        display.flush().unwrap();
        assert_eq!(brightness(&bench), lit);
    }
}

#[test]
fn a_fade_out_holds_and_a_repeating_fade_goes_on_until_stopped() {
    let (bench, mut display) = one_dot(part());
    display.start_fade(FADE_OUT);
    display.flush().unwrap();
    assert_eq!(finish(&bench), 128);
    assert_eq!(bench.lit(), []);
    display.start_fade(FADE_IN.repeating());
    display.flush().unwrap();
    for expected in [0.5, 1.0, 0.5, 0.0, 0.5] {
        bench.wait(64);
        assert_eq!(brightness(&bench), expected);
    }
    display.stop_fade();
    display.flush().unwrap();
    assert_eq!(brightness(&bench), 1.0);
}

#[test]
fn a_palette_fade_touches_one_level_and_works_twice() {
    for part in both_kinds_of_start_bit() {
        let (bench, mut display) = one_dot(part);
        display.set_dot(0, 0, Level::L4);
        for _ in 0..2 {
            let rate = FadeRate::from_millis(4).unwrap();
            display.start_palette_fade(PaletteFade::new(Level::L7, FadeDirection::Out, rate));
            display.flush().unwrap();
            assert_eq!(finish(&bench), 256);
            assert_eq!(bench.lit(), [(0, 0, 4)]);
        }
    }
}

#[test]
fn flashing_and_page_switching() {
    let (bench, mut display) = one_dot(part());
    display.set_dot(2, 1, Dot::new(Level::L2).flashing());
    display.canvas(Page::Two).set_dot(9, 3, Dot::FULL);
    display.set_flashing(Some(STEP));
    display.set_flash_mode(FlashMode::Inversion);
    display.set_auto_page(Interval::from_millis(100).ok());
    display.flush().unwrap();
    for expected in [(2, 1, 2), (2, 1, 5), (9, 3, 7), (9, 3, 7), (2, 1, 2)] {
        assert_eq!(bench.lit(), [expected]);
        bench.wait(50);
    }
}

#[test]
fn each_interrupt_is_cleared_alone_and_once() {
    let (bench, mut display) = one_dot(part());
    display.start_scroll(THREE_RIGHT).unwrap();
    display.start_fade(FADE_IN);
    display.start_palette_fade(PaletteFade::new(Level::L1, FadeDirection::In, FAST));
    display.flush().unwrap();
    bench.wait(200);
    let played = [Played::Scroll, Played::Fade, Played::PaletteFade];
    for (nth, animation) in Animation::ALL.into_iter().enumerate() {
        display.clear_interrupt(animation);
        display.flush().unwrap();
        assert_eq!(
            played.map(|it| bench.matrix.is_pending(it)),
            [0, 1, 2].map(|it| it > nth)
        );
    }
    display.invalidate();
    display.flush().unwrap();
    // One clear came with the first flush, and one with the start.
    assert_eq!(
        played.map(|it| (bench.matrix.starts(it), bench.matrix.clears(it))),
        [(1, 3); 3]
    );
}

#[test]
fn after_a_reset_a_fade_is_at_its_end() {
    for (fade, lit) in [(FADE_IN, 1.0), (FADE_OUT, 0.0), (FADE_OUT.repeating(), 1.0)] {
        let (bench, mut display) = one_dot(part());
        display.start_fade(fade);
        display.flush().unwrap();
        display
            .reset(
                &mut bench.chip.reset_pin(PinState::High),
                &mut bench.sim.delay(),
            )
            .unwrap();
        bench.sim.clear_logs();
        display.flush().unwrap();
        assert_eq!((brightness(&bench), display.fade()), (lit, None));
        assert!(
            bench
                .chip
                .history()
                .iter()
                .all(|change| change.to.brightness == lit)
        );
        assert_eq!(bench.matrix.starts(Played::Fade), 1);
    }
}

#[test]
fn a_start_survives_the_failure_of_any_write() {
    // The three writes arm the fade, clear its interrupt and start it.
    let bus_error = |fault: Fault| fault.i2c_kind(embedded_hal::i2c::ErrorKind::Bus);
    for (call, fault, starts) in [
        (0, bus_error(Fault::AFTER), [1, 1]),
        (1, bus_error(Fault::BEFORE), [1, 1]),
        (2, Fault::BEFORE.i2c_kind(NACK), [1, 1]),
        (2, bus_error(Fault::BEFORE), [1, 1]),
        // It arrived, which only a start bit that stays set can remember.
        (2, bus_error(Fault::AFTER), [1, 2]),
    ] {
        for (part, starts) in [part(), part().self_clearing_go()].into_iter().zip(starts) {
            let (bench, mut display) = one_dot(part);
            display.start_fade(FADE_IN);
            bench.sim.fail_call(call, fault);
            display.flush().unwrap_err();
            assert_eq!(
                (display.fade(), display.is_flushed()),
                (Some(FADE_IN), false)
            );
            display.flush().unwrap();
            assert!(display.is_flushed());
            bench.wait(128);
            assert_eq!(
                (bench.matrix.starts(Played::Fade), brightness(&bench)),
                (starts, 1.0)
            );
            assert!(bench.matrix.is_pending(Played::Fade));
        }
    }
}

fn fade_in_with_its_start_in_doubt() -> (MatrixBench, Display) {
    let (bench, mut display) = one_dot(part());
    display.start_fade(FADE_IN);
    bench
        .sim
        .fail_call(2, Fault::BEFORE.i2c_kind(embedded_hal::i2c::ErrorKind::Bus));
    display.flush().unwrap_err();
    (bench, display)
}

#[test]
fn a_start_in_doubt_can_be_taken_back() {
    for invalidate in [false, true] {
        let (bench, mut display) = fade_in_with_its_start_in_doubt();
        display.stop_fade();
        if invalidate {
            display.invalidate();
        }
        display.flush().unwrap();
        assert!(display.is_flushed());
        assert_eq!(
            (bench.matrix.starts(Played::Fade), brightness(&bench)),
            (0, 1.0)
        );
    }
}

#[test]
fn a_start_in_doubt_that_is_asked_for_again_outlives_an_invalidate() {
    let (bench, mut display) = fade_in_with_its_start_in_doubt();
    display.start_fade(FADE_IN);
    display.invalidate();
    display.flush().unwrap();
    assert_eq!(finish(&bench), 128);
}

#[test]
fn stopping_or_rewinding_the_scroll_leaves_the_fades_playing() {
    let palette_fade = PaletteFade::new(Level::L1, FadeDirection::In, FAST);
    for rewind in [false, true] {
        let (bench, mut display) = one_dot(part());
        display.start_scroll(THREE_RIGHT).unwrap();
        display.start_fade(FADE_IN);
        display.start_palette_fade(palette_fade);
        display.flush().unwrap();
        display.stop_scroll();
        if rewind {
            display.start_scroll(THREE_RIGHT).unwrap();
        }
        display.flush().unwrap();
        assert!(display.is_flushed());
        assert_eq!(
            (display.fade(), display.palette_fade()),
            (Some(FADE_IN), Some(palette_fade))
        );
        assert_eq!(
            [Played::Scroll, Played::Fade, Played::PaletteFade]
                .map(|it| bench.matrix.is_running(it)),
            [rewind, true, true]
        );
    }
}

#[test]
fn a_wait_ends_at_its_timeout_or_a_pin_fault() {
    let bench = MatrixBench::new(part());
    let (mut pin, mut delay) = (bench.matrix.interrupt_pin(), bench.sim.delay());
    for nanos in [0, 1, 1_000_000_000, 1_000_300_007] {
        let began = bench.sim.now_ns();
        let outcome = wait_for_interrupt(&mut pin, &mut delay, Duration::from_nanos(nanos));
        assert_eq!(outcome, Err(WaitError::TimedOut));
        // Reading the pin takes time too.
        let waited = bench.sim.now_ns() - began;
        assert!(
            (nanos..=nanos + nanos / 100 + 2_000).contains(&waited),
            "{waited} ns"
        );
    }
    bench.sim.fail_call(2, Fault::BEFORE);
    let outcome = wait_for_interrupt(&mut pin, &mut delay, Duration::MAX);
    assert!(matches!(outcome, Err(WaitError::Pin(_))));
}

#[test]
fn a_failed_wait_names_its_cause() {
    assert_eq!(
        WaitError::Pin("open").to_string(),
        "INTO pin error: \"open\""
    );
    assert_eq!(
        WaitError::<()>::TimedOut.to_string(),
        "INTO did not rise in time: check that an animation that ends was started and flushed"
    );
}

#[cfg(feature = "async")]
#[test]
fn an_async_wait_ends_with_the_scroll() {
    let (bench, mut display) = one_dot(part());
    display.start_scroll(THREE_RIGHT).unwrap();
    embassy_futures::block_on(async {
        display.flush_async().await.unwrap();
        wait_for_interrupt_async(&mut bench.matrix.interrupt_pin())
            .await
            .unwrap();
    });
    assert_eq!(bench.lit(), [(5, 1, 7)]);
}
