//! embassy-nrf, with embassy-time at the 32,768 Hz of the nRF's RTC.

use embassy_nrf::gpio::{Level, Output, OutputDrive};
use embassy_nrf::peripherals::{SPI0, TWI0};
use embassy_nrf::spim::{self, Spim};
use embassy_nrf::twim::{self, Twim};
use embassy_nrf::{Peripherals, bind_interrupts};
use embassy_time::Delay;
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{AsyncBus, FinishOnDrop, I2cBus, Sden, ThreeWireSpi, WholeMicros};

bind_interrupts!(struct Irqs {
    SPI0 => spim::InterruptHandler<SPI0>;
    TWI0 => twim::InterruptHandler<TWI0>;
});

pub fn buses(p: Peripherals) -> (impl AsyncBus, impl AsyncBus) {
    let mut config = spim::Config::default();
    config.frequency = spim::Frequency::M4;
    let spi = Spim::new_txonly(p.SPI0, Irqs, p.P0_25, p.P0_23, config);
    let pin = Output::new(p.P0_22, Level::Low, OutputDrive::Standard);
    let delay = WholeMicros::new(Delay).with_margin_us(31); // one tick, at 32,768 Hz
    let device = ExclusiveDevice::new_no_delay(FinishOnDrop::new(spi), Sden::new(pin, delay));
    let three_wire = ThreeWireSpi::new(device.unwrap());

    // The driver writes from RAM, so the HAL needs no buffer of its own.
    let i2c = Twim::new(p.TWI0, Irqs, p.P0_26, p.P0_27, Default::default(), &mut []);
    let i2c = I2cBus::new(FinishOnDrop::new(i2c));

    (three_wire, i2c)
}
