//! Seeded random programs, with failing HAL calls and dropped futures.
//!
//! After each good flush the chips must equal the drivers. At no time may a chip latch a value that
//! nobody set, or another chip on the wires latch anything.

mod subject;
mod trial;

use fastrand::Rng;
use lv52xx_sim::Fault;
use subject::{Setup, all_four, alone, chained, limited};
use trial::Trial;

use crate::common::search::Suite;
use crate::rig::*;

/// The first two are all that can happen to a pin.
const FAULTS: [Fault; 5] = [
    Fault::BEFORE,
    Fault::AFTER,
    Fault::after_bytes(1),
    Fault::after_bytes(3).i2c_kind(REFUSED_DATA),
    Fault::after_bytes(5),
];

const STEPS: usize = 30;

/// Interrupts the same flush at each point in turn, until it gets through. Every other time, more
/// setters come between the failure and the retry.
fn sweep(setup: Setup, size: Size, attempt: impl Fn(usize) -> Attempt) {
    for point in (0..).step_by(size.stride) {
        let (mut trial, rng) = (Trial::new(setup, 17), &mut Rng::with_seed(17));
        trial.call_setters(20, rng);
        assert!(trial.flush(Attempt::good(false)));
        if size.repaints {
            trial.repaint(rng);
        }
        trial.call_setters(size.setters, rng);
        if trial.flush(attempt(point)) {
            assert!(point > 0, "there was nothing to interrupt");
            return;
        }
        trial.call_setters(point % 2 * 4, &mut Rng::with_seed(point as u64));
        assert!(trial.flush(Attempt::good(attempt(point).polls.is_some())));
    }
}

fn a_failure_at_each_call(setup: Setup, size: Size, is_async: bool) {
    for &fault in &FAULTS[..size.faults] {
        sweep(setup, size, |call| {
            Attempt::failing(call as u64, fault, is_async)
        });
    }
}

/// How hard to try. Bit-banging makes three HAL calls a bit, so it gets shorter flushes.
#[derive(Clone, Copy)]
struct Size {
    programs: u64,
    reaches: &'static [u64],
    faults: usize,
    setters: usize,
    repaints: bool,
    stride: usize,
}

const PERIPHERAL: Size = Size {
    programs: 24,
    reaches: &[1, 2, 4, 16],
    faults: 5,
    setters: 10,
    repaints: false,
    stride: 1,
};
/// Three transfers, so that one is encoded while another is on the wire.
const PIPELINE: Size = Size {
    repaints: true,
    ..PERIPHERAL
};
const PINS: Size = Size {
    programs: 8,
    reaches: &[4, 32, 128, 512],
    faults: 2,
    setters: 2,
    ..PERIPHERAL
};
/// A limit rewrites every duty. The same chip and bus are tried at each call without one.
const LIMITED_PINS: Size = Size { stride: 7, ..PINS };

macro_rules! properties {
    ($($size:ident, $calls:ident { $($name:ident: $setup:expr;)+ })+) => {
        $($(mod $name {
            use super::*;

            pub static SUITE: Suite = Suite::new(stringify!($name), $size.programs, STEPS, |seed| {
                let attempt = |rng: &mut Rng| Attempt::any(rng, $size.reaches);
                Box::new((Trial::new($setup, seed), attempt))
            });

            #[test]
            fn random_programs() {
                SUITE.search();
            }

            #[test]
            fn a_failure_at_each_call() {
                super::a_failure_at_each_call($setup, $size, false);
            }

            properties!(@$calls $setup, $size);
        })+)+

        #[cfg(feature = "async")]
        #[test]
        fn the_programs_send_the_bytes_in_the_digest() {
            digest::check(&[$($(&$name::SUITE),+),+]);
        }
    };
    (@blocking $setup:expr, $size:ident) => {};
    (@also_async $setup:expr, $size:ident) => {
        #[cfg(feature = "async")]
        #[test]
        fn a_failure_at_each_async_call() {
            super::a_failure_at_each_call($setup, $size, true);
        }

        #[cfg(feature = "async")]
        #[test]
        fn a_drop_at_each_await() {
            sweep($setup, $size, |polls| Attempt::dropped_after(polls + 1));
        }

        #[cfg(feature = "async")]
        #[test]
        fn blocking_and_async_send_the_same_bytes() {
            let [blocking, not_blocking] = [false, true].map(|is_async| {
                let attempt = move |_: &mut Rng| Attempt::good(is_async);
                crate::common::search::run("sound", 18, STEPS, || Box::new((Trial::new($setup, 18), attempt)))
            });
            assert_eq!(blocking.frames, not_blocking.frames);
        }
    };
}

properties! {
    PERIPHERAL, also_async {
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
    PIPELINE, also_async {
        chained_lv52511mn_two_wire_spi: chained::<Lv52511, TwoWireOnSpi, 9>;
        chained_lv5237ja_two_wire_spi: chained::<Lv5237, TwoWireOnSpi, 19>;
    }
    PINS, blocking {
        lv5235v_three_wire_gpio: alone::<Lv5235, ThreeWireOnPins>;
        lv5237ja_three_wire_gpio: alone::<Lv5237, ThreeWireOnPins>;
        lv5237ja_two_wire_gpio: alone::<Lv5237, TwoWireOnPins>;
        lv5239ta_three_wire_gpio: alone::<Lv5239, ThreeWireOnPins>;
        lv5239ta_two_wire_gpio: alone::<Lv5239, TwoWireOnPins>;
        lv52511mn_three_wire_gpio: alone::<Lv52511, ThreeWireOnPins>;
        lv52511mn_two_wire_gpio: alone::<Lv52511, TwoWireOnPins>;
        chained_lv5237ja_three_wire_gpio: chained::<Lv5237, ThreeWireOnPins, 2>;
    }
    LIMITED_PINS, blocking {
        limited_lv5237ja_two_wire_gpio: limited::<Lv5237, TwoWireOnPins>;
    }
}
