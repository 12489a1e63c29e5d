//! Chains whose length and types come from run time, and the scan that finds them.

use embedded_hal::i2c::ErrorKind;
use lv52xx::lv52511mn::{Address, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{AddressError, AnyChip, Chain, Dimmer, Error, Leds, Microamps, Refresh, scan};
use lv52xx_sim::{Fault, Protocol};

use crate::meter::{assert_near, light};
use crate::rig::*;

fn color_of(led: usize) -> [u8; 3] {
    [led as u8, 100 + led as u8, !led as u8]
}

/// Flush, refresh, the dimmer and the limit, on a chain of `count` LEDs.
fn assert_all_works(bench: &Bench, mut leds: impl Leds<Bus = ThreeWireOnSpi>, count: usize) {
    assert_eq!(leds.led_count(), count);
    for led in 0..count {
        leds.set_led(led, color_of(led)).unwrap();
        assert_eq!(leds.led(led), Some(color_of(led)));
    }
    assert!(leds.set_led(count, [1; 3]).is_err() && leds.led(count).is_none());
    leds.set_currents([Microamps(20_000); 3], RESISTOR).unwrap();
    leds.flush().unwrap();
    let expected = Vec::from_iter((0..count).flat_map(color_of).map(u16::from));
    assert_eq!(bench.levels(), expected);

    bench.chips.iter().for_each(|chip| chip.power_cycle());
    leds.refresh(&mut Refresh::new_const::<999>()).unwrap();
    assert_eq!(bench.levels(), expected);

    let full = bench.supply_current_ua();
    let mut dimmer = Dimmer::new(&mut leds);
    let calls = dimmer.refresh_calls(&Refresh::new_const::<999>());
    assert_eq!(calls, usize::from(count > 0));
    dimmer.set_brightness(51);
    dimmer.flush().unwrap();
    assert_near(bench.supply_current_ua(), full / 5.0, 0.01);

    let budget = (full / 10.0) as u32;
    Limited::new(dimmer, board(), Microamps(budget))
        .flush()
        .unwrap();
    assert!(bench.supply_current_ua() <= budget.into());
    assert_near(bench.supply_current_ua(), budget.into(), 0.03);
}

#[test]
fn a_slice_of_any_length() {
    for fitted in 0..4 {
        let bench = Bench::new(Protocol::ThreeWire, (0..fitted).map(part::<Lv52511>));
        let mut drivers = row::<Lv52511, 3>(0);
        let chain = Chain::new(ThreeWireOnSpi::on(&bench), &mut drivers[..fitted.into()]).unwrap();
        assert_eq!(chain.led_count(), 8 * usize::from(fitted));
        assert_eq!(
            chain.refresh_calls(&Refresh::new_const::<32>()),
            fitted.into()
        );
        assert_all_works(&bench, chain, 8 * usize::from(fitted));
        assert_eq!(bench.wires.frames().is_empty(), fitted == 0);
    }
}

#[test]
fn an_empty_chain_says_that_it_has_no_leds() {
    let bench = Bench::new(Protocol::ThreeWire, []);
    let mut none: [Lv52511mn; 0] = [];
    let mut chain = Chain::new(ThreeWireOnSpi::on(&bench), &mut none[..]).unwrap();
    let error = chain.set_led(0, [1; 3]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the LED index cannot be 0: there are none"
    );
}

fn one_of_each() -> [AnyChip; 4] {
    [
        detached::<Lv5237>(0).into(),
        detached::<Lv5235>(1).into(),
        detached::<Lv52511>(2).into(),
        detached::<Lv5239>(3).into(),
    ]
}

#[test]
fn types_from_run_time_beside_a_fixed_chip() {
    let parts = [
        part::<Lv5237>(0),
        part::<Lv5235>(1),
        part::<Lv52511>(2),
        part::<Lv5239>(3),
        part::<Lv5237>(9),
    ];
    let bench = Bench::new(Protocol::ThreeWire, parts);
    let mut list = one_of_each();
    let chain = Chain::new(
        ThreeWireOnSpi::on(&bench),
        (&mut list[..], detached::<Lv5237>(9)),
    );
    assert_all_works(&bench, chain.unwrap(), 3 + 6 + 8 + 8 + 3);
}

#[test]
fn a_chip_that_lacks_the_bus_is_refused() {
    fn refused<B: Wired>() -> Vec<u8> {
        let bench = Bench::new(B::PROTOCOL, []);
        let errors = one_of_each().map(|chip| Chain::new(B::on(&bench), chip).err());
        let address = |error| match error {
            AddressError::NotOnThisBus { address, .. } => address,
            other => panic!("{other}"),
        };
        errors.into_iter().flatten().map(address).collect()
    }
    assert_eq!(refused::<I2c>(), [0x00, 0x43]);
    assert_eq!(refused::<TwoWireOnSpi>(), [0x41]);
    assert_eq!(refused::<ThreeWireOnSpi>(), []);
}

#[test]
fn a_limit_with_too_few_boards_sends_nothing() {
    let bench = Bench::new(Protocol::ThreeWire, [0, 1].map(part::<Lv52511>));
    let mut drivers = row::<Lv52511, 2>(0);
    let mut chain = Chain::new(ThreeWireOnSpi::on(&bench), &mut drivers[..]).unwrap();
    chain.fill([9; 3]);
    let boards: &[Board] = &[board(); 3];
    let error = Limited::new(&mut chain, &boards[..1], Microamps(9999))
        .flush()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the number of boards cannot be 1: it must be at least 2"
    );
    assert_eq!(bench.wires.frames(), []);

    Limited::new(&mut chain, boards, Microamps(9999))
        .flush()
        .unwrap();
    assert!(light(&bench).iter().all(|&output| output > 0.0));
}

#[test]
fn a_scan_finds_the_chips_and_writes_only_to_the_addresses_given() {
    let bench = Bench::new(Protocol::I2c, [0, 5, 47, 55].map(part::<Lv52511>));
    let mut bus = I2c::on(&bench);
    let found = scan(&mut bus, Address::all().take(48)).unwrap();
    assert_eq!(found.len(), 3);
    assert_eq!(Vec::from_iter(found.map(Address::straps)), [0, 5, 47]);
    assert_eq!(bench.sim.writes(), []);
    let asked = bench.take_frames().into_iter().map(|frame| frame[0] >> 1);
    assert!(asked.eq(0x40..0x70));

    #[cfg(feature = "async")]
    {
        let found = embassy_futures::block_on(lv52xx::scan_async(&mut bus, Address::all()));
        assert_eq!(
            Vec::from_iter(found.unwrap().map(Address::straps)),
            [0, 5, 47, 55]
        );
    }
    bench
        .sim
        .fail_call(5, Fault::BEFORE.i2c_kind(ErrorKind::Bus));
    assert!(matches!(
        scan(&mut bus, Address::all()),
        Err(Error::Bus { address: 0x45, .. })
    ));
}

#[cfg(feature = "smart-leds")]
#[test]
fn smart_leds_write_to_a_lent_list_and_to_a_dimmer() {
    use smart_leds::{RGB8, SmartLedsWrite};

    fn paint(mut leds: impl SmartLedsWrite<Color = RGB8, Error: core::fmt::Debug>) {
        leds.write(core::iter::repeat(RGB8::new(200, 100, 0)))
            .unwrap();
    }
    let bench = Bench::new(Protocol::ThreeWire, [0, 1].map(part::<Lv52511>));
    let mut drivers = row::<Lv52511, 2>(0);
    let mut chain = Chain::new(ThreeWireOnSpi::on(&bench), &mut drivers[..]).unwrap();
    paint(&mut chain);
    assert_eq!(bench.levels(), [200, 100, 0].repeat(16));

    let mut dimmer = Dimmer::new(chain);
    dimmer.set_brightness(51);
    paint(&mut dimmer);
    assert_eq!(bench.levels(), [40, 20, 0].repeat(16));
}

#[test]
fn chips_that_were_made_in_a_const_have_the_straps_from_0_up() {
    const CHIPS: [lv52xx::lv52511mn::Lv52511mn; 3] = lv52xx::rgb::Driver::consecutive();

    fn show<L: Leds<Bus = I2c>>(leds: &mut L) -> Result<(), lv52xx::ErrorOf<L>> {
        (0..3).try_for_each(|chip| leds.set_output(24 * chip, chip as u8 + 1))?;
        leds.flush()
    }
    let bench = Bench::new(lv52xx_sim::Protocol::I2c, (0..3).map(part::<Lv52511>));
    show(&mut Chain::new(I2c::on(&bench), CHIPS).unwrap()).unwrap();
    assert_eq!(
        Vec::from_iter(bench.chips.iter().map(|chip| chip.duties()[0])),
        [1, 2, 3]
    );
}
