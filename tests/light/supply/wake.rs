//! Waking under a supply, and the calls on one bus that go round it.

use lv52xx::{Error, Refresh};

use super::*;

type White = Sign<I2c, 1>;

/// What firmware does at each start: two white chips, which would draw 924 mA.
fn start(benches: &[Bench; 2]) -> (White, White, Supply) {
    let [mut left, mut right] = benches.each_ref().map(sign);
    left.fill([255; 3]);
    right.fill([255; 3]);
    (left, right, Supply::new(Microamps(BUDGET)))
}

/// The chips show the picture of firmware that has gone to sleep.
fn asleep() -> (Sim, [Bench; 2]) {
    let sim = Sim::new();
    let benches = [(); 2].map(|()| bench::<I2c>(&sim, 1));
    let (mut left, mut right, mut supply) = start(&benches);
    supply.flush((&mut left, &mut right)).unwrap();
    sim.clear_logs();
    (sim, benches)
}

fn refresh(leds: &mut White) {
    leds.refresh(&mut Refresh::new_const::<99>()).unwrap();
}

#[test]
fn after_a_wake_a_flush_sends_nothing_and_a_refresh_changes_nothing() {
    let (sim, benches) = asleep();
    let (mut left, mut right, mut supply) = start(&benches);
    let calls = sim.hal_calls();
    supply.assume_flushed((&mut left, &mut right)).unwrap();
    assert!(supply.is_limiting());
    supply.flush((&mut left, &mut right)).unwrap();
    assert_eq!(sim.hal_calls(), calls);

    refresh(&mut left);
    refresh(&mut right);
    assert!(benches.iter().all(|it| it.chips[0].history().is_empty()));
    assert_uses(draw(&benches), BUDGET);
}

#[test]
fn after_a_wake_one_bus_gets_what_the_other_gives_up() {
    let (_, benches) = asleep();
    let (mut left, mut right, mut supply) = start(&benches);
    supply.assume_flushed((&mut left, &mut right)).unwrap();
    left.all_off();
    supply.flush((&mut left, &mut right)).unwrap();
    // 24 outputs of 19,333 µA, at duty 255.
    assert_near(benches[1].supply_current_ua(), 462_180.0, 0.001);
    assert!(peak(&benches) <= f64::from(BUDGET) + SLACK);
}

#[test]
fn if_one_bus_has_too_few_boards_nothing_is_assumed_of_any() {
    let (_, benches) = asleep();
    let (mut left, right, mut supply) = start(&benches);
    let mut right = Limited::new(right.release(), &[LAMP_BOARD; 0][..], FAR_OFF);
    let refusal = supply.assume_flushed((&mut left, &mut right)).unwrap_err();
    assert!(matches!((refusal.bus, refusal.error), (1, Error::Range(_))));
    left.flush().unwrap();
    assert_eq!(benches[0].chips[0].writes().len(), 0x1E);
}

#[cfg(all(feature = "async", feature = "graphics", feature = "smart-leds"))]
#[test]
fn each_call_that_is_said_to_go_round_the_supply_does() {
    use std::cell::RefCell;

    use embedded_hal::pwm::SetDutyCycle;
    use lv52xx::{Grid, Panel, PwmPin, rgb::Color};
    use smart_leds::{SmartLedsWrite, SmartLedsWriteAsync};

    let calls: [fn(&mut White); 8] = [
        |it| it.flush().unwrap(),
        |it| embassy_futures::block_on(it.flush_async()).unwrap(),
        |it| Panel::new(it, Grid::rows(8, 1)).unwrap().flush().unwrap(),
        |it| it.unlimited_mut().flush().unwrap(),
        |it| SmartLedsWrite::write(it, [[255; 3]]).unwrap(),
        |it| {
            let write = SmartLedsWriteAsync::write(it, [[255; 3]]);
            embassy_futures::block_on(write).unwrap();
        },
        |it| {
            let leds = RefCell::new(it);
            let mut pin = PwmPin::new(&leds, (0, Color::Red));
            pin.set_duty_cycle(255).unwrap();
        },
        |it| {
            it.assume_flushed();
            refresh(it);
        },
    ];
    for (number, call) in calls.into_iter().enumerate() {
        let (_, benches) = asleep();
        let (mut left, mut right, mut supply) = start(&benches);
        supply.flush((&mut left, &mut right)).unwrap();
        call(&mut left);
        assert!(draw(&benches) > 1.3 * f64::from(BUDGET), "call {number}");
        supply.flush((&mut left, &mut right)).unwrap();
        assert_uses(draw(&benches), BUDGET);
    }
}

/// Near its budget, a supply asks each bus what its picture draws exactly, and the bus remembers.
#[test]
fn a_bus_whose_chips_are_taken_away_draws_nothing() {
    let sim = Sim::new();
    let benches = [(); 2].map(|()| bench::<I2c>(&sim, 1));
    let (mut chips, mut none) = ([detached::<Lv52511>(0)], []);
    let chain = Chain::new(I2c::on(&benches[0]), &mut chips[..]).unwrap();
    let mut left = Limited::new(chain, LAMP_BOARD, FAR_OFF);
    let mut right: White = sign(&benches[1]);
    left.set_currents(CURRENTS, OHMS).unwrap();
    left.fill([255; 3]);
    right.fill([255; 3]);
    let mut supply = Supply::new(Microamps(2 * 462_300));
    supply.flush((&mut left, &mut right)).unwrap();
    assert!(!supply.is_limiting());
    let white = light(&benches[1]);

    *left.unlimited_mut() = Chain::new(I2c::on(&benches[0]), &mut none[..]).unwrap();
    supply.set_budget(Microamps(462_300));
    supply.flush((&mut left, &mut right)).unwrap();
    assert_eq!(light(&benches[1]), white);
}
