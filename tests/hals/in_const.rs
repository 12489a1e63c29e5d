//! Buses that are made in a `const`, on a HAL that allows it.

use core::convert::Infallible;
use core::num::NonZeroU8;
use std::sync::{LazyLock, Mutex};

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use lv52xx::Chain;
use lv52xx::bus::{
    AbsentIf, Capped, I2cBus, Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi,
    WholeMicros,
};
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx_sim::Protocol;

use crate::bench::{Bench, I2C_HZ};

static BENCH: LazyLock<Bench> = LazyLock::new(|| Bench::row(Protocol::I2c, 2));

/// A peripheral that holds nothing, and reaches its hardware through a fixed address.
struct FixedI2c;

impl ErrorType for FixedI2c {
    type Error = Infallible;
}

impl I2c for FixedI2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), Infallible> {
        BENCH
            .wires
            .i2c(I2C_HZ)
            .transaction(address, operations)
            .unwrap();
        Ok(())
    }
}

#[test]
fn a_wall_can_live_in_a_static() {
    static WALL: Mutex<Chain<I2cBus<FixedI2c>, [Lv52511mn; 2]>> =
        Mutex::new(Chain::consecutive(I2cBus::new(FixedI2c)));

    let mut wall = WALL.lock().unwrap();
    wall.set_color(8, [1, 2, 3]).unwrap();
    wall.flush().unwrap();
    assert_eq!(BENCH.first_leds(), [[0; 3], [1, 2, 3]]);
}

// This compiles only while every other bus and adaptor can be made in a `const` too.
const _: () = {
    let _ = ThreeWireSpi::new(Sden::new((), WholeMicros::new(()).with_margin_us(1)));
    let _ = ThreeWireGpio::new((), (), (), ()).with_margin_ns(1);
    let _ = Capped::new(TwoWireSpi::new(()), NonZeroU8::MIN);
    let _ = TwoWireGpio::new((), (), ()).with_margin_ns(1);
    let _ = AbsentIf::new(I2cBus::new(FixedI2c), |_| false);
    #[cfg(feature = "async")]
    let _ = lv52xx::bus::FinishOnDrop::new(());
};
