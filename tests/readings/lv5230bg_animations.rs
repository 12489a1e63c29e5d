//! The LV5230BG's scrolls, fades and interrupt.

use std::time::Duration;

use embedded_hal::digital::InputPin;
use lv52xx::Inverted;
use lv52xx::lv5230bg::{
    Direction, Dot, Duty, Fade, FadeDirection, FadeRate, Interval, Level, Page, PaletteFade,
    Scroll, wait_for_interrupt,
};
use lv52xx_sim::Reading::*;
use lv52xx_sim::{Fault, PinState};

use crate::bench::*;

/// A display that shows one dot, at its top left.
fn with_dot(case: Case, dot: impl Into<Dot>) -> (Bench, Display) {
    let (bench, mut display) = display(case);
    display.set_dot(0, 0, dot);
    display.flush().unwrap();
    (bench, display)
}

/// The column of the only lit dot.
fn column(bench: &Bench) -> usize {
    let [(x, _)] = bench.lit()[..] else {
        panic!("{:?} are lit", bench.lit())
    };
    x
}

/// How long a wait on `pin` takes, in ms; `None` if it lasts over 2 s.
fn wait_on(bench: &Bench, mut pin: impl InputPin) -> Option<u64> {
    let start_ns = bench.sim.now_ns();
    wait_for_interrupt(&mut pin, &mut bench.sim.delay(), Duration::from_secs(2)).ok()?;
    Some((bench.sim.now_ns() - start_ns) / 1_000_000)
}

fn wait(bench: &Bench) -> Option<u64> {
    wait_on(bench, bench.matrix().interrupt_pin())
}

/// At 50 ms a dot.
fn right_by(dots: u8) -> Scroll {
    Scroll::by(dots, Direction::Right, Interval::MIN)
}

fn start(display: &mut Display, scroll: Scroll) {
    display.start_scroll(scroll).unwrap();
    display.flush().unwrap();
}

/// Starts a scroll, waits for its end, and returns the dot's column.
fn scroll(bench: &Bench, display: &mut Display, dots: u8) -> usize {
    start(display, right_by(dots));
    wait(bench).unwrap();
    column(bench)
}

fn fade(display: &mut Display, direction: FadeDirection) {
    display.start_fade(Fade::new(direction, FadeRate::MIN));
    display.flush().unwrap();
}

/// The last write of a scroll's flush arrives, but is reported as failed.
fn start_with_a_false_error(case: Case) -> (Bench, Display) {
    let (rehearsal, mut display) = with_dot(case, Dot::FULL);
    let calls = rehearsal.sim.hal_calls();
    start(&mut display, right_by(3));
    let calls = rehearsal.sim.hal_calls() - calls;

    let (bench, mut display) = with_dot(case, Dot::FULL);
    bench.sim.fail_call(calls - 1, Fault::AFTER);
    display.start_scroll(right_by(3)).unwrap();
    display.flush().unwrap_err();
    bench.wait_ms(200);
    (bench, display)
}

#[test]
fn a_start_that_is_sent_again_after_an_error_fires_twice() {
    let scene = |case| {
        let (bench, mut display) = start_with_a_false_error(case);
        display.flush().unwrap();
        bench.wait_ms(200);
        column(&bench)
    };
    shows(StartBitsClearThemselves, scene, 3, 6);
}

#[test]
fn a_stop_and_a_new_start_after_an_error_scroll_once() {
    let scene = |case| {
        let (bench, mut display) = start_with_a_false_error(case);
        display.stop_scroll();
        start(&mut display, right_by(3));
        bench.wait_ms(400);
        column(&bench)
    };
    avoided(StartBitsClearThemselves, scene, 3);
}

/// Draws page number `nth` of a ticker, which is a dot in that column.
fn draw_page(display: &mut Display, page: Page, nth: i32) {
    let mut canvas = display.canvas(page);
    canvas.fill(Dot::OFF);
    canvas.set_dot(nth, 0, Dot::FULL);
}

/// The manual's ticker. Returns the number of the page that shows at the end of each scroll.
fn ticker_that_stops(case: Case) -> [usize; 4] {
    let (bench, mut display) = with_dot(case, Dot::FULL);
    [1, 2, 3, 4].map(|nth| {
        draw_page(&mut display, Page::Two, nth);
        start(&mut display, right_by(17).over_both_pages());
        wait(&bench).unwrap();
        let shown = column(&bench);
        draw_page(&mut display, Page::One, nth);
        display.stop_scroll();
        display.flush().unwrap();
        shown
    })
}

#[test]
fn a_scroll_that_stays_put_spoils_every_second_page_of_the_ticker() {
    shows(
        StoppedScrollStaysPut,
        ticker_that_stops,
        [1, 2, 3, 4],
        [1, 1, 3, 3],
    );
}

#[test]
fn a_ticker_that_never_stops_and_draws_on_the_pages_in_turn_is_right() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        let mut hidden = Page::Two;
        [1, 2, 3, 4].map(|nth| {
            draw_page(&mut display, hidden, nth);
            hidden = hidden.other();
            start(&mut display, right_by(17).over_both_pages());
            wait(&bench).unwrap();
            column(&bench)
        })
    };
    avoided(StoppedScrollStaysPut, scene, [1, 2, 3, 4]);
}

/// Whether the dot is lit after a fade out, its stop, and `then`.
fn lit_after_stop(case: Case, of_palette: bool, then: impl FnOnce(&Bench, &mut Display)) -> bool {
    let (bench, mut display) = with_dot(case, Dot::FULL);
    if of_palette {
        fade_level_out(&mut display, Level::L7);
    } else {
        fade(&mut display, FadeDirection::Out);
    }
    wait(&bench).unwrap();
    display.stop_fade();
    display.stop_palette_fade();
    display.flush().unwrap();
    then(&bench, &mut display);
    bench.r1() == 256
}

#[test]
fn a_stopped_fade_out_stays_dark() {
    for of_palette in [false, true] {
        let scene = |case| lit_after_stop(case, of_palette, |_, _| {});
        shows(StoppedFadeKeepsItsLevel, scene, true, false);
    }
}

#[test]
fn a_reset_undoes_a_stopped_fade() {
    let reset = |bench: &Bench, display: &mut Display| {
        let mut pin = bench.chip.reset_pin(PinState::High);
        display.reset(&mut pin, &mut bench.sim.delay()).unwrap();
        display.flush().unwrap();
    };
    for of_palette in [false, true] {
        avoided(
            StoppedFadeKeepsItsLevel,
            |case| lit_after_stop(case, of_palette, reset),
            true,
        );
    }
}

#[cfg(feature = "async")]
mod after_a_dropped_future {
    use super::*;

    /// Two dots into a scroll by ten, a flush is dropped and then made good.
    fn drop_a_flush(case: Case) -> (Bench, Display) {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        start(&mut display, right_by(10));
        bench.wait_ms(110);
        display.set_led1_on(true);
        assert!(embassy_futures::poll_once(display.flush_async()).is_pending());
        display.flush().unwrap();
        (bench, display)
    }

    #[test]
    fn a_scroll_halts_and_raises_no_interrupt() {
        let scene = |case| {
            let (bench, _) = drop_a_flush(case);
            (wait(&bench).is_some(), column(&bench))
        };
        shows(ClearedStartBitHaltsScroll, scene, (true, 10), (false, 2));
    }

    #[test]
    fn a_stop_and_a_new_start_reach_the_end() {
        let scene = |case| {
            let (bench, mut display) = drop_a_flush(case);
            display.stop_scroll();
            scroll(&bench, &mut display, 10)
        };
        avoided(ClearedStartBitHaltsScroll, scene, 10);
    }
}

/// How many dots a continuous scroll moves in 2 s, and whether it raises INTO.
fn scroll_on(case: Case, restarts: bool) -> (usize, bool) {
    let (bench, mut display) = with_dot(case, Dot::FULL);
    let continuous = Scroll::continuous(Direction::Right, Interval::MIN);
    let mut into = bench.matrix().interrupt_pin();
    let (mut at, mut moves, mut was_raised) = (0, 0, false);
    start(&mut display, continuous);
    for _ in 0..40 {
        bench.wait_ms(50);
        moves += usize::from(std::mem::replace(&mut at, column(&bench)) != at);
        if into.is_high().unwrap() {
            was_raised = true;
            if restarts {
                start(&mut display, continuous);
            }
        }
    }
    (moves, was_raised)
}

/// Here the drivers assume the reading, and the default chip is the one that proves them wrong.
#[test]
fn a_continuous_scroll_ends_after_one_page() {
    shows(
        ZeroCountScrollsForever,
        |case| scroll_on(case, false),
        (17, true),
        (40, false),
    );
}

#[test]
fn a_scroll_that_is_started_at_each_interrupt_is_continuous() {
    avoided(ZeroCountScrollsForever, |case| scroll_on(case, true).0, 40);
}

#[test]
fn a_second_scroll_jumps_back() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        [5, 2].map(|dots| scroll(&bench, &mut display, dots))
    };
    shows(ScrollStartsFromOrigin, scene, [5, 7], [5, 2]);
}

#[test]
fn a_stopped_and_redrawn_picture_scrolls_on() {
    avoided(ScrollStartsFromOrigin, ticker_that_stops, [1, 2, 3, 4]);
}

#[test]
fn with_an_active_low_into_a_wait_ends_at_once() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        start(&mut display, right_by(4));
        (wait(&bench), column(&bench))
    };
    shows(IntoIsActiveLow, scene, (Some(200), 4), (Some(0), 0));
}

#[test]
fn an_inverted_into_waits_for_the_end() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        start(&mut display, right_by(4));
        (
            wait_on(&bench, Inverted(bench.matrix().interrupt_pin())),
            column(&bench),
        )
    };
    mended(IntoIsActiveLow, scene, (Some(200), 4));
}

#[cfg(feature = "async")]
#[test]
fn an_inverted_into_waits_for_the_end_in_async() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        start(&mut display, right_by(4));
        let mut pin = Inverted(bench.matrix().interrupt_pin());
        embassy_futures::block_on(lv52xx::lv5230bg::wait_for_interrupt_async(&mut pin)).unwrap();
        column(&bench)
    };
    mended(IntoIsActiveLow, scene, 4);
}

#[test]
fn the_picture_returns_after_a_fade_out() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        fade(&mut display, FadeDirection::Out);
        wait(&bench).unwrap();
        bench.r1()
    };
    shows(PictureReturnsAfterFadeOut, scene, 0, 256);
}

#[test]
fn blanked_at_the_interrupt_it_returns_for_under_half_a_millisecond() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Dot::FULL);
        fade(&mut display, FadeDirection::Out);
        let end_ns = bench.sim.now_ns() + 64 * 2_000_000;
        wait(&bench).unwrap();
        display.set_blanked(true);
        display.flush().unwrap();
        (bench.r1(), bench.sim.now_ns() < end_ns + 500_000)
    };
    avoided(PictureReturnsAfterFadeOut, scene, (0, true));
}

/// At 2 ms a step.
fn fade_level_out(display: &mut Display, level: Level) {
    display.start_palette_fade(PaletteFade::new(level, FadeDirection::Out, FadeRate::MIN));
    display.flush().unwrap();
}

#[test]
fn a_dim_level_finishes_early() {
    let scene = |case| {
        [Level::L3, Level::L7].map(|level| {
            let (bench, mut display) = with_dot(case, level);
            bench.ramp(|| fade_level_out(&mut display, level))
        })
    };
    shows(
        PaletteFadeStepsByDuty,
        scene,
        [(128, 0); 2],
        [(20, 0), (128, 0)],
    );
}

#[test]
fn a_wait_on_into_ends_with_the_palette_fade() {
    let scene = |case| {
        let (bench, mut display) = with_dot(case, Level::L3);
        fade_level_out(&mut display, Level::L3);
        wait(&bench).unwrap();
        let dark_ns = bench.chip.history().last().unwrap().time_ns;
        (bench.r1(), bench.sim.now_ns() < dark_ns + 500_000)
    };
    avoided(PaletteFadeStepsByDuty, scene, (0, true));
}

fn faded_level_after_power_loss(case: Case, duty: Duty) -> u16 {
    let (bench, mut display) = with_dot(case, Level::L7);
    fade_level_out(&mut display, Level::L7);
    wait(&bench).unwrap();
    display.set_palette(Level::L7, duty);
    bench.chip.power_cycle();
    display.invalidate();
    display.flush().unwrap();
    bench.r1()
}

/// Here the drivers assume the reading, and the default chip is the one that proves them wrong.
#[test]
fn a_level_that_was_faded_out_lights_again_after_a_power_loss() {
    let scene = |case| faded_level_after_power_loss(case, Duty::MAX);
    shows(PaletteFadeInWaitsDark, scene, 256, 0);
}

#[test]
fn a_level_with_a_duty_of_0_stays_dark() {
    avoided(
        PaletteFadeInWaitsDark,
        |case| faded_level_after_power_loss(case, Duty::MIN),
        0,
    );
}
