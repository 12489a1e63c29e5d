//! What a supply remembers of each bus from one pass to the next.

use embedded_hal::i2c::ErrorKind;
use lv52xx::power::{Limited, Supply};
use lv52xx::{Leds, Microamps};
use lv52xx_sim::{Fault, Sim};

use crate::greys::*;
use crate::rig::*;

/// It has room for one chip at grey 200, and not for two.
const SUPPLY: Supply = Supply::new(Microamps(500_000));

/// The first chip is dim, so the retry frees next to nothing, although it might have been full on.
#[test]
fn the_retry_of_a_failed_write_frees_only_what_the_chip_drew() {
    for kind in [ErrorKind::Bus, ErrorKind::Other] {
        let (bench, mut wall) = wall::<4>(FAR_OFF);
        let mut supply = SUPPLY;
        paint(&mut wall, &[2, 2, 0, 200]);
        supply.flush([&mut wall]).unwrap();
        paint(&mut wall, &[1, 2, 0, 200]);
        bench.sim.fail_call(0, Fault::BEFORE.i2c_kind(kind));
        supply.flush([&mut wall]).unwrap_err();

        paint(&mut wall, &[1, 1, 200, 0]);
        supply.flush([&mut wall]).unwrap();
        assert_eq!(greys(&bench), [1, 1, 200, 0]);
        bench.assert_never_over(500_000);
    }
}

#[test]
fn light_that_went_round_the_supply_is_counted() {
    let ways_round: [fn(&mut Limited<Row<2>>); 3] = [
        |wall| wall.flush().unwrap(),
        |wall| wall.unlimited_mut().flush().unwrap(),
        |wall| {
            wall.clone().flush().unwrap();
            wall.assume_flushed();
        },
    ];
    for go_round in ways_round {
        let ((bench, mut wall), mut supply) = (wall::<2>(FAR_OFF), SUPPLY);
        supply.flush([&mut wall]).unwrap();
        paint(&mut wall, &[0, 200]);
        go_round(&mut wall);
        paint(&mut wall, &[200, 0]);
        supply.flush([&mut wall]).unwrap();
        assert_eq!(greys(&bench), [200, 0]);
        bench.assert_never_over(500_000);
    }
}

#[test]
fn a_picture_that_a_dimmer_rounds_up_past_the_supply_does_not_show() {
    let (bench, mut wall) = rounding_wall::<1>(FAR_OFF);
    paint(&mut wall, &[1]);
    Supply::new(Microamps(2_000)).flush([&mut wall]).unwrap();
    bench.assert_never_over(2_000);
}

#[test]
fn a_write_that_fails_may_have_lit_its_chip_or_left_it_lit() {
    let (sim, mut supply) = (Sim::new(), SUPPLY);
    let (first, mut left) = wall_on::<I2c, 2>(&sim, FAR_OFF);
    let (second, mut right) = wall_on::<I2c, 2>(&sim, FAR_OFF);
    supply.flush([&mut left, &mut right]).unwrap();
    paint(&mut left, &[0, 200]);
    sim.fail_call(0, Fault::AFTER);
    supply.flush([&mut left, &mut right]).unwrap_err();

    paint(&mut left, &[0, 0]);
    paint(&mut right, &[200, 0]);
    sim.fail_call(0, Fault::BEFORE);
    supply.flush([&mut left, &mut right]).unwrap_err();
    assert_eq!([greys(&first), greys(&second)], [[0, 200], [0, 0]]);
}

#[test]
fn what_a_bus_freed_before_it_failed_goes_to_another() {
    let (sim, mut supply) = (Sim::new(), SUPPLY);
    let (first, mut left) = wall_on::<ThreeWireOnSpi, 2>(&sim, FAR_OFF);
    let (second, mut right) = wall_on::<I2c, 2>(&sim, FAR_OFF);
    paint(&mut left, &[200, 1]);
    supply.flush((&mut left, &mut right)).unwrap();

    // The second chip takes two frames, and a frame takes four HAL calls. The last frame fails.
    paint(&mut left, &[0]);
    left.set_led(8, [0; 3]).unwrap();
    left.set_led(15, [0; 3]).unwrap();
    paint(&mut right, &[200]);
    sim.fail_call(2 * 4, Fault::BEFORE);
    supply.flush((&mut left, &mut right)).unwrap_err();
    assert_eq!([greys(&first), greys(&second)], [[0, 0], [200, 0]]);
}

#[test]
fn a_bus_whose_pass_ended_early_sits_out_the_second_round() {
    let (sim, mut supply) = (Sim::new(), SUPPLY);
    let (first, mut left) = wall_on::<I2c, 1>(&sim, FAR_OFF);
    let (_second, mut right) = wall_on::<I2c, 1>(&sim, FAR_OFF);
    left.set_led(0, [9; 3]).unwrap();
    paint(&mut right, &[200]);
    supply.flush([&mut left, &mut right]).unwrap();

    // Its first LED is to darken in the first round, and the others to light in the second.
    paint(&mut left, &[200]);
    left.set_led(0, [0; 3]).unwrap();
    paint(&mut right, &[0]);
    sim.clear_logs();
    sim.fail_call(0, Fault::BEFORE);
    supply.flush([&mut left, &mut right]).unwrap_err();
    assert_eq!(first.wires.frames(), []);
}

/// Two failed chips count as 1,152 mA, so the second round has no headroom at all.
#[test]
fn the_second_round_repeats_a_failed_write_as_it_was() {
    let (bench, mut wall) = wall::<3>(FAR_OFF);
    let mut supply = Supply::new(Microamps(1_100_000));
    paint(&mut wall, &[10, 0, 200]);
    supply.flush([&mut wall]).unwrap();
    wall.unlimited_mut().chips_mut()[0].invalidate();
    paint(&mut wall, &[10, 200, 0]);
    (0..2).for_each(|call| bench.sim.fail_call(call, Fault::BEFORE));
    supply.flush([&mut wall]).unwrap_err();
    assert_eq!(greys(&bench), [10, 0, 0]);
}

/// The left bus needs 2,250 µA, which is twice what its picture asks for.
#[test]
fn a_bus_is_granted_room_for_its_rounding_in_the_first_round() {
    let (sim, mut supply) = (Sim::new(), Supply::new(Microamps(2_400)));
    let (first, left) = wall_on::<I2c, 1>(&sim, FAR_OFF);
    let (second, mut right) = wall_on::<I2c, 1>(&sim, FAR_OFF);
    let mut left = rounding(left);
    right.set_output(0, 1).unwrap();
    supply.flush((&mut left, &mut right)).unwrap();

    sim.clear_logs();
    paint(&mut left, &[1]);
    right.all_off();
    supply.flush((&mut left, &mut right)).unwrap();
    assert!(first.wires.frames()[0].start_ns < second.wires.frames()[0].start_ns);
}
