//! What errors hold, and what they say.

use std::io::ErrorKind::BrokenPipe;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::digital::{State, Transaction as Level};
use embedded_hal_mock::eh1::{MockError, i2c};
use lv52xx::bus::{I2cBus, PinError, ThreeWireGpio};
use lv52xx::lv5239ta::{Address, CurrentCode};
use lv52xx::lv52511mn::{Channel, Lv52511mn};
use lv52xx::power::Board;
use lv52xx::{AddressError, Error, Microamps, Microwatts, Millivolts, Ohms, PwmError};
use lv52xx::{Refresh, ResetError};

use crate::script::*;

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
const BROKEN: MockError = MockError::Io(BrokenPipe);

fn message(error: impl core::error::Error) -> String {
    error.to_string()
}

fn changed() -> Lv52511mn {
    let mut leds = flushed(3);
    leds.set_duty(Channel::R1, 9);
    leds
}

/// The error of a write that fails with `cause`, after checking what the retry sends.
fn i2c_failure(cause: ErrorKind, retry: &[u8]) -> Error<ErrorKind> {
    let mut bus = I2cBus::new(i2c::Mock::new(&[
        i2c::Transaction::write(0x43, vec![0x06, 9]).with_error(cause),
        i2c::Transaction::write(0x43, retry.to_vec()),
    ]));
    let mut leds = changed();
    let error = leds.flush_on(&mut bus).unwrap_err();
    assert!(!leds.is_flushed());
    leds.flush_on(&mut bus).unwrap();
    bus.done();
    error
}

#[test]
fn a_chip_that_may_have_been_absent_is_sent_every_register() {
    let everything = [&[0x00][..], &[0; 6], &[9], &[0; 23]].concat();
    let (address, cause) = (0x43, NACK);
    assert_eq!(
        i2c_failure(cause, &everything),
        Error::NoAcknowledge { address, cause }
    );
    let cause = ErrorKind::Other;
    assert_eq!(
        i2c_failure(cause, &everything),
        Error::Bus { address, cause }
    );
}

#[test]
fn other_i2c_errors_repeat_only_the_lost_write() {
    let (address, cause) = (0x43, ErrorKind::ArbitrationLoss);
    let error = i2c_failure(cause, &[0x06, 9]);
    assert_eq!(error, Error::Bus { address, cause });
    assert_eq!(error.hal_error(), Some(&cause));
    assert_eq!(error.address(), Some(address));
}

fn broken(state: State) -> Level {
    Level::set(state).with_error(BROKEN)
}

#[test]
fn a_failing_pin_is_named_and_the_frame_is_closed() {
    let (low, high) = (State::Low, State::High);
    let sden = Pin::new(&[Level::set(low), broken(high), Level::set(low)]);
    let failures = [
        (
            Pin::new(&[broken(low)]),
            pin(""),
            pin(""),
            PinError::Sclk(BROKEN),
        ),
        (
            pin("0"),
            Pin::new(&[broken(high)]),
            pin("010"),
            PinError::Sdata(BROKEN),
        ),
        (pin("0"), pin(""), sden, PinError::Sden(BROKEN)),
    ];
    for (sclk, sdata, sden, cause) in failures {
        let mut bus = ThreeWireGpio::new(sclk, sdata, sden, NoopDelay);
        assert_eq!(
            changed().flush_on(&mut bus),
            Err(Error::Bus {
                address: 0x43,
                cause
            })
        );
        bus.done();
    }
}

#[test]
fn a_failing_reset_pin_keeps_its_cause_and_the_chip_counts_as_reset() {
    let release_fails = [Level::set(State::Low), broken(State::High)];
    for mut pin in [Pin::new(&[broken(State::Low)]), Pin::new(&release_fails)] {
        let mut leds: Lv52511mn = flushed(0);
        assert_eq!(
            leds.reset(&mut pin, &mut NoopDelay),
            Err(ResetError(BROKEN))
        );
        assert!(!leds.is_flushed());
        pin.done();
    }
}

#[test]
fn bus_errors_name_the_chip_and_the_cause() {
    let (address, cause) = (0x43, "why");
    assert_eq!(
        message(Error::NoAcknowledge { address, cause }),
        "no acknowledge from I²C address 0x43 (\"why\"): \
         check the chip's supply, address straps and CTLSCT pin"
    );
    let bus_error = Error::Bus { address, cause };
    assert_eq!(
        message(bus_error),
        "bus error writing to address 0x43: \"why\""
    );
    assert_eq!(message(PwmError::Flush(bus_error)), message(bus_error));
    assert_eq!(
        message(PwmError::<()>::Borrowed),
        "the driver's RefCell is borrowed elsewhere"
    );
    assert_eq!(message(ResetError(7)), "RESET pin error: 7");
    assert_eq!(
        [PinError::Sclk(1), PinError::Sdata(2), PinError::Sden(3)].map(message),
        [
            "SCLK pin error: 1",
            "SDATA pin error: 2",
            "SDEN pin error: 3"
        ]
    );
}

#[test]
fn address_errors_give_the_remedy() {
    let of = |result: Result<Address, AddressError>| message(result.unwrap_err());
    assert_eq!(
        of(Address::new(32)),
        "strap number 32 is out of range: 0 to 31"
    );
    assert_eq!(
        of(Address::new(0x43)),
        "strap number 67 is out of range: 0 to 31; \
         if 0x43 is the 7-bit or 8-bit bus address, use Address::new(3)"
    );
    assert_eq!(
        of(Address::from_7bit(0x86)),
        "0x86 is the datasheet's 8-bit form; the 7-bit address is 0x43"
    );
    assert_eq!(
        of(Address::from_7bit(3)),
        "no strapping gives this chip the 7-bit address 0x03"
    );
    assert_eq!(
        message(AddressError::Duplicate { address: 0x41 }),
        "two chips have the 7-bit address 0x41"
    );
    let error = Error::<()>::from(AddressError::NotOnThreeWire { address: 27 });
    assert_eq!((error.hal_error(), error.address()), (None, None));
    assert_eq!(
        message(error),
        "address 0x1b needs the A3 pin, which is SDEN on 3-wire: \
         use strap numbers 0 to 26, or 2-wire"
    );
}

#[test]
fn range_errors_say_what_is_allowed() {
    let error = CurrentCode::new(8).unwrap_err();
    assert_eq!(
        message(error),
        "the current code cannot be 8: it must be 0 to 7"
    );
    assert_eq!(message(PwmError::<()>::OutOfRange(error)), message(error));
    assert_eq!(message(Error::<()>::from(error)), message(error));
    assert_eq!(error.step(), 1);
    assert!(Refresh::new(3).is_ok());
    assert_eq!(
        message(Refresh::new(2).unwrap_err()),
        "the refresh budget in bytes cannot be 2: it must be at least 3"
    );
    assert_eq!(
        message(Board::new(Ohms(0), Millivolts(0)).unwrap_err()),
        "the resistor in Ω cannot be 0: it must be at least 1"
    );
    for color in 0..3 {
        let mut resistors = [Ohms(10_001); 3];
        assert!(Board::lv52511mn_with_resistors(resistors, Millivolts(0)).is_ok());
        resistors[color] = Ohms(10_000);
        assert_eq!(
            message(Board::lv52511mn_with_resistors(resistors, Millivolts(0)).unwrap_err()),
            "the resistor in Ω cannot be 10000: it must be at least 10001"
        );
    }
}

#[test]
fn quantities_print_their_units() {
    let all = format!(
        "{}, {}, {}, {}",
        Microamps(1),
        Microwatts(2),
        Millivolts(3),
        Ohms(4)
    );
    assert_eq!(all, "1 µA, 2 µW, 3 mV, 4 Ω");
    assert_eq!(format!("{:?}", Address::new_const::<3>()), "Address(0x43)");
}
