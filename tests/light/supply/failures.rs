//! A bus that fails, beside others that do not.

use std::cell::Cell;

use embedded_hal::i2c::{self, ErrorKind};
use lv52xx::Error;
use lv52xx::bus::I2cBus;
use lv52xx::power::OneOf;
use lv52xx_sim::Fault;

use super::*;

/// An I²C controller that fails every call while it is broken.
struct Breakable<'a> {
    i2c: lv52xx_sim::I2c,
    sim: Sim,
    is_broken: &'a Cell<bool>,
}

impl i2c::ErrorType for Breakable<'_> {
    type Error = lv52xx_sim::Error;
}

impl i2c::I2c for Breakable<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        if self.is_broken.get() {
            self.sim
                .fail_call(0, Fault::BEFORE.i2c_kind(ErrorKind::ArbitrationLoss));
        }
        i2c::I2c::transaction(&mut self.i2c, address, operations)
    }
}

/// Shows any `before`, then breaks a bus and flushes `after`. Each picture is one grey for each bus.
fn with_a_broken_bus(
    broken: usize,
    budget: u32,
    before: Option<[u8; 3]>,
    after: [u8; 3],
) -> [u16; 3] {
    let (sim, flags) = (Sim::new(), [const { Cell::new(false) }; 3]);
    let benches = [(); 3].map(|()| bench::<I2c>(&sim, 1));
    let mut signs = [0, 1, 2].map(|bus| {
        let (i2c, sim, is_broken) = (benches[bus].wires.i2c(400_000), sim.clone(), &flags[bus]);
        let mut leds = detached::<Lv52511>(0).attach(I2cBus::new(Breakable {
            i2c,
            sim,
            is_broken,
        }));
        leds.set_currents(CURRENTS, OHMS).unwrap();
        Limited::new(leds, LAMP_BOARD, FAR_OFF)
    });
    let mut supply = Supply::new(Microamps(budget));
    if let Some(before) = before {
        signs
            .iter_mut()
            .zip(before)
            .for_each(|(sign, grey)| sign.fill([grey; 3]));
        supply.flush(&mut signs).unwrap();
    }

    flags[broken].set(true);
    signs
        .iter_mut()
        .zip(after)
        .for_each(|(sign, grey)| sign.fill([grey; 3]));
    let mut levels = Vec::new();
    for _ in 0..2 {
        let error = supply.flush(&mut signs).unwrap_err();
        assert_eq!(error.bus, broken);
        let cause = lv52xx_sim::Error::Injected(ErrorKind::ArbitrationLoss);
        assert_eq!(
            error.error,
            Error::Bus {
                address: 0x40,
                cause
            }
        );
        levels.push(benches.each_ref().map(|bench| bench.levels()[0]));
    }
    assert_eq!(levels[0], levels[1], "a second try got further");

    flags[broken].set(false);
    supply.flush(&mut signs).unwrap();
    assert_eq!(
        benches.each_ref().map(|bench| bench.levels()[0]),
        after.map(u16::from)
    );
    assert!(peak(&benches) <= f64::from(budget));
    levels[0]
}

#[test]
fn a_failing_bus_does_not_stop_the_others_from_darkening() {
    for broken in 0..3 {
        let mut expected = [10; 3];
        expected[broken] = 90;
        assert_eq!(
            with_a_broken_bus(broken, BUDGET, Some([90; 3]), [10; 3]),
            expected
        );
    }
}

#[test]
fn a_failing_bus_does_not_stop_the_others_from_brightening_where_there_is_room() {
    // There is room even if the broken chip has every output full on at its highest current.
    for broken in 0..3 {
        let mut expected = [80; 3];
        expected[broken] = 10;
        assert_eq!(
            with_a_broken_bus(broken, 1_000_000, Some([10; 3]), [80; 3]),
            expected
        );
    }
}

#[test]
fn the_room_that_one_bus_makes_goes_to_another_while_a_third_fails() {
    // Here the broken chip may draw 619 mA, which leaves room for one white chip but not for two.
    assert_eq!(
        with_a_broken_bus(1, 1_100_000, Some([0, 10, 255]), [255, 20, 0]),
        [255, 10, 0]
    );
    assert_eq!(
        with_a_broken_bus(0, 1_100_000, Some([10, 0, 255]), [20, 255, 0]),
        [10, 255, 0]
    );
}

#[test]
fn a_bus_that_fails_to_darken_leaves_no_room() {
    let [first, _, last] = with_a_broken_bus(2, BUDGET, Some([0, 0, 255]), [255, 0, 0]);
    assert!(first <= 21 && last == 255);
}

#[test]
fn a_bus_that_fails_its_first_flush_counts_with_every_output_full_on() {
    // That is 619 mA.
    assert_eq!(with_a_broken_bus(0, 700_000, None, [20; 3]), [0, 20, 20]);
    assert_eq!(with_a_broken_bus(0, 600_000, None, [20; 3]), [0; 3]);
}

#[cfg(feature = "async")]
#[test]
fn async_takes_more_buses_than_it_runs_at_once_and_names_the_one_that_fails() {
    let sim = Sim::new();
    let benches = [(); 8].map(|()| bench::<I2c>(&sim, 2));
    let mut signs: [Sign<I2c, 2>; 8] = benches.each_ref().map(sign);
    let mut supply = Supply::new(Microamps(BUDGET));
    for bright in [7, 0, 6, 5] {
        move_white_to(bright, &mut signs);
        embassy_futures::block_on(supply.flush_async(&mut signs[..])).unwrap();
        assert_uses(draw(&benches), BUDGET);
        assert_no_seam(&benches);
        assert!(supply.is_limiting());
    }
    assert_uses(peak(&benches), BUDGET);

    benches[7].chips[1].power_off();
    signs.iter_mut().for_each(|sign| sign.fill([1; 3]));
    let error = embassy_futures::block_on(supply.flush_async(&mut signs)).unwrap_err();
    assert_eq!((error.bus, error.error.address()), (7, Some(0x41)));
    assert_no_seam(&benches);
    assert!(!supply.is_limiting());
}

#[test]
fn the_error_of_a_tuple_keeps_the_cause_in_its_own_type() {
    let sim = Sim::new();
    let (serial, i2c) = (bench::<ThreeWireOnPins>(&sim, 1), bench::<I2c>(&sim, 2));
    let (mut first, mut second) = (sign::<ThreeWireOnPins, 1>(&serial), sign::<I2c, 2>(&i2c));
    i2c.chips[1].power_off();
    let alone = *second.clone().flush().unwrap_err().hal_error().unwrap();
    let error = Supply::new(FAR_OFF)
        .flush((&mut first, &mut second))
        .unwrap_err();
    let cause = OneOf::Bus1(alone);
    assert_eq!(
        (error.bus, error.error),
        (
            1,
            Error::NoAcknowledge {
                address: 0x41,
                cause
            }
        )
    );
    assert!(error.to_string().starts_with("on bus 1: "));
}

#[test]
fn if_one_bus_has_too_few_boards_nothing_is_sent_on_any() {
    let (sim, benches, [mut first, ..], mut supply) = three_signs();
    let mut chips = row::<Lv52511, 2>(0);
    let chain = Chain::new(I2c::on(&benches[1]), &mut chips[..]).unwrap();
    let mut second = Limited::new(chain, [LAMP_BOARD], FAR_OFF);
    let error = supply.flush((&mut first, &mut second)).unwrap_err();
    assert!(matches!((error.bus, error.error), (1, Error::Range(_))));
    assert_eq!(sim.hal_calls(), 0);
}
