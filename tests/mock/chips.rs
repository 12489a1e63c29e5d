//! One script for each chip, run on every bus that the chip has.

use lv52xx::bus::protocol::Speaks;
use lv52xx::rgb::{Address, Driver, Model};

use crate::script::{Flush, Scripted};

/// Setters, and the frames that a flush must then send.
type Step<M, B> = (fn(&mut Driver<M, B>), Flush<'static>);

fn run<M: Model + Speaks<B::Protocol>, B: Scripted>(
    straps: u8,
    steps: Vec<Step<M, B>>,
    flush: impl Fn(&mut Driver<M, B>),
) {
    let flushes: Vec<_> = steps.iter().map(|step| step.1).collect();
    let mut leds = Driver::new(B::expecting(&flushes), Address::new(straps).unwrap());
    for (set, _) in steps {
        set(&mut leds);
        assert!(!leds.is_flushed());
        flush(&mut leds);
        assert!(leds.is_flushed());
        // The script has nothing for this one.
        flush(&mut leds);
    }
    leds.release().done();
}

macro_rules! on {
    ($($name:ident: $bus:ident $(and $async_name:ident)?),+) => {$(
        #[test]
        fn $name() {
            super::run(STRAPS, steps::<crate::script::$bus>(), |leds| leds.flush().unwrap());
        }
        $(
            #[cfg(feature = "async")]
            #[test]
            fn $async_name() {
                super::run(STRAPS, steps::<crate::script::$bus>(), |leds| {
                    embassy_futures::block_on(leds.flush_async()).unwrap();
                });
            }
        )?
    )+};
}

mod lv5235v {
    use lv52xx::lv5235v::*;

    const STRAPS: u8 = 31;

    on!(
        i2c: I2c and i2c_async,
        three_wire_spi: ThreeWireOnSpi and three_wire_spi_async,
        three_wire_gpio: ThreeWireOnPins
    );

    #[rustfmt::skip]
    fn steps<B>() -> Vec<super::Step<Model, B>> {
        vec![
            (|leds| leds.set_duty(Channel::G2, 200), &[
                &[0xBE, 0x00, 0, 0, 0, 0, 0],
                &[0xBE, 0x0F, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
                &[0xBE, 0x09, 0, 0, 0, 0, 0, 0],
                &[0xBE, 0x05, 0x77, 0x77, 0x77, 0],
            ]),
            (|leds| leds.set_color(Led::L6, [1, 0x80, 0xFF]), &[&[0xBE, 0x24, 1, 0x80, 0xFF]]),
            (|leds| {
                leds.set_pwm_period(PwmPeriod::Ms8);
                leds.set_current_code(Color::Blue, CurrentCode::MAX);
            }, &[&[0xBE, 0x00, 0x40], &[0xBE, 0x04, 0x1F]]),
            (|leds| leds.set_full_on(Channel::G4, true), &[&[0xBE, 0x13, 0x08], &[0xBE, 0x0C, 0x08]]),
        ]
    }
}

mod lv5237ja {
    use lv52xx::lv5237ja::*;

    const STRAPS: u8 = 26;

    on!(
        three_wire_spi: ThreeWireOnSpi and three_wire_spi_async,
        three_wire_gpio: ThreeWireOnPins,
        two_wire_spi: TwoWireOnSpi and two_wire_spi_async,
        two_wire_gpio: TwoWireOnPins
    );

    #[rustfmt::skip]
    fn steps<B>() -> Vec<super::Step<Model, B>> {
        vec![
            (|leds| leds.set_duty(Channel::G2, 200), &[
                &[0x34, 0x00, 0, 0, 0, 0, 0, 0, 0, 0, 200, 0, 0, 0, 0],
            ]),
            (|leds| leds.set_color(Led::L3, [1, 0x80, 0xFF]), &[&[0x34, 0x0A, 1, 0x80, 0xFF]]),
            (|leds| {
                leds.set_pwm_period(PwmPeriod::Ms8);
                leds.set_current_code(Color::Blue, CurrentCode::MAX);
            }, &[&[0x34, 0x00, 0x04, 0, 0, 0x1F]]),
            (|leds| leds.set_full_on(Channel::B3, true), &[&[0x34, 0x03, 0x9F]]),
            (Lv5237ja::all_off, &[&[0x34, 0x08, 0, 0, 0, 0, 0], &[0x34, 0x03, 0x1F]]),
        ]
    }
}

mod lv5239ta {
    use lv52xx::lv5239ta::*;

    const STRAPS: u8 = 3;

    on!(
        three_wire_spi: ThreeWireOnSpi and three_wire_spi_async,
        three_wire_gpio: ThreeWireOnPins,
        two_wire_spi: TwoWireOnSpi and two_wire_spi_async,
        two_wire_gpio: TwoWireOnPins
    );

    #[rustfmt::skip]
    fn steps<B>() -> Vec<super::Step<Model, B>> {
        vec![
            (|leds| leds.set_duty(Channel::G2, 200), &[&[
                0x86, 0x00, 0, 0, 0, 0, 0, 0,
                0, 0, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            ]]),
            (|leds| leds.set_color(Led::L8, [1, 0x80, 0xFF]), &[&[0x86, 0x1B, 1, 0x80, 0xFF]]),
            (|leds| {
                leds.set_pwm_period(PwmPeriod::Ms4);
                leds.set_current_code(Color::Red, CurrentCode::MAX);
                leds.set_full_on(Channel::B7, true);
            }, &[&[0x86, 0x00, 0x67], &[0x86, 0x05, 0x40]]),
        ]
    }
}

mod lv52511mn {
    use lv52xx::lv52511mn::*;

    const STRAPS: u8 = 55;

    on!(
        i2c: I2c and i2c_async,
        three_wire_spi: ThreeWireOnSpi and three_wire_spi_async,
        three_wire_gpio: ThreeWireOnPins,
        two_wire_spi: TwoWireOnSpi and two_wire_spi_async,
        two_wire_gpio: TwoWireOnPins
    );

    #[rustfmt::skip]
    fn steps<B>() -> Vec<super::Step<Model, B>> {
        vec![
            (|leds| leds.set_duty(Channel::G2, 200), &[&[
                0xEE, 0x00, 0, 0, 0, 0, 0, 0,
                0, 0, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            ]]),
            (|leds| leds.set_color(Led::L8, [1, 0x80, 0xFF]), &[&[0xEE, 0x1B, 1, 0x80, 0xFF]]),
            (|leds| {
                leds.set_current_code(Color::Blue, CurrentCode::MAX);
                leds.set_full_on(Channel::G8, true);
            }, &[&[0xEE, 0x02, 0x1F, 0, 0x80]]),
            (|leds| {
                leds.set_group_duty(Group::Blue, 40);
                leds.set_duty(Channel::B3, 70);
            }, &[&[0xEE, 0x22, 40], &[0xEE, 0x0E, 70]]),
        ]
    }
}
