//! Each way to sleep and wake in docs/wiring.md, followed to the letter.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{FrameLayout, Level, Lv5230bg};
use lv52xx::lv5235v::{Address, Lv5235v};
use lv52xx::{Chain, Dimmer, Leds, Microamps, Ohms};
use lv52xx_sim::PinState::High;
use lv52xx_sim::{Chip, I2c, Model, Output, Part, Protocol, Sim};

use crate::bench::{I2C_HZ, drivers};

const ORANGE: [u8; 3] = [255, 96, 0];

/// A lit chip, and what it shows while it is awake.
struct Lit {
    sim: Sim,
    chip: Chip,
    awake: Vec<Output>,
}

impl Lit {
    /// `light` makes a driver on the bus, and flushes a picture.
    fn new<D>(model: Model, light: impl FnOnce(I2cBus<I2c>) -> D) -> (Self, D) {
        let sim = Sim::new();
        let wires = sim.wires(Protocol::I2c);
        let chip = wires.attach(Part::new(model, 0)).unwrap();
        let driver = light(I2cBus::new(wires.i2c(I2C_HZ)));
        assert!(chip.supply_current_ua() > 20_000.0);
        let awake = chip.outputs();
        (Self { sim, chip, awake }, driver)
    }

    #[track_caller]
    fn assert_dark(&self) {
        assert_eq!(self.chip.supply_current_ua(), 0.0);
    }

    #[track_caller]
    fn assert_awake(&self) {
        assert_eq!(self.chip.outputs(), self.awake);
        assert_eq!(self.sim.problems(), []);
    }
}

fn lamp() -> (Lit, Lv5235v<I2cBus<I2c>>) {
    Lit::new(Model::Lv5235v, |bus| {
        let mut leds = Lv5235v::new(bus, Address::new(0).unwrap());
        leds.set_currents([Microamps(10_000); 3], Ohms(22_000))
            .unwrap();
        leds.set_colors([ORANGE; 6]);
        leds.flush().unwrap();
        leds
    })
}

fn matrix() -> (Lit, Lv5230bg<I2cBus<I2c>>) {
    Lit::new(Model::Lv5230bg, |bus| {
        let mut display = Lv5230bg::new(bus, FrameLayout::PRESUMED);
        display.fill(Level::L7);
        display.flush().unwrap();
        display
    })
}

#[test]
fn by_brightness() {
    let (lit, mut leds) = Lit::new(Model::Lv52511mn, |bus| {
        let mut leds = Dimmer::new(Chain::new(bus, drivers::<1>()).unwrap());
        leds.set_brightness(100);
        leds.fill(ORANGE);
        leds.flush().unwrap();
        leds
    });
    leds.set_brightness(0);
    leds.flush().unwrap();
    lit.assert_dark();
    leds.set_brightness(100);
    leds.flush().unwrap();
    lit.assert_awake();
}

#[test]
fn by_standby() {
    let (lit, mut display) = matrix();
    display.set_standby(true);
    display.flush().unwrap();
    lit.assert_dark();
    display.set_standby(false);
    display.flush().unwrap();
    lit.assert_awake();
}

/// Sleeps by RESET, and then by the supply, and wakes each time with `reset`.
macro_rules! sleeps_and_wakes_with_reset {
    ($lit:expr) => {
        let (lit, mut driver) = $lit;
        let mut pin = lit.chip.reset_pin(High);
        for cuts_supply in [false, true] {
            pin.set_low().unwrap();
            if cuts_supply {
                lit.chip.power_off();
            }
            lit.sim.delay().delay_ms(1_000);
            lit.assert_dark();
            if cuts_supply {
                lit.chip.power_on();
            }
            driver.reset(&mut pin, &mut lit.sim.delay()).unwrap();
            driver.flush().unwrap();
            lit.assert_awake();
        }
    };
}

#[test]
fn by_reset_and_by_the_supply() {
    sleeps_and_wakes_with_reset!(lamp());
    sleeps_and_wakes_with_reset!(matrix());
}

#[test]
fn by_the_supply_with_no_reset_gpio() {
    let (lit, mut leds) = lamp();
    lit.chip.power_off();
    lit.chip.power_on();
    lit.sim.delay().delay_us(100);
    leds.flush().unwrap();
    lit.assert_dark(); // nothing has changed, so nothing was sent
    leds.invalidate();
    leds.flush().unwrap();
    lit.assert_awake();
}
