//! Seeded random programs, with failing HAL calls and dropped futures.
//!
//! After each good flush the chips must equal the drivers. At no time may a chip latch a value that
//! nobody set, or another chip on the wires latch anything.

mod subject;
mod trial;

use lv52xx::Refresh;
use lv52xx_sim::Fault;
use subject::{Setup, all_four, alone, chained, limited};
use trial::{Attempt, NACK, Trial};

use crate::rig::*;

/// The first two are all that can happen to a pin.
const FAULTS: [Fault; 5] = [
    Fault::BEFORE,
    Fault::AFTER,
    Fault::after_bytes(1),
    NACK,
    Fault::after_bytes(5),
];

/// Runs a random program, with `attempt` deciding how each call goes, and returns its frames.
fn run_program(setup: Setup, seed: u64, mut attempt: impl FnMut() -> Attempt) -> Vec<Vec<u8>> {
    println!("seed {seed}");
    let mut trial = Trial::new(setup, seed);
    let mut refresh = Refresh::new(trial.rng.u16(3..50)).unwrap();
    for _ in 0..30 {
        let count = trial.rng.usize(..6);
        trial.call_setters(count);
        match trial.rng.u8(..16) {
            0 => trial.reset(),
            1 => trial.repaint(),
            2..6 => trial.refresh(&mut refresh, attempt()),
            _ => drop(trial.flush(attempt())),
        }
    }
    assert!(trial.flush(Attempt::good(false)));
    trial.frames
}

fn random_programs(setup: Setup, size: Size) {
    for seed in 0..size.programs {
        let mut rng = fastrand::Rng::with_seed(!seed);
        run_program(setup, seed, || {
            let mut attempt = Attempt::good(rng.bool());
            // Early calls and late ones alike, on buses that make two and that make thousands.
            let bits = rng.u8(..size.call_bits);
            match rng.u8(..3) {
                0 => attempt.fault = Some((rng.u64(..1 << bits), pick(&mut rng, &FAULTS))),
                1 => attempt.polls = rng.usize(1..=4 << bits),
                _ => {}
            }
            attempt
        });
    }
}

/// Interrupts the same flush at each point in turn, until it gets through. Every other time, more
/// setters come between the failure and the retry.
fn sweep(setup: Setup, size: Size, attempt: impl Fn(usize) -> Attempt) {
    for point in 0.. {
        let mut trial = Trial::new(setup, 17);
        trial.call_setters(20);
        assert!(trial.flush(Attempt::good(false)));
        if size.repaints {
            trial.repaint();
        }
        trial.call_setters(size.setters);
        if trial.flush(attempt(point)) {
            assert!(point > 0, "there was nothing to interrupt");
            return;
        }
        trial.rng.seed(point as u64);
        trial.call_setters(point % 2 * 4);
        assert!(trial.flush(Attempt::good(attempt(point).is_async)));
    }
}

fn a_failure_at_each_call(setup: Setup, size: Size, is_async: bool) {
    for &fault in &FAULTS[..size.faults] {
        sweep(setup, size, |call| Attempt {
            fault: Some((call as u64, fault)),
            ..Attempt::good(is_async)
        });
    }
}

/// How hard to try. Bit-banging makes three HAL calls a bit, so it gets shorter flushes.
#[derive(Clone, Copy)]
struct Size {
    programs: u64,
    call_bits: u8,
    faults: usize,
    setters: usize,
    repaints: bool,
}

const PERIPHERAL: Size = Size {
    programs: 24,
    call_bits: 5,
    faults: 5,
    setters: 10,
    repaints: false,
};
const PIPELINE: Size = Size {
    repaints: true,
    ..PERIPHERAL
};
const PINS: Size = Size {
    programs: 8,
    call_bits: 10,
    faults: 2,
    setters: 2,
    repaints: false,
};

macro_rules! properties {
    (PINS $($name:ident: $setup:expr;)+) => {$(
        mod $name {
            properties!(@blocking $setup, PINS);
        }
    )+};
    ($size:ident $($name:ident: $setup:expr;)+) => {$(
        mod $name {
            properties!(@blocking $setup, $size);

            #[cfg(feature = "async")]
            #[test]
            fn a_failure_at_each_async_call() {
                super::a_failure_at_each_call($setup, $size, true);
            }

            #[cfg(feature = "async")]
            #[test]
            fn a_drop_at_each_await() {
                sweep($setup, $size, |polls| Attempt { polls: polls + 1, ..Attempt::good(true) });
            }

            #[cfg(feature = "async")]
            #[test]
            fn blocking_and_async_send_the_same_bytes() {
                let frames = |is_async| run_program($setup, 18, || Attempt::good(is_async));
                assert_eq!(frames(false), frames(true));
            }
        }
    )+};
    (@blocking $setup:expr, $size:ident) => {
        use super::*;

        #[test]
        fn random_programs() {
            super::random_programs($setup, $size);
        }

        #[test]
        fn a_failure_at_each_call() {
            super::a_failure_at_each_call($setup, $size, false);
        }
    };
}

properties! { PERIPHERAL
    lv5235v_i2c: alone::<Lv5235, I2c>;
    lv5235v_three_wire_spi: alone::<Lv5235, ThreeWireOnSpi>;
    lv5237ja_three_wire_spi: alone::<Lv5237, ThreeWireOnSpi>;
    lv5237ja_two_wire_spi: alone::<Lv5237, TwoWireOnSpi>;
    lv5239ta_three_wire_spi: alone::<Lv5239, ThreeWireOnSpi>;
    lv5239ta_two_wire_spi: alone::<Lv5239, TwoWireOnSpi>;
    lv52511mn_i2c: alone::<Lv52511, I2c>;
    lv52511mn_three_wire_spi: alone::<Lv52511, ThreeWireOnSpi>;
    lv52511mn_two_wire_spi: alone::<Lv52511, TwoWireOnSpi>;
    chained_lv5235v_i2c: chained::<Lv5235, I2c, 3>;
    chained_lv52511mn_i2c: chained::<Lv52511, I2c, 3>;
    chained_lv5239ta_two_wire_spi: chained::<Lv5239, TwoWireOnSpi, 3>;
    all_four_three_wire_spi: all_four::<ThreeWireOnSpi>;
    limited_lv5235v_i2c: limited::<Lv5235, I2c>;
    limited_lv5237ja_three_wire_spi: limited::<Lv5237, ThreeWireOnSpi>;
    limited_lv5239ta_two_wire_spi: limited::<Lv5239, TwoWireOnSpi>;
    limited_lv52511mn_two_wire_spi: limited::<Lv52511, TwoWireOnSpi>;
    limited_lv52511mn_i2c: limited::<Lv52511, I2c>;
}

// Three transfers, so that one is encoded while another is on the wire.
properties! { PIPELINE
    chained_lv52511mn_two_wire_spi: chained::<Lv52511, TwoWireOnSpi, 9>;
    chained_lv5237ja_two_wire_spi: chained::<Lv5237, TwoWireOnSpi, 19>;
}

properties! { PINS
    lv5235v_three_wire_gpio: alone::<Lv5235, ThreeWireOnPins>;
    lv5237ja_three_wire_gpio: alone::<Lv5237, ThreeWireOnPins>;
    lv5237ja_two_wire_gpio: alone::<Lv5237, TwoWireOnPins>;
    lv5239ta_three_wire_gpio: alone::<Lv5239, ThreeWireOnPins>;
    lv5239ta_two_wire_gpio: alone::<Lv5239, TwoWireOnPins>;
    lv52511mn_three_wire_gpio: alone::<Lv52511, ThreeWireOnPins>;
    lv52511mn_two_wire_gpio: alone::<Lv52511, TwoWireOnPins>;
    chained_lv5237ja_three_wire_gpio: chained::<Lv5237, ThreeWireOnPins, 2>;
    limited_lv5237ja_two_wire_gpio: limited::<Lv5237, TwoWireOnPins>;
}
