//! A light runs along an LV5239TA on 3-wire and an LV52511MN on I²C, both fed by DMA. Either can
//! be left out, but not the I²C pull-ups.
#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_stm32::gpio::{Level, Output, Speed};
use embassy_stm32::i2c::{self, I2c};
use embassy_stm32::peripherals::{DMA1_CH1, DMA1_CH2, DMA1_CH3, I2C1};
use embassy_stm32::spi::{self, Spi};
use embassy_stm32::time::{khz, mhz};
use embassy_stm32::{bind_interrupts, dma};
use embassy_time::{Delay, Duration, Ticker};
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{FinishOnDrop, I2cBus, Sden, ThreeWireSpi, WholeMicros};
use lv52xx::lv5239ta::Lv5239ta;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::rgb::{Address, Color};
use lv52xx::{Microamps, Ohms};
use panic_halt as _;

const LEDS: usize = 8;

bind_interrupts!(struct Irqs {
    DMA1_CHANNEL1 => dma::InterruptHandler<DMA1_CH1>;
    DMA1_CHANNEL2_3 => dma::InterruptHandler<DMA1_CH2>, dma::InterruptHandler<DMA1_CH3>;
    I2C1 => i2c::EventInterruptHandler<I2C1>, i2c::ErrorInterruptHandler<I2C1>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_stm32::init(Default::default());
    let mut fault = Output::new(p.PA5, Level::Low, Speed::Low);

    let mut config = spi::Config::default();
    config.frequency = mhz(3); // the HAL may give up to 1.5 times this
    let spi = Spi::new_txonly(p.SPI1, p.PB3, p.PA7, p.DMA1_CH1, Irqs, config);
    let delay = WholeMicros::new(Delay).with_margin_us(1); // one tick, at 1 MHz
    let sden = Sden::new(Output::new(p.PB0, Level::Low, Speed::Medium), delay);
    let device = ExclusiveDevice::new_no_delay(FinishOnDrop::new(spi), sden).unwrap();
    let three_wire = ThreeWireSpi::new(device);

    let mut config = i2c::Config::default();
    config.frequency = khz(400);
    let i2c = I2c::new(p.I2C1, p.PB8, p.PB9, p.DMA1_CH2, p.DMA1_CH3, Irqs, config);
    let i2c = I2cBus::new(FinishOnDrop::new(i2c));

    let mut lv5239ta = Lv5239ta::new(three_wire, Address::new_const::<0>());
    let mut lv52511mn = Lv52511mn::new(i2c, Address::new_const::<0>());
    for color in Color::ALL {
        let current = Microamps(10_000);
        lv5239ta.set_current(color, current, Ohms(68_000)).unwrap();
        lv52511mn.set_current(color, current, Ohms(27_000)).unwrap();
    }

    // The first tick also gives the chips their 100 µs after power-on.
    let mut ticker = Ticker::every(Duration::from_hz(8));
    for lit in (0..LEDS).cycle() {
        ticker.next().await;
        let colors = (0..LEDS).map(|led| if led == lit { [255, 96, 0] } else { [0; 3] });
        lv5239ta.set_colors(colors.clone());
        lv52511mn.set_colors(colors);

        lv5239ta.flush_async().await.unwrap();
        // An I²C chip that is not there catches up when it answers again.
        let flushed = lv52511mn.flush_async().await;
        fault.set_level(flushed.is_err().into());
    }
}
