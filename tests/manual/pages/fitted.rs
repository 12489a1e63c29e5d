use embedded_hal::i2c::I2c;
use lv52xx::lv52511mn::{Address, Lv52511mn};
use lv52xx::{Chain, Error, Leds, Microamps, Ohms, bus::I2cBus, scan};

fn light_what_is_fitted<I: I2c>(i2c: I) -> Result<(), Error<I::Error>> {
    let mut bus = I2cBus::new(i2c);
    let found = scan(&mut bus, Address::all().take(16))?;
    let mut drivers: heapless::Vec<_, 16> = found.map(Lv52511mn::detached).collect();

    let mut chain = Chain::new(bus, &mut drivers[..])?; // it may be empty
    chain.set_currents([Microamps(20_000); 3], Ohms(27_000))?;
    chain.fill([0, 0, 32]);
    chain.flush()
}
