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
    static REFRESH: Refresh = Refresh::new_const::<32>();
    static BOARD: Result<Board, RangeError> = Board::new(Ohms(27_000), Millivolts(1000));
    static PATTERN: TestPattern = TestPattern::new(1);

    let mut bus = script::I2c::expecting(&[&[&first_frame(0x82, 5), &first_frame(0x80, 0)]]);
    let mut leds = LEDS.lock().unwrap();
    leds.set_duty(Channel::G2, 5);
    leds.flush_on(&mut bus).unwrap();

    *WALL.lock().unwrap() = Some(Chain::consecutive(bus));
    let mut wall = WALL.lock().unwrap().take().unwrap();
    wall.flush().unwrap();
    assert_eq!(wall.refresh_calls(&REFRESH), 1);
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
fn generic_code_drives_a_driver_a_chain_and_a_power_limit() {
    use lv52xx::lv52511mn::{Address, Lv52511mn};
    use lv52xx::power::{Board, Limited};
    use lv52xx::{Chain, Leds, Microamps, Millivolts, Ohms, Refresh};

    fn drive(mut leds: impl Leds<Bus = script::I2c>) {
        let mut refresh = Refresh::new_const::<32>();
        assert_eq!(leds.led_count(), 8);
        leds.set_colors([[0, 0, 0], [0, 5, 0]]);
        leds.flush().unwrap();
        assert!(leds.is_flushed());
        leds.refresh(&mut refresh).unwrap();
        leds.invalidate();
        assert!(!leds.is_flushed());
        leds.all_off();
        #[cfg(feature = "async")]
        embassy_futures::block_on(async {
            leds.flush_async().await.unwrap();
            leds.refresh_async(&mut refresh).await.unwrap();
        });
    }

    let (lit, dark) = (first_frame(0x80, 5), first_frame(0x80, 0));
    let afterwards: &[&[u8]] = &[&lit, &dark, &dark];
    let count = if cfg!(feature = "async") { 3 } else { 1 };
    let bus = |first_flush: &[&[u8]]| script::I2c::expecting(&[first_flush, &afterwards[..count]]);
    let address = Address::new_const::<0>();

    let mut leds = Lv52511mn::new(bus(&[&lit]), address);
    drive(&mut leds);
    leds.release().done();

    let mut leds = Chain::<_, [Lv52511mn; 1]>::consecutive(bus(&[&lit]));
    drive(&mut leds);
    leds.release().0.done();

    let board = Board::new(Ohms(27_000), Millivolts(1000)).unwrap();
    // A limit first darkens what the chip may hold.
    let driver = Lv52511mn::new(bus(&[&dark, &[0x80, 0x0A, 5]]), address);
    let mut leds = Limited::new(driver, board, Microamps(1000));
    drive(&mut leds);
    leds.release().release().done();
}

#[test]
fn code_that_is_generic_over_the_chip_reaches_its_currents_and_channels() {
    use lv52xx::rgb::{Color, Driver, Model};

    fn last_blue_at_full<M: Model>(leds: &mut Driver<M>) {
        leds.set_current_code(Color::Blue, M::MAX_CURRENT_CODE);
        leds.set_duty(M::channel(*M::LEDS.last().unwrap(), Color::Blue), 255);
    }

    let mut leds: lv52xx::lv5239ta::Lv5239ta = script::flushed(0);
    last_blue_at_full(&mut leds);
    script::assert_sends(&mut leds, &[&[0x80, 0x02, 0x07], &[0x80, 0x1D, 255]]);
}

#[cfg(feature = "async")]
#[test]
fn a_flush_can_run_on_another_thread() {
    use lv52xx::lv52511mn::Lv52511mn;

    let bus = script::TwoWireOnSpi::expecting(&[&[&first_frame(0x80, 0)]]);
    let mut wall = lv52xx::Chain::<_, [Lv52511mn; 1]>::consecutive(bus);
    let flush = wall.flush_async();
    std::thread::scope(|scope| {
        scope.spawn(|| embassy_futures::block_on(flush).unwrap());
    });
    wall.release().0.done();
}
