//! The addresses of the LV5237JA and LV52511MN, and the latter's reset and groups.

use lv52xx::bus::I2cBus;
use lv52xx::lv5237ja::{self, Lv5237ja};
use lv52xx::lv52511mn::{self, Channel, Group, Lv52511mn};
use lv52xx::{Error, Inverted, Leds};
use lv52xx_sim::Reading::*;
use lv52xx_sim::{I2c, Model, Part, PinState, Protocol};

use crate::bench::*;

fn lv5237ja_lights(case: Case, straps: u8, address: lv5237ja::Address) -> bool {
    let bench = Bench::new(Part::new(Model::Lv5237ja, straps), Protocol::TwoWire, case);
    let mut leds = Lv5237ja::new(bench.two_wire(), address);
    leds.fill([255; 3]);
    leds.flush().unwrap();
    bench.r1() == 255
}

#[test]
fn lv5237ja_chips_from_straps_64_up_stay_dark() {
    let lights =
        |case, straps| lv5237ja_lights(case, straps, lv5237ja::Address::new(straps).unwrap());
    let scene = |case| [63, 64, 80].map(|straps| lights(case, straps));
    shows(AddressesCountUp, scene, [true; 3], [true, false, false]);
}

#[test]
fn raw_addresses_reach_them() {
    for straps in 64..=80 {
        let address = lv5237ja::Address::from_7bit(straps).unwrap();
        mended(
            AddressesCountUp,
            |case| lv5237ja_lights(case, straps, address),
            true,
        );
    }
}

/// Whether a chip with `straps` lights for a driver at `called`. If not, it must not acknowledge.
fn answers(case: Case, straps: u8, called: u8) -> bool {
    let bench = Bench::new(Part::new(Model::Lv52511mn, straps), Protocol::I2c, case);
    let mut leds = Lv52511mn::new(bench.i2c(), lv52511mn::Address::new(called).unwrap());
    leds.fill([255; 3]);
    let is_refused = matches!(leds.flush(), Err(Error::NoAcknowledge { .. }));
    assert_eq!(bench.r1(), if is_refused { 0 } else { 255 });
    !is_refused
}

fn answering(case: Case, straps: std::ops::Range<u8>) -> usize {
    straps
        .filter(|&straps| answers(case, straps, straps))
        .count()
}

#[test]
fn eight_addresses_are_not_acknowledged() {
    shows(
        I2cAnswersAt48Addresses,
        |case| answering(case, 0..56),
        56,
        48,
    );
}

#[test]
fn other_straps_are_acknowledged() {
    avoided(I2cAnswersAt48Addresses, |case| answering(case, 40..48), 8);
}

#[test]
fn straps_from_32_up_answer_as_0_to_23() {
    for straps in [32, 55] {
        let scene = |case| [straps, straps - 32].map(|called| answers(case, straps, called));
        shows(AddressIgnoresA5, scene, [true, false], [false, true]);
    }
}

#[test]
fn with_a5_low_every_address_is_right() {
    avoided(AddressIgnoresA5, |case| answering(case, 0..32), 32);
}

/// An LV52511MN that has been sent nothing.
fn lv52511mn(case: Case) -> (Bench, Lv52511mn<I2cBus<I2c>>) {
    let bench = Bench::on_i2c(Model::Lv52511mn, case);
    let leds = Lv52511mn::new(bench.i2c(), lv52511mn::Address::new(0).unwrap());
    (bench, leds)
}

enum ResetPin {
    Driven,
    DrivenInverted,
    TiedLow,
}

fn lights_with(case: Case, wiring: ResetPin) -> bool {
    let (bench, mut leds) = lv52511mn(case);
    let (mut pin, mut delay) = (bench.chip.reset_pin(PinState::Low), bench.sim.delay());
    match wiring {
        ResetPin::Driven => leds.reset(&mut pin, &mut delay).unwrap(),
        ResetPin::DrivenInverted => leds.reset(&mut Inverted(pin), &mut delay).unwrap(),
        ResetPin::TiedLow => bench.wait_ms(1),
    }
    leds.fill([255; 3]);
    leds.flush().is_ok() && bench.r1() == 255
}

#[test]
fn a_chip_that_a_high_resets_stays_dark() {
    shows(
        ResetIsActiveHigh,
        |case| lights_with(case, ResetPin::Driven),
        true,
        false,
    );
}

#[test]
fn an_inverted_or_grounded_reset_lets_it_run() {
    mended(
        ResetIsActiveHigh,
        |case| lights_with(case, ResetPin::DrivenInverted),
        true,
    );
    mended(
        ResetIsActiveHigh,
        |case| lights_with(case, ResetPin::TiedLow),
        true,
    );
}

#[test]
fn after_a_group_write_nothing_sets_a_single_duty() {
    let scene = |case| {
        let (bench, mut leds) = lv52511mn(case);
        leds.flush().unwrap();
        leds.set_group_duty(Group::Red, 200);
        leds.flush().unwrap();
        leds.set_duty(Channel::R1, 10);
        leds.flush().unwrap();
        let single = bench.r1();
        leds.all_off();
        leds.invalidate();
        leds.flush().unwrap();
        let all_off = bench.r1();
        Lv52511mn::new(bench.i2c(), leds.address()).flush().unwrap();
        [single, all_off, bench.r1()]
    };
    shows(GroupDutyOutranksSingleDuties, scene, [10, 0, 0], [200; 3]);
}

#[test]
fn a_reset_or_a_power_cycle_frees_the_single_duties() {
    for by_reset in [true, false] {
        let scene = |case| {
            let (bench, mut leds) = lv52511mn(case);
            leds.flush().unwrap();
            leds.set_group_duty(Group::Red, 200);
            leds.flush().unwrap();
            if by_reset {
                let mut pin = bench.chip.reset_pin(PinState::High);
                leds.reset(&mut pin, &mut bench.sim.delay()).unwrap();
            } else {
                bench.chip.power_cycle();
                leds.invalidate();
            }
            leds.flush().unwrap();
            let restored = bench.r1();
            leds.set_duty(Channel::R1, 10);
            leds.flush().unwrap();
            [restored, bench.r1()]
        };
        avoided(GroupDutyOutranksSingleDuties, scene, [200, 10]);
    }
}

#[test]
fn equal_single_duties_make_no_group_write() {
    let scene = |case| {
        let (bench, mut leds) = lv52511mn(case);
        [200, 100, 0].map(|duty| {
            leds.fill([duty; 3]);
            leds.flush().unwrap();
            bench.r1()
        })
    };
    avoided(GroupDutyOutranksSingleDuties, scene, [200, 100, 0]);
}
