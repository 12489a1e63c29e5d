//! What docs/walls.md says of a bus that is dead at boot under a `Supply`.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use lv52xx::bus::I2cBus;
use lv52xx::lv52511mn::{Address, Lv52511mn};
use lv52xx::power::{Board, Limited, Supply};
use lv52xx::{Error, Leds, Microamps, Millivolts, Ohms};
use lv52xx_sim::{Chip, Fault, I2c, PinState, Protocol, Sim};

use crate::chips;

/// One white chip draws 462 mA at 20 mA an output, and 619 mA full on at its highest current.
const BUDGET_UA: u32 = 600_000;

/// Two buses with a white picture on one chip each. The first is the one that dies.
struct Boot {
    /// The first bus has a simulator of its own, so that its HAL can fail alone.
    sim_of_first: Sim,
    chips: [Chip; 2],
    buses: [Limited<Lv52511mn<I2cBus<I2c>>>; 2],
    supply: Supply,
}

impl Boot {
    fn new() -> Self {
        let sims = [Sim::new(), Sim::new()];
        let boards = sims.each_ref().map(|sim| chips(sim, Protocol::I2c, 1));
        let buses = boards.each_ref().map(|(wires, _)| {
            let leds = Lv52511mn::new(I2cBus::new(wires.i2c(400_000)), Address::new_const::<0>());
            let board = Board::new_const::<27_000>(Millivolts(1000));
            let mut leds = Limited::new(leds, board, Microamps(1_000_000));
            leds.set_currents([Microamps(20_000); 3], Ohms(27_000))
                .unwrap();
            leds.fill([255; 3]);
            leds
        });
        let [sim_of_first, _] = sims;
        Self {
            sim_of_first,
            chips: boards.map(|(_, chips)| chips[0].clone()),
            buses,
            supply: Supply::new(Microamps(BUDGET_UA)),
        }
    }

    fn fail_first_bus(&self, fault: Fault) {
        (0..100).for_each(|call| self.sim_of_first.fail_call(call, fault));
    }

    /// Leaves the first chip as firmware before a restart might have: white, and within the budget.
    fn light_first_chip(&self) {
        self.chips[0].preload(|register| match register {
            0x00..=0x02 => 15,
            0x03..=0x05 => 0,
            _ => 255,
        });
    }

    fn failing_flush(&mut self) -> Error<lv52xx_sim::Error> {
        let failure = self.supply.flush(&mut self.buses).unwrap_err();
        assert_eq!(failure.bus, 0);
        failure.error
    }

    fn flush_without_first_bus(&mut self) {
        self.supply.flush(&mut self.buses[1..]).unwrap();
    }

    fn is_within_budget(&self) -> bool {
        self.chips.iter().map(Chip::supply_current_ua).sum::<f64>() <= BUDGET_UA.into()
    }
}

#[test]
fn beside_a_bus_that_does_not_acknowledge_the_other_lights_as_usual() {
    let mut healthy = Boot::new();
    healthy.supply.flush(&mut healthy.buses).unwrap();
    assert!(healthy.chips[1].supply_current_ua() > 290_000.);

    let mut boot = Boot::new();
    boot.chips[0].power_off();
    assert!(matches!(boot.failing_flush(), Error::NoAcknowledge { .. }));
    assert_eq!(boot.chips[1].outputs(), healthy.chips[1].outputs());

    boot.chips[0].power_cycle();
    boot.supply.flush(&mut boot.buses).unwrap();
    assert_eq!(boot.chips[0].outputs(), healthy.chips[0].outputs());
}

#[test]
fn beside_a_stuck_bus_the_other_stays_dark_until_that_bus_is_left_out() {
    let darken: [fn(&Chip); 2] = [Chip::power_off, |chip| _ = chip.reset_pin(PinState::Low)];
    for darken in darken {
        let mut boot = Boot::new();
        boot.light_first_chip();
        boot.fail_first_bus(Fault::BEFORE);
        for _ in 0..3 {
            assert!(matches!(boot.failing_flush(), Error::Bus { .. }));
        }
        assert_eq!(boot.chips[1].history(), []);

        darken(&boot.chips[0]);
        boot.flush_without_first_bus();
        assert_eq!(boot.chips[1].duties(), [255; 24]);
        assert!(boot.is_within_budget());
    }
}

#[test]
fn leaving_out_a_bus_that_is_still_lit_breaks_the_budget() {
    let mut boot = Boot::new();
    boot.light_first_chip();
    boot.flush_without_first_bus();
    assert!(!boot.is_within_budget());
}

#[test]
fn a_lit_chip_that_does_not_acknowledge_breaks_the_budget() {
    let mut boot = Boot::new();
    boot.light_first_chip();
    let refused = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
    boot.fail_first_bus(Fault::BEFORE.i2c_kind(refused));
    assert!(matches!(boot.failing_flush(), Error::NoAcknowledge { .. }));
    assert!(!boot.is_within_budget());
}
