//! Many chips as one run of LEDs.

use core::num::NonZeroU8;

use embedded_hal::i2c::NoAcknowledgeSource::Address as AtAddress;
use fastrand::Rng;
use lv52xx::bus::Capped;
use lv52xx::bus::protocol::Speaks;
use lv52xx::rgb::{ColorOrder, Driver};
use lv52xx::{AddressError, Chain, Chips, Error};
use lv52xx_sim::{Fault, Line, Protocol};

use crate::rig::*;

fn color_of(led: usize) -> [u8; 3] {
    [led as u8, (led >> 8) as u8 + 1, !led as u8]
}

/// Gives each LED its own colour, and finds it on the right chip.
fn assert_one_run<B: Wired, C: Chips>(bench: &Bench, chain: &mut Chain<B, C>, leds: usize) {
    assert_eq!(
        (chain.led_count(), C::CHIP_COUNT),
        (leds, bench.chips.len())
    );
    for led in 0..leds {
        chain.set_color(led, color_of(led)).unwrap();
        assert_eq!(chain.color(led), Some(color_of(led)));
    }
    for beyond in [leds, leds + 100, usize::MAX] {
        assert_eq!(chain.color(beyond), None);
        let error = chain.set_color(beyond, [1; 3]).unwrap_err();
        let given = u32::try_from(beyond).unwrap_or(u32::MAX);
        assert_eq!(
            (error.given(), error.min(), error.max()),
            (given, 0, leds as u32 - 1)
        );
    }
    assert!(!chain.is_flushed());
    chain.flush().unwrap();
    assert!(chain.is_flushed());
    assert_eq!(
        bench.levels(),
        Vec::from_iter((0..leds).flat_map(color_of).map(u16::from))
    );

    bench.sim.clear_logs();
    chain.set_colors((0..).map(color_of));
    chain.set_color(leds - 1, [9, 9, 9]).unwrap();
    chain.flush().unwrap();
    assert_eq!(bench.take_frames().len(), 1);

    chain.all_off();
    chain.flush().unwrap();
    assert_eq!(bench.levels(), vec![0; 3 * leds]);
}

#[test]
fn a_full_bus_of_each_chip() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired, const N: usize>() {
        let bench = Bench::new(B::PROTOCOL, (0..N as u8).map(part::<M>));
        let mut wall = Chain::<B, [Driver<M>; N]>::consecutive(B::on(&bench));
        assert_one_run(&bench, &mut wall, N * M::LEDS.len());
    }
    check::<Lv5235, I2c, 32>();
    check::<Lv5239, ThreeWireOnSpi, 32>();
    check::<Lv52511, I2c, 56>();
    check::<Lv52511, TwoWireOnSpi, 56>();
    check::<Lv5237, ThreeWireOnPins, 27>();
    check::<Lv5237, TwoWireOnPins, 81>();
}

#[test]
fn a_chain_of_a_lone_driver() {
    let (bench, mut lone) = chain::<I2c, _>(detached::<Lv5235>(0));
    assert_one_run(&bench, &mut lone, 6);
}

#[test]
fn chips_of_all_types_nested_and_borrowed() {
    let parts = [
        part::<Lv5235>(9),
        part::<Lv5237>(4),
        part::<Lv5237>(5),
        part::<Lv5239>(1),
        part::<Lv52511>(55),
        part::<Lv5237>(0),
        part::<Lv5235>(2),
        part::<Lv5237>(1),
        part::<Lv5235>(3),
    ];
    let bench = Bench::new(Protocol::ThreeWire, parts);
    let mut borrowed = row::<Lv5237, 2>(4);
    let chips = (
        detached::<Lv5235>(9),
        &mut borrowed,
        row::<Lv5239, 0>(0),
        detached::<Lv5239>(1),
        detached::<Lv52511>(55),
        [0, 1].map(|n| (detached::<Lv5237>(n), detached::<Lv5235>(2 + n))),
    );
    let mut cabinet = Chain::new(ThreeWireOnSpi::on(&bench), chips).unwrap();
    assert_one_run(&bench, &mut cabinet, 6 + 2 * 3 + 8 + 8 + 2 * (3 + 6));
    assert!(borrowed.iter().all(Driver::is_flushed));
}

#[test]
fn duplicate_addresses_are_refused_across_types() {
    let bench = Bench::new(Protocol::TwoWire, []);
    let bus = || TwoWireOnSpi::on(&bench);
    let duplicate = |address| Some(AddressError::Duplicate { address });
    assert_eq!(
        Chain::new(bus(), [7, 3, 7].map(detached::<Lv5239>)).err(),
        duplicate(0x47)
    );
    assert_eq!(
        Chain::new(bus(), [7, 3, 3].map(detached::<Lv5239>)).err(),
        duplicate(0x43)
    );
    let both_at_60h = (detached::<Lv5237>(64), detached::<Lv52511>(32));
    assert_eq!(Chain::new(bus(), both_at_60h).err(), duplicate(0x60));
}

#[test]
fn a_missing_chip_is_named_holds_up_no_other_and_catches_up() {
    let mut rng = Rng::with_seed(6);
    for missing in 0..3 {
        let (bench, mut wall) = chain::<I2c, _>((detached::<Lv5235>(0), row::<Lv52511, 2>(1)));
        wall.scramble(&mut rng);
        wall.flush().unwrap();
        bench.chips[missing].power_off();

        wall.scramble(&mut rng);
        let (address, cause) = (
            0x40 + missing as u8,
            lv52xx_sim::Error::NoAcknowledge(AtAddress),
        );
        for _ in 0..2 {
            assert_eq!(wall.flush(), Err(Error::NoAcknowledge { address, cause }));
        }
        for (index, (chip, set)) in bench.chips.iter().zip(wall.registers_of_each()).enumerate() {
            assert_eq!(chip.registers().starts_with(&set), index != missing);
        }
        let (first, [second, third]) = wall.chips();
        let flushed = [first.is_flushed(), second.is_flushed(), third.is_flushed()];
        assert_eq!(flushed, [0, 1, 2].map(|index| index != missing));
        assert!(!wall.is_flushed());

        bench.chips[missing].power_cycle();
        bench.sim.clear_logs();
        wall.flush().unwrap();
        assert!(bench.matches(&mut wall));
        assert!(
            bench
                .take_frames()
                .iter()
                .all(|frame| frame[0] == address << 1)
        );
    }
}

#[test]
fn a_chip_that_was_missing_catches_up_on_a_capped_bus() {
    let bench = Bench::new(Protocol::I2c, [0, 1].map(part::<Lv52511>));
    let bus = Capped::new(I2c::on(&bench), NonZeroU8::MIN);
    let mut wall = Chain::new(bus, row::<Lv52511, 2>(0)).unwrap();
    wall.set_colors([[1; 3]; 16]);
    wall.flush().unwrap();

    bench.chips[0].power_off();
    wall.set_color(0, [2; 3]).unwrap();
    wall.flush().unwrap_err();
    assert_eq!(bench.take_frames().len(), 2 * 30 + 1);
    bench.chips[0].power_cycle();
    wall.flush().unwrap();
    assert!(bench.matches(&mut wall));
}

#[test]
fn of_several_failures_the_first_is_reported() {
    let (bench, mut wall) = chain::<I2c, _>(row::<Lv52511, 4>(0));
    bench.chips[1].power_off();
    bench.chips[3].power_off();
    assert!(matches!(
        wall.flush(),
        Err(Error::NoAcknowledge { address: 0x41, .. })
    ));
    #[cfg(feature = "async")]
    assert!(matches!(
        embassy_futures::block_on(wall.flush_async()),
        Err(Error::NoAcknowledge { address: 0x41, .. })
    ));
}

#[test]
fn a_failed_2_wire_transfer_names_its_first_chip_and_only_the_rest_is_sent_again() {
    let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 12>(0));
    // The first transfer is a write and a flush.
    bench.sim.fail_call(2, Fault::BEFORE);
    let Err(Error::Bus { address, .. }) = wall.flush() else {
        panic!("the fault went unreported");
    };
    let delivered = bench.take_frames().len();
    assert!((2..12).contains(&delivered));
    assert_eq!(usize::from(address), 0x40 + delivered);
    wall.flush().unwrap();
    assert_eq!(bench.take_frames().len(), 12 - delivered);
}

#[test]
fn a_2_wire_spi_is_flushed_after_a_failed_write_too() {
    let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 1>(0));
    bench.sim.fail_call(0, Fault::after_bytes(3));
    wall.flush().unwrap_err();
    assert_eq!(bench.sim.hal_calls(), 2);
    #[cfg(feature = "async")]
    {
        bench.sim.fail_call(0, Fault::after_bytes(3));
        embassy_futures::block_on(wall.flush_async()).unwrap_err();
        assert_eq!(bench.sim.hal_calls(), 4);
    }
}

#[test]
fn a_shared_reset_line_and_a_color_order_reach_every_chip() {
    let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv5239, 3>(0));
    wall.set_color_order(ColorOrder::Gbr);
    wall.set_colors([[1, 2, 3]; 24]);
    wall.flush().unwrap();
    wall.reset(&mut bench.pin(Line::Reset), &mut bench.sim.delay())
        .unwrap();
    assert_eq!(bench.levels(), [0; 72]);
    wall.flush().unwrap();
    assert_eq!(bench.levels(), [2, 3, 1].repeat(24));

    let (_, chips) = wall.release();
    assert!(chips.iter().all(Driver::is_flushed));
}
