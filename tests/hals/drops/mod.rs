//! Async calls that are dropped, leaked or fail, on HALs that do not stop cleanly.

mod finish;
mod hals;
mod subjects;
mod trial;

use embassy_futures::block_on;
use embedded_hal::i2c::ErrorKind;
use fastrand::Rng;
use lv52xx::bus::{FinishOnDrop, I2cBus};
use lv52xx_sim::{Fault, Protocol};

use self::hals::{Hal, OnI2c, OnThreeWire, OnTwoWire, Setup};
use self::subjects::{BUDGET, Make, chained, limited, lone, sharing};
use self::trial::{Pictures, Trial, points, unfinished};
use crate::bench::{Bench, I2C_HZ, drivers};
use crate::common::{any_fault, poll_then_drop};

const FAULTS: [Fault; 4] = [
    Fault::BEFORE,
    Fault::BEFORE.i2c_kind(ErrorKind::Other),
    Fault::after_bytes(3),
    Fault::AFTER,
];

fn setups(make: Make, finishes: bool) -> Vec<Setup> {
    Setup::all(make(Setup::IDEAL).0.wires.protocol(), finishes)
}

/// After a flush is dropped at any point, and whatever else then goes wrong, the first flush that
/// returns `Ok` leaves every chip right.
fn the_next_good_flush_heals(make: Make) {
    let (pictures, mut rng) = (Pictures::of(make), Rng::with_seed(4));
    for setup in setups(make, false) {
        for polls in points() {
            println!("{setup:?}, dropped after {polls} polls");
            let mut trial = Trial::new(make, setup);
            let Some(call) = unfinished(trial.subject.flush_async(), polls) else {
                assert!(polls > 20);
                break;
            };
            match rng.u8(..5) {
                0 => core::mem::forget(call),
                _ => drop(call),
            }
            // Stray bytes are still going out after the shorter waits.
            trial.wait_us([0, 0, rng.u64(..12), 1_000][rng.usize(..4)]);
            match rng.u8(..4) {
                0 => drop(unfinished(trial.subject.flush_async(), rng.usize(1..8))),
                1 => trial.bench.sim.fail_call(rng.u64(..8), any_fault(&mut rng)),
                _ => {}
            }
            assert!(trial.flush(rng.bool()) || trial.flush(rng.bool()));
            trial.bench.sim.cancel_faults();
            trial.assert_shows(&pictures.new);
        }
    }
}

/// A refresh leaves nothing unsent, so only the bus knows that it was dropped.
fn a_dropped_refresh_is_healed_too(make: Make) {
    let pictures = Pictures::of(make);
    for setup in setups(make, false) {
        for polls in [1, 2, 3, 4, 9] {
            println!("{setup:?}, dropped after {polls} polls");
            let mut trial = Trial::new(make, setup);
            assert!(trial.flush(true));
            poll_then_drop(trial.subject.refresh_async(), polls);
            assert!(trial.flush(polls % 2 == 0));
            trial.assert_shows(&pictures.new);
        }
    }
}

fn a_failure_at_each_call_is_reported_and_healed(make: Make) {
    let pictures = Pictures::of(make);
    for setup in setups(make, false)
        .into_iter()
        .filter(|it| it.hal != Hal::Ideal)
    {
        for (call, fault) in (0..).zip(FAULTS.into_iter().cycle()) {
            println!("{setup:?}, call {call} fails");
            let mut trial = Trial::new(make, setup);
            trial.bench.sim.fail_call(call, fault);
            let succeeded = trial.flush(true);
            assert_eq!(succeeded, trial.bench.sim.cancel_faults() == 1);
            assert!(trial.flush(true));
            trial.assert_shows(&pictures.new);
            assert!(trial.bystanders.iter().all(|chip| chip.writes().is_empty()));
            if succeeded {
                break;
            }
        }
    }
}

/// With `FinishOnDrop` there is no ghost frame, no breach of the datasheet and no wrong light.
fn finish_on_drop_leaves_no_stray_bytes(make: Make, is_limited: bool) {
    let pictures = Pictures::of(make);
    for setup in setups(make, true)
        .into_iter()
        .filter(|it| it.hal != Hal::Ideal)
    {
        for polls in points().step_by(3) {
            println!("{setup:?}, dropped after {polls} polls");
            let mut trial = Trial::new(make, setup);
            if unfinished(trial.subject.flush_async(), polls).is_none() {
                break;
            }
            assert!(trial.flush(true));
            trial.assert_shows(&pictures.new);
            assert_eq!(trial.bench.sim.problems(), []);
            assert!(trial.bystanders.iter().all(|chip| chip.writes().is_empty()));
            if is_limited {
                // A limit may darken a chip on the way.
                trial.bench.assert_never_over(BUDGET.0);
            } else {
                assert!(!trial.saw_stray_bytes(&pictures));
            }
        }
    }
}

macro_rules! properties {
    ($($name:ident: $make:expr, $is_limited:literal;)+) => {$(
        mod $name {
            use super::*;

            #[test]
            fn the_next_good_flush_heals() {
                super::the_next_good_flush_heals($make);
            }

            #[test]
            fn a_dropped_refresh_is_healed_too() {
                super::a_dropped_refresh_is_healed_too($make);
            }

            #[test]
            fn a_failure_at_each_call_is_reported_and_healed() {
                super::a_failure_at_each_call_is_reported_and_healed($make);
            }

            #[test]
            fn finish_on_drop_leaves_no_stray_bytes() {
                super::finish_on_drop_leaves_no_stray_bytes($make, $is_limited);
            }
        }
    )+};
}

properties! {
    lone_i2c: lone::<OnI2c>, false;
    lone_three_wire: lone::<OnThreeWire>, false;
    lone_two_wire: lone::<OnTwoWire>, false;
    chained_i2c: chained::<OnI2c>, false;
    chained_three_wire: chained::<OnThreeWire>, false;
    chained_two_wire: chained::<OnTwoWire>, false;
    sharing_i2c: sharing::<OnI2c>, false;
    sharing_three_wire: sharing::<OnThreeWire>, false;
    sharing_two_wire: sharing::<OnTwoWire>, false;
    limited_i2c: limited::<OnI2c>, true;
    limited_three_wire: limited::<OnThreeWire>, true;
    limited_two_wire: limited::<OnTwoWire>, true;
    matrix_i2c: subjects::matrix, false;
}

/// Otherwise the properties above would prove little.
#[test]
fn without_finish_on_drop_these_hals_do_make_stray_bytes() {
    let subjects: [(Make, &[Hal]); 3] = [
        (sharing::<OnI2c>, &[Hal::Rp, Hal::Nrf]),
        (sharing::<OnThreeWire>, &[Hal::Nrf]),
        (sharing::<OnTwoWire>, &[Hal::Nrf]),
    ];
    for (make, hals) in subjects {
        let pictures = Pictures::of(make);
        for setup in setups(make, false) {
            let makes_stray_bytes = (1..20).any(|polls| {
                let mut trial = Trial::new(make, setup);
                poll_then_drop(trial.subject.flush_async(), polls);
                trial.flush(true) && trial.saw_stray_bytes(&pictures)
            });
            assert!(makes_stray_bytes || !hals.contains(&setup.hal), "{setup:?}");
            assert!(!makes_stray_bytes || setup.hal != Hal::Ideal, "{setup:?}");
        }
    }
}

#[test]
fn a_controller_that_hangs_after_a_drop_never_gives_ok_and_finish_on_drop_avoids_it() {
    let bench = Bench::row(Protocol::I2c, 1);
    let stm32 = || bench.wires.i2c(I2C_HZ).hang_when_dropped();
    let [mut leds] = drivers();
    leds.set_colors([[1, 2, 3]; 8]);

    let mut bus = I2cBus::new(stm32());
    assert!(poll_then_drop(leds.flush_on_async(&mut bus), 5).is_none());
    for _ in 0..3 {
        assert!(block_on(leds.flush_on_async(&mut bus)).is_err());
    }

    let mut bus = I2cBus::new(FinishOnDrop::new(stm32()));
    assert!(poll_then_drop(leds.flush_on_async(&mut bus), 5).is_none());
    block_on(leds.flush_on_async(&mut bus)).unwrap();
    assert_eq!(bench.chips[0].duties(), [1, 2, 3].repeat(8));
}

#[test]
fn the_dummy_write_is_one_byte_and_is_made_once() {
    let subjects: [(Make, &[u8]); 2] = [(lone::<OnI2c>, &[0x80, 0]), (lone::<OnThreeWire>, &[0])];
    for ((make, dummy), is_async) in subjects
        .into_iter()
        .flat_map(|it| [(it, false), (it, true)])
    {
        let mut trial = Trial::new(make, Setup::IDEAL);
        drop(unfinished(trial.subject.flush_async(), 1));
        assert!(trial.flush(is_async));
        let frames = trial.bench.wires.frames();
        assert_eq!(frames[0].bytes, dummy);
        assert!(frames[1..].iter().all(|frame| frame.bytes.len() >= 3));

        trial.bench.sim.clear_logs();
        trial.subject.paint(&mut Rng::with_seed(1));
        assert!(trial.flush(is_async));
        let frames = trial.bench.wires.frames();
        assert!(frames.iter().all(|frame| frame.bytes.len() >= 3));
    }
}
