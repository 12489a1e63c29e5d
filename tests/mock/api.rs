//! Programs that must keep compiling.

use std::error::Error;
use std::sync::Mutex;

use embedded_hal_bus::spi::ExclusiveDevice;
use embedded_hal_mock::eh1::delay::NoopDelay;

use crate::script::{self, Scripted, spi_bus};

fn first_frame(address_byte: u8, g2: u8) -> Vec<u8> {
    let mut frame = vec![0; 2 + 0x1E];
    (frame[0], frame[2 + 0x0A]) = (address_byte, g2);
    frame
}

#[test]
fn the_core_api() -> Result<(), Box<dyn Error>> {
    use lv52xx::bus::{I2cBus, Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi};
    use lv52xx::lv5239ta::{Address, Channel, Lv5239ta};

    let i2c = embedded_hal_mock::eh1::i2c::Mock::new(&[]);
    let bus = I2cBus::new(i2c);
    bus.done();

    let (sclk, sdata, sden, delay) = (script::pin(""), script::pin(""), script::pin(""), NoopDelay);
    let bus = ThreeWireGpio::new(sclk, sdata, sden, delay);
    bus.done();

    let spi = spi_bus(&[]);
    let bus = TwoWireSpi::new(spi);
    bus.done();

    let (sclk, sdata, delay) = (script::pin(""), script::pin(""), NoopDelay);
    let bus = TwoWireGpio::new(sclk, sdata, delay);
    bus.done();

    let spi = spi_bus(&[first_frame(0x86, 200), first_frame(0x86, 200)]);
    let (pin, delay, delay2) = (script::pin("01010"), NoopDelay, NoopDelay);
    let mut mocks = (spi.clone(), pin.clone());
    let bus = ThreeWireSpi::new(ExclusiveDevice::new(spi, Sden::new(pin, delay), delay2)?);

    let mut leds = Lv5239ta::new(bus, Address::new(3)?);
    leds.set_duty(Channel::G2, 200);
    for channel in Channel::ALL {
        assert_eq!(leds.duty(channel) == 200, channel == Channel::G2);
    }
    leds.flush()?;
    leds.invalidate();
    #[cfg(feature = "async")]
    embassy_futures::block_on(async {
        leds.flush_async().await?;
        Ok::<(), Box<dyn Error>>(())
    })?;
    leds.flush()?;

    mocks.0.done();
    mocks.1.done();
    Ok(())
}

#[test]
fn drivers_and_their_companions_can_live_in_statics() {
    use lv52xx::lv52511mn::{Address, Channel, Lv52511mn};
    use lv52xx::power::Board;
    use lv52xx::{Chain, Millivolts, Ohms, RangeError, Refresh, TestPattern};

    static LEDS: Mutex<Lv52511mn> = Mutex::new(Lv52511mn::detached(Address::new_const::<1>()));
    static WALL: Mutex<Option<Chain<script::I2c, [Lv52511mn; 1]>>> = Mutex::new(None);
    static REFRESH: Result<Refresh, RangeError> = Refresh::new(32);
    static BOARD: Result<Board, RangeError> = Board::new(Ohms(27_000), Millivolts(1000));
    static PATTERN: TestPattern = TestPattern::new(1);

    let mut bus = script::I2c::expecting(&[&[&first_frame(0x82, 5), &first_frame(0x80, 0)]]);
    let mut leds = LEDS.lock().unwrap();
    leds.set_duty(Channel::G2, 5);
    leds.flush_on(&mut bus).unwrap();

    *WALL.lock().unwrap() = Some(Chain::consecutive(bus));
    let mut wall = WALL.lock().unwrap().take().unwrap();
    wall.flush().unwrap();
    assert_eq!(wall.refresh_calls(REFRESH.as_ref().unwrap()), 1);
    assert_eq!(wall.estimate(&BOARD.unwrap()), Default::default());
    assert!(PATTERN.clone().advance(&mut wall).is_some());
    wall.release().0.done();
}

#[test]
fn a_driver_keeps_its_state_from_one_bus_to_the_next() {
    use lv52xx::lv52511mn::{Address, Channel, Lv52511mn};

    let i2c = script::I2c::expecting(&[&[&first_frame(0x80, 0)]]);
    let mut leds = Lv52511mn::new(i2c, Address::new_const::<0>());
    leds.flush().unwrap();
    leds.set_duty(Channel::G2, 5);
    let (i2c, leds) = leds.detach();
    i2c.done();

    let mut leds = leds.attach(script::TwoWireOnSpi::expecting(&[&[&[0x80, 0x0A, 5]]]));
    leds.flush().unwrap();
    leds.release().done();
}

#[test]
fn generic_code_flushes_a_driver_a_chain_and_a_power_limit() {
    use lv52xx::lv52511mn::{Address, Lv52511mn};
    use lv52xx::power::{Board, Limited};
    use lv52xx::{Chain, Leds, Microamps, Millivolts, Ohms};

    type Flush<L> = fn(&mut L) -> bool;
    fn flushes<L: Leds<Bus = script::I2c>>() -> Vec<Flush<L>> {
        vec![
            |leds| leds.flush().is_ok(),
            #[cfg(feature = "async")]
            |leds| embassy_futures::block_on(leds.flush_async()).is_ok(),
        ]
    }

    let bus = || script::I2c::expecting(&[&[&first_frame(0x80, 0)]]);
    let driver = || Lv52511mn::new(bus(), Address::new_const::<0>());
    for flush in flushes() {
        let mut leds = driver();
        assert!(flush(&mut leds));
        leds.release().done();
    }
    for flush in flushes() {
        let mut leds = Chain::<_, [Lv52511mn; 1]>::consecutive(bus());
        assert!(flush(&mut leds));
        leds.release().0.done();
    }
    for flush in flushes() {
        let board = Board::new(Ohms(27_000), Millivolts(1000)).unwrap();
        let mut leds = Limited::new(driver(), board, Microamps(1000));
        assert!(flush(&mut leds));
        leds.release().release().done();
    }
}
