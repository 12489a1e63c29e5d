//! Sharing a bus with other devices.

use core::cell::RefCell;

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use embedded_hal_bus::{i2c, spi};
use fastrand::Rng;
use lv52xx::Chain;
use lv52xx::bus::{I2cBus, ThreeWireSpi};
use lv52xx_sim::{MODE_0, Protocol};

use crate::rig::*;

/// The chip would take this for a write to its own registers.
const LOOKS_LIKE_A_FRAME: [u8; 3] = [0x82, 0x06, 0xEE];

#[test]
fn i2c_with_a_sensor() {
    let bench = Bench::new(Protocol::I2c, [part::<Lv52511>(1), part::<Lv5235>(2)]);
    let foreign = bench.wires.foreign_i2c(0x18, &[0xC1]).unwrap();
    let shared = RefCell::new(bench.wires.i2c(400_000));
    let mut sensor = i2c::RefCellDevice::new(&shared);
    let chips = (detached::<Lv52511>(1), detached::<Lv5235>(2));
    let mut leds = Chain::new(I2cBus::new(i2c::RefCellDevice::new(&shared)), chips).unwrap();

    for seed in 0..2 {
        leds.scramble(&mut Rng::with_seed(seed));
        leds.flush().unwrap();
        let mut reply = [0];
        sensor
            .write_read(0x18, &LOOKS_LIKE_A_FRAME, &mut reply)
            .unwrap();
        assert_eq!(reply, [0xC1]);
        assert!(bench.matches(&mut leds));
    }
    assert_eq!(foreign.received(), [LOOKS_LIKE_A_FRAME; 2]);
}

#[test]
fn three_wire_with_an_ordinary_spi_device() {
    let bench = Bench::new(Protocol::ThreeWire, [part::<Lv5239>(1)]);
    let (foreign, select) = bench.wires.foreign_spi().unwrap();
    let shared = RefCell::new(bench.wires.spi(SPI_HZ, MODE_0));
    let mut memory = spi::RefCellDevice::new(&shared, select, bench.sim.delay()).unwrap();
    let device = spi::RefCellDevice::new(&shared, bench.sden(), bench.sim.delay()).unwrap();
    let (mut bus, mut leds) = (ThreeWireSpi::new(device), detached::<Lv5239>(1));

    for seed in 0..2 {
        leds.scramble(&mut Rng::with_seed(seed));
        leds.flush_on(&mut bus).unwrap();
        memory.write(&LOOKS_LIKE_A_FRAME).unwrap();
        assert!(bench.matches(&mut leds));
    }
    assert_eq!(foreign.received(), [LOOKS_LIKE_A_FRAME; 2]);
}

#[test]
fn a_chain_lends_its_bus_to_another_driver() {
    let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv5239, 2>(0));
    let extra = bench.wires.attach(part::<Lv5237>(0)).unwrap();
    let mut leds = detached::<Lv5237>(0);
    leds.set_colors([[1, 2, 3]; 3]);
    leds.flush_on(wall.bus_mut()).unwrap();
    assert_eq!(extra.duties(), [1, 2, 3].repeat(3));
    assert!(bench.chips.iter().all(|chip| chip.writes().is_empty()));
}
