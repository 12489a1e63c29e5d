use core::cell::RefCell;
use embedded_hal::{delay::DelayNs, digital::OutputPin, i2c::I2c};
use embedded_hal_bus::i2c::RefCellDevice;
use lv52xx::lv5235v::{Address, Channel, Lv5235v};
use lv52xx::{ResetError, bus::I2cBus};

fn follow_sensor<P: OutputPin>(
    i2c: &RefCell<impl I2c>,
    reset: &mut P,
    delay: &mut impl DelayNs,
) -> Result<(), ResetError<P::Error>> {
    let mut sensor = RefCellDevice::new(i2c);
    let bus = I2cBus::new(RefCellDevice::new(i2c));
    let mut leds = Lv5235v::new(bus, Address::new_const::<0>());
    leds.reset(reset, delay)?;
    let mut reading = [0];
    while sensor.read(0x29, &mut reading).is_ok() {
        leds.set_duty(Channel::R1, reading[0]);
        let _ = leds.flush(); // the next flush retries
    }
    Ok(())
}
