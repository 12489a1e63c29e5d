//! A power limit through errors and reboots, and what it must leave alone. `programs` tests the
//! kind.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use lv52xx::lv5235v::{self, FadeRate};
use lv52xx::lv52511mn::{Channel, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{Chain, Leds, Microamps, Millivolts, Ohms};
use lv52xx_sim::{Fault, Protocol};

use crate::rig::*;

type Pair = Limited<Chain<I2c, [Lv52511mn; 2]>>;

/// Two chips at 27 kΩ under 300 mA. Full white is about to move from the second to the first.
fn white_about_to_move() -> (Bench, Pair) {
    let parts = [0, 1].map(|straps| part::<Lv52511>(straps).resistor_ohms(27_000));
    let bench = Bench::new(Protocol::I2c, parts);
    let board = Board::new(Ohms(27_000), Millivolts(1000)).unwrap();
    let mut wall = Limited::new(
        Chain::consecutive(I2c::on(&bench)),
        board,
        Microamps(300_000),
    );
    wall.set_currents([Microamps(25_800); 3], Ohms(27_000))
        .unwrap();
    wall.set_colors([[[0; 3]; 8], [[255; 3]; 8]].concat());
    wall.flush().unwrap();
    assert!(bench.supply_current_ua() > 295_000.0);
    wall.set_colors([[[255; 3]; 8], [[0; 3]; 8]].concat());
    (bench, wall)
}

#[test]
fn a_chip_whose_write_failed_does_not_count_as_dark() {
    let data_nack = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data);
    for kind in [ErrorKind::Other, ErrorKind::Bus, data_nack] {
        let (bench, mut wall) = white_about_to_move();
        for _ in 0..2 {
            bench.sim.fail_call(0, Fault::BEFORE.i2c_kind(kind));
            wall.flush().unwrap_err();
        }
        wall.flush().unwrap();
        assert_eq!(bench.levels(), [[124; 24], [0; 24]].concat());
        bench.assert_never_over(300_000);
    }
}

#[test]
fn a_chip_that_answers_again_stops_counting_as_dark() {
    let (bench, mut wall) = white_about_to_move();
    wall.set_colors([[[0; 3]; 8], [[255; 3]; 8]].concat());
    bench.chips[1].power_off();
    wall.unlimited_mut().probe().unwrap_err();
    bench.chips[1].power_cycle();
    // Its picture arrives, although the write reports a failure. Then it fails to darken.
    bench
        .sim
        .fail_call(0, Fault::AFTER.i2c_kind(ErrorKind::Bus));
    wall.flush().unwrap_err();
    wall.set_colors([[[255; 3]; 8], [[0; 3]; 8]].concat());
    bench
        .sim
        .fail_call(0, Fault::BEFORE.i2c_kind(ErrorKind::Bus));
    wall.flush().unwrap_err();
    assert!(bench.supply_current_ua() > 295_000.0);
    bench.assert_never_over(300_000);
}

#[test]
fn after_invalidate_a_chip_may_hold_any_picture() {
    let (bench, mut wall) = white_about_to_move();
    wall.flush().unwrap();
    // Other code has moved the white back.
    let first = bench.chips[0].registers();
    bench.chips[0].preload(|_| 0);
    bench.chips[1].preload(|register| {
        if register < 0x1E {
            first[usize::from(register)]
        } else {
            0
        }
    });
    bench.sim.clear_logs();
    wall.invalidate();
    wall.flush().unwrap();
    assert_eq!(bench.levels(), [[124; 24], [0; 24]].concat());
    bench.assert_never_over(300_000);
}

#[test]
fn a_new_driver_leaves_the_same_picture_alone_if_no_picture_could_break_the_budget() {
    fn check<M: Kind>() {
        let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
        leds.set_duty(M::CHANNELS[0], 1);
        leds.flush().unwrap();
        bench.sim.clear_logs();

        let mut leds = detached::<M>(1).attach(leds.release());
        leds.set_duty(M::CHANNELS[0], 1);
        Limited::new(leds, board(), Microamps(u32::MAX))
            .flush()
            .unwrap();
        assert_eq!(bench.chips[0].history(), []);
    }
    on_every_chip!(check);
}

#[test]
fn an_unknown_chip_is_darkened_exactly_where_its_highest_draw_exceeds_the_budget() {
    // 24 outputs of 24 mA.
    for (budget, steps) in [(576_000, &[][..]), (575_999, &[0, 1])] {
        let (bench, mut leds) = single::<Lv52511, I2c>();
        bench.chips[0].preload(|register| u8::from(register == 0x06));
        bench.sim.clear_logs();
        leds.set_duty(Channel::R1, 1);
        Limited::new(leds, board(), Microamps(budget))
            .flush()
            .unwrap();
        assert_eq!(bench.steps(0), steps);
    }
}

#[test]
fn an_error_does_not_blink_a_steady_picture() {
    let (bench, mut wall) = white_about_to_move();
    wall.flush().unwrap();
    bench.sim.clear_logs();
    bench
        .sim
        .fail_call(0, Fault::BEFORE.i2c_kind(ErrorKind::Other));
    wall.unlimited_mut().probe().unwrap_err();
    wall.flush().unwrap();
    assert_eq!(bench.chips[0].history(), []);
}

#[test]
fn a_fade_in_that_is_repeated_under_a_limit_does_not_start_again() {
    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.set_fade_in_rate(FadeRate::Us500);
    let mut leds = Limited::new(leds, board(), Microamps(380));
    leds.unlimited_mut().fade_in(lv5235v::Channel::R1, 255);
    leds.flush().unwrap();
    bench.sim.advance(core::time::Duration::from_secs(1));
    assert_eq!(bench.levels()[0], 133);

    bench.sim.clear_logs();
    leds.unlimited_mut().fade_in(lv5235v::Channel::R1, 255);
    assert!(leds.is_flushed());
    leds.flush().unwrap();
    assert_eq!(bench.wires.frames(), []);

    // Nor when only the limit has changed its duty.
    leds.set_budget(Microamps(383));
    leds.unlimited_mut().fade_in(lv5235v::Channel::R1, 255);
    leds.flush().unwrap();
    bench.sim.advance(core::time::Duration::from_secs(1));
    assert_eq!(bench.steps(0), [134]);
}

#[test]
fn most_chips_of_a_wall_at_its_limit_get_their_picture_in_one_frame() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (bench, wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 56>(0));
    let mut wall = Limited::new(wall, board(), Microamps(300_000));
    for _ in 0..3 {
        bench.sim.clear_logs();
        wall.set_colors(core::iter::repeat_with(|| [(); 3].map(|()| rng.u8(..))));
        wall.flush().unwrap();
        assert!(wall.is_limiting());
        bench.assert_never_over(300_000);
    }
    // Two passes over every chip would take twice the clocks of one.
    assert!(
        bench.wires.clocks() < 56 * 244 * 3 / 2,
        "{}",
        bench.wires.clocks()
    );
}

#[test]
fn after_an_error_the_earlier_budget_holds_until_a_flush_under_a_lower_one_succeeds() {
    let (bench, mut wall) = white_about_to_move();
    wall.fill([255; 3]);
    wall.set_budget(Microamps(600_000));
    bench.sim.fail_call(0, Fault::BEFORE);
    wall.flush().unwrap_err();
    wall.set_budget(Microamps(300_000));
    wall.flush().unwrap();
    bench.assert_never_over(600_000);
    assert!(bench.supply_current_ua() <= 300_000.0);
}

#[test]
fn after_a_reset_the_earlier_budget_holds_until_a_flush_under_a_lower_one_succeeds() {
    let (bench, mut wall) = white_about_to_move();
    wall.fill([255; 3]);
    wall.set_budget(Microamps(600_000));
    wall.flush().unwrap();
    let mut pin = bench.chips[0].reset_pin(lv52xx_sim::PinState::High);
    let first = &mut wall.unlimited_mut().chips_mut()[0];
    first.reset(&mut pin, &mut bench.sim.delay()).unwrap();
    bench.sim.clear_logs();
    wall.set_budget(Microamps(300_000));
    wall.flush().unwrap();
    bench.assert_never_over(600_000);
    assert!(bench.supply_current_ua() <= 300_000.0);
}
