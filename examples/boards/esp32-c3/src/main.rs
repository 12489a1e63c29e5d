//! Moving colours on an LV52511MN on I²C and an LV5239TA on 2-wire. Either can be left out.
#![no_std]
#![no_main]

use core::panic::PanicInfo;

use esp_hal::delay::Delay;
use esp_hal::i2c::master::{Config as I2cConfig, I2c};
use esp_hal::spi::master::{Config as SpiConfig, Spi};
use esp_hal::time::Rate;
use esp_println::println;
use lv52xx::bus::{I2cBus, TwoWireSpi};
use lv52xx::lv5239ta::Lv5239ta;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::rgb::{Address, Color};
use lv52xx::{Microamps, Ohms};

// The boot loader starts no image that lacks this.
esp_bootloader_esp_idf::esp_app_desc!();

#[esp_hal::main]
fn main() -> ! {
    let p = esp_hal::init(esp_hal::Config::default());

    let config = I2cConfig::default().with_frequency(Rate::from_khz(400));
    let i2c = I2c::new(p.I2C0, config).unwrap();
    let i2c = I2cBus::new(i2c.with_sda(p.GPIO4).with_scl(p.GPIO5));

    let config = SpiConfig::default().with_frequency(Rate::from_mhz(4));
    let spi = Spi::new(p.SPI2, config).unwrap();
    let two_wire = TwoWireSpi::new(spi.with_sck(p.GPIO6).with_mosi(p.GPIO7));

    let mut lv52511mn = Lv52511mn::new(i2c, Address::new_const::<0>());
    let mut lv5239ta = Lv5239ta::new(two_wire, Address::new_const::<0>());
    for color in Color::ALL {
        let current = Microamps(10_000);
        lv52511mn.set_current(color, current, Ohms(27_000)).unwrap();
        lv5239ta.set_current(color, current, Ohms(68_000)).unwrap();
    }

    let mut frame = 0;
    let mut answered = true;
    loop {
        // The first pause also gives the chips their 100 µs after power-on.
        Delay::new().delay_millis(20);
        lv52511mn.set_colors(stripes(frame));
        lv5239ta.set_colors(stripes(frame));
        frame = frame.wrapping_add(1);

        lv5239ta.flush().unwrap();
        // An I²C chip that is not there catches up when it answers again.
        let flushed = lv52511mn.flush();
        match flushed {
            Err(error) if answered => println!("{error}"),
            Ok(()) if !answered => println!("The LV52511MN answers again."),
            _ => {}
        }
        answered = flushed.is_ok();
    }
}

/// Endless colours that move on by one LED with each frame.
fn stripes(frame: u8) -> impl Iterator<Item = [u8; 3]> {
    let reds = (0..=u8::MAX).cycle().skip(frame.into());
    reds.map(|red| [0, 85, 170].map(|shift| red.wrapping_add(shift)))
}

#[panic_handler]
fn report_and_halt(panic: &PanicInfo) -> ! {
    println!("{panic}");
    loop {
        core::hint::spin_loop();
    }
}
