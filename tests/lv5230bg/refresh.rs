//! Healing a chip that lost its state unnoticed.

use lv52xx::Refresh;
use lv52xx::lv5230bg::*;
use lv52xx_sim::Animation as Played;

use crate::bench::*;

fn start_everything(display: &mut Display) {
    display.set_dot(2, 1, Dot::FULL);
    display.set_dot(5, 5, Dot::new(Level::L3).flashing());
    display.canvas(Page::Two).set_dot(9, 3, Level::L5);
    display.set_flashing(Some(STEP));
    display.set_auto_page(Interval::from_millis(150).ok());
    display
        .start_scroll(Scroll::by(6, Direction::Right, STEP))
        .unwrap();
    display.start_fade(Fade::new(
        FadeDirection::In,
        FadeRate::from_millis(4).unwrap(),
    ));
    display.start_palette_fade(PaletteFade::new(Level::L5, FadeDirection::Out, FAST));
    display.flush().unwrap();
}

#[test]
fn a_healthy_chip_shows_nothing_of_it_even_in_mid_animation() {
    for part in both_kinds_of_start_bit() {
        let [refreshed, left_alone] = [true, false].map(|refreshing| {
            let bench = MatrixBench::new(part);
            let mut display = bench.driver();
            let mut refresh = Refresh::new(40).unwrap();
            start_everything(&mut display);
            display.fill(Dot::FULL);
            display.stop_fade();
            for millis in (20..400).step_by(20) {
                if refreshing {
                    display.refresh(&mut refresh).unwrap();
                }
                bench.sim.advance(std::time::Duration::from_nanos(
                    millis * 1_000_000 - bench.sim.now_ns(),
                ));
            }
            let written = |register| {
                bench
                    .chip
                    .writes()
                    .iter()
                    .filter(|it| it.register == register)
                    .count()
            };
            (bench.chip.history(), [0x04, 0x05, 0x06, 0x0B].map(written))
        });
        assert_eq!(refreshed, left_alone);
    }
}

#[test]
fn a_power_cycled_chip_is_healed_within_the_stated_calls() {
    let mut rng = fastrand::Rng::with_seed(6);
    for (layout, budget) in layouts()
        .into_iter()
        .zip([3, 4, 9, 11, 16, 64, 150, u16::MAX])
    {
        let bench = MatrixBench::new(part_with(layout));
        let mut display = Lv5230bg::new(bench.bus(), layout);
        display.fill(Level::L6);
        display.canvas(Page::Two).fill(Dot::FULL);
        display.set_led1_on(true);
        display.set_column_enabled(3, false).unwrap();
        display.flush().unwrap();
        let healthy = bench.chip.registers();

        let mut refresh = Refresh::new(budget).unwrap();
        let calls = display.refresh_calls(&refresh);
        for _ in 0..rng.usize(..calls) {
            display.refresh(&mut refresh).unwrap();
        }
        bench.chip.power_cycle();
        for _ in 0..calls {
            bench.sim.clear_logs();
            display.refresh(&mut refresh).unwrap();
            let bytes: usize = bench
                .wires
                .frames()
                .iter()
                .map(|frame| frame.bytes.len())
                .sum();
            assert!((3..=usize::from(budget)).contains(&bytes));
            assert!(bench.sent().iter().all(|frame| frame.len() > 1));
        }
        assert_eq!(bench.chip.registers(), healthy);
    }
}

#[test]
fn a_chip_that_lost_power_in_a_fade_in_comes_back_lit_and_can_be_started_again() {
    let bench = MatrixBench::new(part());
    let mut display = bench.driver();
    let mut refresh = Refresh::new(32).unwrap();
    start_everything(&mut display);
    bench.chip.power_cycle();
    for _ in 0..display.refresh_calls(&refresh) {
        display.refresh(&mut refresh).unwrap();
    }
    assert_eq!(bench.lit(), [(2, 1, 7), (5, 5, 3)]);
    assert_eq!(bench.matrix.starts(Played::Fade), 1);
    start_everything(&mut display);
    for played in [Played::Scroll, Played::Fade, Played::PaletteFade] {
        assert!(bench.matrix.is_running(played));
    }
}

#[test]
fn a_chip_that_did_not_answer_gets_everything_from_the_next_flush() {
    for noticed_by_flush in [false, true] {
        let (bench, mut display) = one_dot(part());
        bench.chip.power_off();
        display.set_dot(9, 3, Dot::FULL);
        if noticed_by_flush {
            display.flush().unwrap_err();
        } else {
            display.refresh(&mut Refresh::new(64).unwrap()).unwrap_err();
        }
        assert_eq!(bench.sent().len(), 1);
        bench.chip.power_cycle();
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(2, 1, 7), (9, 3, 7)]);
    }
}

#[cfg(feature = "async")]
#[test]
fn an_async_refresh_heals_too() {
    let (bench, mut display) = one_dot(part());
    let mut refresh = Refresh::new(64).unwrap();
    bench.chip.power_cycle();
    for _ in 0..display.refresh_calls(&refresh) {
        embassy_futures::block_on(display.refresh_async(&mut refresh)).unwrap();
    }
    assert_eq!(bench.lit(), [(2, 1, 7)]);
}

/// `heal` probes, and then refreshes once.
fn heals_on_a_borrowed_bus(heal: fn(&mut Lv5230bg, &MatrixBench, &mut Refresh) -> bool) {
    let (bench, display) = one_dot(part());
    let (mut display, mut refresh) = (display.detach().1, Refresh::new(200).unwrap());
    bench.chip.power_cycle();
    assert!(heal(&mut display, &bench, &mut refresh));
    assert_eq!(
        (bench.sent().remove(0), bench.lit()),
        (vec![0], vec![(2, 1, 7)])
    );
    bench.chip.power_off();
    assert!(!heal(&mut display, &bench, &mut refresh) && !display.is_flushed());
}

#[test]
fn a_detached_driver_probes_and_refreshes() {
    heals_on_a_borrowed_bus(|display, bench, refresh| {
        let mut bus = bench.bus();
        display.probe_on(&mut bus).is_ok() && display.refresh_on(&mut bus, refresh).is_ok()
    });
    #[cfg(feature = "async")]
    heals_on_a_borrowed_bus(|display, bench, refresh| {
        let mut bus = bench.bus();
        embassy_futures::block_on(async {
            display.probe_on_async(&mut bus).await.is_ok()
                && display.refresh_on_async(&mut bus, refresh).await.is_ok()
        })
    });
}
