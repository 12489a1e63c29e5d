//! What a limit counts: never less than the chips can draw, and no more than it must.

use embedded_hal::i2c::ErrorKind;
use lv52xx::power::{Board, Limited, OutputStage, Supply};
use lv52xx::{Leds, Microamps, Millivolts, Ohms};
use lv52xx_sim::{Fault, Outsct, Protocol};

use crate::greys::*;
use crate::rig::*;

#[test]
fn a_chip_that_fails_to_darken_frees_nothing_when_the_next_chip_is_written() {
    for has_supply in [false, true] {
        let (bench, mut wall) = wall::<3>(500_000);
        let flush = |wall: &mut Limited<_>| match has_supply {
            true => Supply::new(Microamps(FAR_OFF)).flush([wall]).is_ok(),
            false => wall.flush().is_ok(),
        };
        paint(&mut wall, &[200, 2, 0]);
        assert!(flush(&mut wall));
        paint(&mut wall, &[0, 1, 200]);
        bench.sim.fail_call(0, Fault::BEFORE);
        assert!(!flush(&mut wall));
        assert_eq!(greys(&bench)[1..], [1, 0]);
        bench.assert_never_over(500_000);
    }
}

/// The old picture draws 2,250 µA. The new one asks for half of that, but draws the same.
#[test]
fn two_pictures_that_fit_together_only_before_rounding_are_not_shown_together() {
    let (bench, mut wall) = rounding_wall::<2>(4_000);
    for picture in [[0, 1], [1, 0]] {
        paint(&mut wall, &picture);
        wall.flush().unwrap();
        assert_eq!(greys(&bench), picture.map(u16::from));
    }
    bench.assert_never_over(4_000);
}

/// Six LEDs draw 1,688 µA, and eight would draw 2,250.
#[test]
fn each_new_picture_near_the_budget_is_worked_out_exactly() {
    let (bench, mut wall) = rounding_wall::<1>(1_900);
    wall.set_colors([[1; 3]; 6]);
    wall.flush().unwrap();
    assert_eq!(greys(&bench), [1]);
    wall.fill([1; 3]);
    wall.flush().unwrap();
    bench.assert_never_over(1_900);
}

#[test]
fn a_current_that_waits_for_a_second_pass_takes_no_room_meanwhile() {
    let (bench, mut wall) = wall::<3>(900_000);
    let fail_at = |wall: &mut Limited<_>, call| {
        bench.sim.fail_call(call, Fault::BEFORE);
        wall.flush().unwrap_err();
    };
    paint(&mut wall, &[0, 255, 0]);
    set_milliamps(&mut wall, 6);
    wall.flush().unwrap();
    // The second chip may then hold 6 mA or 24, so it gets 6 again before it gets 12.
    set_milliamps(&mut wall, 24);
    fail_at(&mut wall, 1);
    // The third chip fails from here on. It counts as 576 mA, and there is no second pass.
    set_milliamps(&mut wall, 12);
    fail_at(&mut wall, 2);
    assert_eq!(bench.supply_current_ua(), 143_437.5);

    // 144 mA more fit beside the second chip's 143, but would not beside 287.
    paint(&mut wall, &[128, 255, 0]);
    fail_at(&mut wall, 1);
    assert_eq!(greys(&bench), [128, 255, 0]);
}

#[test]
fn what_a_chip_frees_counts_once_although_the_next_chip_is_skipped() {
    let (bench, mut wall) = wall::<5>(460_000);
    paint(&mut wall, &[100, 1, 2, 0, 100]);
    wall.flush().unwrap();
    for (chip, grey) in [(0, 0), (2, 1), (3, 200), (4, 0)] {
        (0..8).for_each(|led| wall.set_led(8 * chip + led, [grey; 3]).unwrap());
    }
    wall.flush().unwrap();
    assert_eq!(greys(&bench), [0, 1, 1, 200, 0]);
    bench.assert_never_over(460_000);
}

#[test]
fn a_picture_that_draws_exactly_the_budget_shows_unchanged() {
    for (budget, shown) in [(2_250, 1), (2_249, 0)] {
        let (bench, mut wall) = rounding_wall::<1>(budget);
        paint(&mut wall, &[1]);
        wall.flush().unwrap();
        assert_eq!(greys(&bench), [shown]);
    }
}

/// The limit rounds both chips down to dark. Without it the second would draw 2,250 µA again.
#[test]
fn what_a_limited_chip_draws_is_not_taken_for_what_it_would_draw_unlimited() {
    let (bench, mut wall) = rounding_wall::<2>(3_000);
    paint(&mut wall, &[1, 1]);
    wall.flush().unwrap();
    wall.set_led(0, [0; 3]).unwrap();
    wall.flush().unwrap();
    bench.assert_never_over(3_000);
}

#[test]
fn a_chip_that_may_hold_anything_still_may_after_an_error() {
    let (bench, mut wall) = wall::<2>(500_000);
    paint(&mut wall, &[200, 0]);
    wall.flush().unwrap();
    // Other code moves the light to the second chip.
    let lit = bench.chips[0].registers();
    bench.chips[0].preload(|_| 0);
    bench.chips[1].preload(|register| lit[..0x1E].get(usize::from(register)).map_or(0, |&it| it));
    wall.invalidate();
    bench
        .sim
        .fail_call(0, Fault::BEFORE.i2c_kind(ErrorKind::Other));
    wall.unlimited_mut().probe().unwrap_err();
    bench.sim.clear_logs();
    wall.flush().unwrap();
    assert_eq!(greys(&bench), [200, 0]);
    bench.assert_never_over(500_000);
}

#[test]
fn after_assume_flushed_what_stays_lit_does_not_blink_while_other_light_moves() {
    let (bench, mut wall) = wall::<2>(500_000);
    paint(&mut wall, &[10, 200]);
    wall.clone().flush().unwrap();
    wall.assume_flushed();
    bench.sim.clear_logs();
    paint(&mut wall, &[200, 0]);
    wall.flush().unwrap();
    assert_eq!(bench.steps(0), [200]);
}

/// White draws 24 A here, which is more than a chip's own tally can hold.
#[test]
fn a_chip_that_switches_many_amperes_is_counted_in_full() {
    let part = part::<Lv52511>(0)
        .outsct(Outsct::High)
        .open_drain_ua(1_000_000);
    let bench = Bench::new(Protocol::I2c, [part]);
    let board = board().with_output_stage(OutputStage::OpenDrain([Microamps(1_000_000); 3]));
    let leds = detached::<Lv52511>(0).attach(I2c::on(&bench));
    let mut leds = Limited::new(leds, board, Microamps(12_000_000));
    leds.fill([255; 3]);
    for _ in 0..2 {
        leds.flush().unwrap();
        assert_eq!(greys(&bench), [127]);
    }
}

/// Blue draws 24 mA and red 12, whatever the current codes are.
#[test]
fn each_colour_counts_with_its_own_resistor() {
    let ohms = [58_000, 58_000, 29_000];
    let bench = Bench::new(
        Protocol::I2c,
        [part::<Lv52511>(0).color_resistors_ohms(ohms)],
    );
    let board = Board::lv52511mn_with_resistors(ohms.map(Ohms), Millivolts(1000)).unwrap();
    let leds = detached::<Lv52511>(0).attach(I2c::on(&bench));
    let mut leds = Limited::new(leds, board, Microamps(96_000));
    for (color, shown) in [([255, 0, 0], [255, 0, 0]), ([0, 0, 255], [0, 0, 127])] {
        leds.fill(color);
        leds.flush().unwrap();
        assert_eq!(bench.levels()[..3], shown);
    }
}
