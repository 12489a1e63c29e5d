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

#[cfg(feature = "async")]
mod dropped {
    use lv52xx::bus::I2cBus;
    use lv52xx_sim::I2c;

    use super::*;
    use crate::common::poll_then_drop;

    #[test]
    fn stray_bytes_are_undone_by_a_flush_or_a_round_of_refresh() {
        let hals: [fn(I2c) -> I2c; 2] = [I2c::stay_open_when_dropped, |i2c| {
            i2c.dma_outlives_drop(&[0x9B])
        }];
        for (hal, by_refresh) in hals.into_iter().flat_map(|hal| [(hal, false), (hal, true)]) {
            for polls in 1.. {
                let bench = MatrixBench::new(part());
                let mut bus = I2cBus::new(hal(bench.wires.i2c(400_000)));
                let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
                display.fill(Level::L4);
                display.set_flashing(Some(STEP));
                display.flush_on(&mut bus).unwrap();
                let healthy = bench.chip.registers();

                let mut refresh = Refresh::new_const::<12>();
                if poll_then_drop(display.refresh_on_async(&mut bus, &mut refresh), polls).is_some()
                {
                    break;
                }
                if by_refresh {
                    display
                        .refresh_on(&mut bus, &mut Refresh::new_const::<200>())
                        .unwrap();
                    assert!(display.is_flushed());
                } else {
                    display.flush_on(&mut bus).unwrap();
                }
                assert_eq!(bench.chip.registers(), healthy, "after {polls} polls");
                bench.sim.clear_problems();
            }
        }
    }

    #[test]
    fn a_scroll_plays_on_and_a_fade_is_settled() {
        let (bench, mut display) = one_dot(part());
        display.start_scroll(SCROLL).unwrap();
        display.start_fade(Fade::new(FadeDirection::In, FAST).repeating());
        display.flush().unwrap();
        assert!(poll_then_drop(display.probe_async(), 1).is_none());
        display.flush().unwrap();
        assert_eq!((display.scroll(), display.fade()), (Some(SCROLL), None));
        bench.wait(300);
        assert_eq!(bench.lit(), [(8, 1, 7)]);
        assert_eq!(bench.matrix.starts(Played::Scroll), 1);
    }

    #[test]
    fn a_drop_that_was_healed_is_not_healed_again_after_assume_flushed() {
        let heals: [fn(&mut Display); 2] = [
            |display| display.flush().unwrap(),
            |display| display.refresh(&mut Refresh::new_const::<200>()).unwrap(),
        ];
        for heal in heals {
            let (bench, mut display) = one_dot(part());
            display.fill(Level::L4);
            assert!(poll_then_drop(display.flush_async(), 2).is_none());
            heal(&mut display);
            let fade = Fade::new(FadeDirection::In, FadeRate::MAX);
            display.start_fade(fade);
            display.flush().unwrap();

            display.assume_flushed();
            bench.sim.clear_logs();
            display.flush().unwrap();
            assert_eq!((bench.sent(), display.fade()), (vec![], Some(fade)));
        }
    }

    #[test]
    fn assume_flushed_does_not_hide_a_drop_that_was_not_healed() {
        let (bench, mut display) = one_dot(part());
        display.fill(Level::L4);
        assert!(poll_then_drop(display.flush_async(), 2).is_none());
        display.assume_flushed();
        display.flush().unwrap();
        assert_eq!(bench.lit().len(), 119);
    }

    /// Both buses have then counted one drop.
    #[test]
    fn a_probe_that_is_dropped_on_a_new_bus_is_not_taken_for_a_drop_on_the_last() {
        let (bench, mut display) = one_dot(part());
        assert!(poll_then_drop(display.probe_async(), 1).is_none());
        display.flush().unwrap();

        let mut display = display.detach().1.attach(bench.bus());
        assert!(poll_then_drop(display.probe_async(), 1).is_none());
        bench.chip.preload(|_| 0);
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(2, 1, 7)]);
    }
}
