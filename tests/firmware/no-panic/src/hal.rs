//! A HAL in which every call may fail, and every future may be pending.

use core::future::poll_fn;
use core::hint::black_box;

use embedded_hal::{delay, digital, i2c, spi};
use embedded_hal_async as eha;
use lv52xx::AnyChip;
use lv52xx::bus::{self, Sden};
use lv52xx::lv5235v::Lv5235v;
use lv52xx::lv5237ja::Lv5237ja;
use lv52xx::lv5239ta::Lv5239ta;
use lv52xx::lv52511mn::Lv52511mn;

use crate::any;

pub struct Hal;

pub type I2c = bus::I2cBus<Hal>;
pub type ThreeWireSpi = bus::ThreeWireSpi<Hal>;
pub type ThreeWireGpio = bus::ThreeWireGpio<Hal, Hal, Hal, Hal>;
pub type TwoWireSpi = bus::TwoWireSpi<Hal>;
pub type TwoWireGpio = bus::TwoWireGpio<Hal, Hal, Hal>;
pub type Select = Sden<Hal, Hal>;

/// Every RGB chip that speaks each protocol, in a mix of tuples and arrays.
pub type I2cChips = (Lv5235v, [Lv52511mn; 3]);
pub type TwoWireChips = ([Lv5237ja; 3], Lv5239ta, Lv52511mn);
pub type ThreeWireChips = (Lv5235v, TwoWireChips);

/// Chips whose number is known only at run time.
pub type ListOfOneType = &'static mut [Lv52511mn];
pub type ListOfAnyType = &'static mut [AnyChip];

fn call<T>(arguments: impl Sized) -> T {
    black_box(arguments);
    any()
}

fn call_async<T>(arguments: impl Sized) -> impl Future<Output = T> {
    poll_fn(move |context| call((context, &arguments)))
}

/// Implements a trait's methods by handing their arguments to `$call`.
macro_rules! opaque {
    ($trait:path, $call:ident -> $result:ty; $($method:ident($($name:ident: $type:ty),*)),+) => {
        impl $trait for Hal {$(
            fn $method(&mut self, $($name: $type),*) -> $result {
                $call(($($name,)*))
            }
        )+}
    };
}

impl digital::ErrorType for Hal {
    type Error = digital::ErrorKind;
}

impl i2c::ErrorType for Hal {
    type Error = i2c::ErrorKind;
}

impl spi::ErrorType for Hal {
    type Error = spi::ErrorKind;
}

type Level = Result<bool, digital::ErrorKind>;
type I2cResult = Result<(), i2c::ErrorKind>;
type SpiResult = Result<(), spi::ErrorKind>;
type PinResult = Result<(), digital::ErrorKind>;

opaque!(delay::DelayNs, call -> (); delay_ns(ns: u32));
opaque!(digital::InputPin, call -> Level; is_high(), is_low());
opaque!(digital::OutputPin, call -> PinResult; set_high(), set_low());
opaque!(i2c::I2c, call -> I2cResult; transaction(address: u8, steps: &mut [i2c::Operation]));
opaque!(spi::SpiDevice, call -> SpiResult; transaction(steps: &mut [spi::Operation<u8>]));
opaque!(
    spi::SpiBus, call -> SpiResult;
    read(words: &mut [u8]), write(words: &[u8]), transfer(read: &mut [u8], write: &[u8]),
    transfer_in_place(words: &mut [u8]), flush()
);

opaque!(eha::delay::DelayNs, call_async -> impl Future<Output = ()>; delay_ns(ns: u32));
opaque!(
    eha::digital::Wait, call_async -> impl Future<Output = PinResult>;
    wait_for_high(), wait_for_low(), wait_for_rising_edge(), wait_for_falling_edge(),
    wait_for_any_edge()
);
opaque!(
    eha::i2c::I2c, call_async -> impl Future<Output = I2cResult>;
    transaction(address: u8, steps: &mut [i2c::Operation])
);
opaque!(
    eha::spi::SpiDevice, call_async -> impl Future<Output = SpiResult>;
    transaction(steps: &mut [spi::Operation<u8>])
);
opaque!(
    eha::spi::SpiBus, call_async -> impl Future<Output = SpiResult>;
    read(words: &mut [u8]), write(words: &[u8]), transfer(read: &mut [u8], write: &[u8]),
    transfer_in_place(words: &mut [u8]), flush()
);
