use embedded_hal::i2c::I2c;
use lv52xx::lv52511mn::{Address, Led, Lv52511mn};
use lv52xx::{Error, Leds, Microamps, Ohms, bus::I2cBus};

fn light_up<I: I2c>(i2c: I) -> Result<(), Error<I::Error>> {
    let mut leds = Lv52511mn::new(I2cBus::new(i2c), Address::new(0)?); // address pins all low
    leds.set_currents([Microamps(20_000); 3], Ohms(27_000))?; // for the R, G and B pins
    leds.set_color(Led::L1, [255, 96, 0]); // orange; setters do no I/O
    leds.flush() // sends only what differs
}
