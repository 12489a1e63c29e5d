//! What a failure does to the animations that play.

use embedded_hal::i2c::ErrorKind;
use lv52xx::Refresh;
use lv52xx::lv5230bg::*;
use lv52xx_sim::{Animation as Played, Fault};

use crate::bench::*;

const SCROLL: Scroll = Scroll::by(6, Direction::Right, STEP);
const OTHER: Fault = Fault::BEFORE.i2c_kind(ErrorKind::Other);

/// Each kind of call that can fail, with a dot set so that a flush has something to send.
fn calls() -> [fn(&mut Display) -> bool; 3] {
    [
        |display| display.refresh(&mut Refresh::new_const::<64>()).is_ok(),
        |display| display.probe().is_ok(),
        |display| {
            display.canvas(Page::Two).set_dot(0, 0, Dot::FULL);
            display.flush().is_ok()
        },
    ]
}

#[test]
fn a_scroll_and_a_fade_in_play_on_through_an_error_of_kind_other() {
    let fade = Fade::new(FadeDirection::In, FAST);
    for (part, call) in both_kinds_of_start_bit()
        .into_iter()
        .flat_map(|it| calls().map(|call| (it, call)))
    {
        let (bench, mut display) = one_dot(part);
        display.start_scroll(SCROLL).unwrap();
        display.start_fade(fade);
        display.flush().unwrap();
        bench.wait(60);
        bench.sim.fail_call(0, OTHER);
        assert!(!call(&mut display));
        display.flush().unwrap();
        assert!(display.is_flushed());
        assert_eq!(
            (display.scroll(), display.fade()),
            (Some(SCROLL), Some(fade))
        );
        bench.wait(300);
        assert_eq!(bench.lit(), [(8, 1, 7)]);
        for played in [Played::Scroll, Played::Fade] {
            assert!(bench.matrix.is_pending(played));
            assert_eq!(bench.matrix.starts(played), 1);
        }
    }
}

#[test]
fn if_that_error_was_a_loss_of_power_the_chip_is_as_after_a_reset() {
    for (direction, lit) in [
        (FadeDirection::In, vec![(2, 1, 7)]),
        (FadeDirection::Out, vec![]),
    ] {
        for call in calls() {
            let (bench, mut display) = one_dot(part());
            display.start_scroll(SCROLL).unwrap();
            display.start_fade(Fade::new(direction, FAST));
            display.flush().unwrap();
            bench.chip.power_cycle();
            bench.sim.fail_call(0, OTHER);
            assert!(!call(&mut display));
            display.flush().unwrap();
            assert_eq!(bench.lit(), lit);

            display.start_scroll(SCROLL).unwrap();
            display.stop_fade();
            display.flush().unwrap();
            bench.wait(300);
            assert_eq!(bench.lit(), [(8, 1, 7)]);
        }
    }
}

#[test]
fn a_missing_acknowledge_settles_a_scroll() {
    for call in calls() {
        let (bench, mut display) = one_dot(part());
        display.start_scroll(SCROLL).unwrap();
        display.flush().unwrap();
        bench.sim.fail_call(0, Fault::BEFORE.i2c_kind(NACK));
        assert!(!call(&mut display));
        display.flush().unwrap();
        assert_eq!(display.scroll(), None);
        assert!(!bench.matrix.is_running(Played::Scroll));
    }
}
