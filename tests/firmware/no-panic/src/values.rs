//! The constructors and accessors of buses, values and errors.

use core::fmt::{self, Display, Write};

use lv52xx::bus::{AbsentIf, Capped, FinishOnDrop, PinError, WholeMicros};
use lv52xx::power::Board;
use lv52xx::rgb::{CurrentCode, PwmPeriod};
use lv52xx::{AddressError, Error, PwmError, RangeError, Refresh, Register, TestPattern, TestStep};
use lv52xx::{lv5235v, lv5237ja, lv5239ta, lv52511mn};

use crate::any;
use crate::hal::*;

pub fn all() {
    buses();
    errors();
    keep![
        lv5235v::Address::from_pins(any()),
        lv5237ja::Address::from_pins(any()),
        lv5239ta::Address::from_pins(any()),
        lv52511mn::Address::from_pins(any()),
        lv52511mn::Channel::new(any(), any()),
        lv52511mn::Channel::try_from(any::<usize>()),
        lv52511mn::Led::try_from(any::<usize>()),
        any::<lv52511mn::Channel>().led(),
        any::<lv52511mn::Channel>().color(),
        any::<lv52511mn::Led>().channels(),
        any::<lv52511mn::Group>().channels().last(),
        any::<Register<lv52511mn::Model, u8>>().address(),
        CurrentCode::<31>::new(any()).map(|code| code.get()),
        any::<PwmPeriod>().as_micros(),
        any::<lv5235v::FadeRate>().as_micros(),
        Refresh::new(any()),
        Refresh::new_const::<64>(),
        TestPattern::new(any()),
        Board::new(any(), any()),
        Board::lv52511mn_with_resistors(any(), any()),
        any::<Board>()
            .with_output_voltages(any())
            .with_output_stage(any())
            .with_chip_supply(any()),
    ];
}

fn buses() {
    keep![
        I2c::new(Hal).release(),
        ThreeWireSpi::new(Hal).release(),
        TwoWireSpi::new(Hal).release(),
        ThreeWireGpio::new(Hal, Hal, Hal, Hal).with_margin_ns(any()),
        TwoWireGpio::new(Hal, Hal, Hal).with_margin_ns(any()),
        Select::new(Hal, Hal).with_margin_ns(any()),
        any::<ThreeWireGpio>().release(),
        any::<TwoWireGpio>().release(),
        any::<Select>().release(),
        Capped::new(I2c::new(Hal), any()).release(),
        AbsentIf::new(I2c::new(Hal), any()).release(),
        FinishOnDrop::new(Hal).release(),
        WholeMicros::new(Hal).with_margin_us(any()).release(),
    ];
}

fn errors() {
    let range = any::<RangeError>;
    keep![
        any::<&Error<()>>().hal_error(),
        any::<&Error<()>>().address(),
        (
            range().given(),
            range().min(),
            range().max(),
            range().step()
        ),
        message::<AddressError>(),
        message::<RangeError>(),
        message::<lv52xx::ResetError<()>>(),
        message::<Error<()>>(),
        message::<PinError<()>>(),
        message::<PwmError<()>>(),
        message::<TestStep>(),
    ];
}

pub fn message<T: Display>() -> fmt::Result {
    write!(any::<&mut dyn Write>(), "{}", any::<T>())
}
