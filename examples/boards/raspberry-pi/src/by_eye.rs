//! The check by eye, for any of the five chips, on the standard input and output.

use std::fmt::Arguments;
use std::io;

use anyhow::{Result, bail};
use embedded_hal::delay::DelayNs;
use linux_embedded_hal::Delay;
use lv52xx::bus::{I2cBus, TwoWireSpi};
use lv52xx::rgb::Address;

use crate::check::{self, Viewer};
use crate::devices;

const RESET: u32 = 22;

/// `path_or` gives the next device that the user has named, or else its argument.
pub fn run(chip: &str, mut path_or: impl FnMut(&str) -> String) -> Result<()> {
    let user = &mut User;
    match chip.to_ascii_lowercase().as_str() {
        "lv5235v" => {
            let i2c = devices::i2c(&path_or("/dev/i2c-1"))?;
            let reset = devices::output(&path_or("/dev/gpiochip0"), RESET)?;
            check::lv5235v(i2c, Address::new_const::<0>(), reset, user)?;
        }
        "lv5237ja" => {
            let spi = devices::spi(&path_or("/dev/spidev0.0"))?;
            check::lv5237ja(TwoWireSpi::new(spi), user)?;
        }
        "lv5239ta" => {
            let spi = devices::spi(&path_or("/dev/spidev0.0"))?;
            check::lv5239ta(TwoWireSpi::new(spi), Address::new_const::<0>(), user)?;
        }
        "lv52511mn" => {
            let i2c = devices::i2c(&path_or("/dev/i2c-1"))?;
            check::lv52511mn(I2cBus::new(i2c), Address::new_const::<0>(), user)?;
        }
        "lv5230bg" => {
            let i2c = devices::i2c(&path_or("/dev/i2c-1"))?;
            let reset = devices::output(&path_or("/dev/gpiochip0"), RESET)?;
            check::lv5230bg(i2c, reset, user)?;
        }
        _ => bail!("name a chip: lv5235v, lv5237ja, lv5239ta, lv52511mn or lv5230bg"),
    }
    Ok(())
}

struct User;

impl DelayNs for User {
    fn delay_ns(&mut self, ns: u32) {
        Delay.delay_ns(ns);
    }
}

impl Viewer for User {
    fn print(&mut self, line: Arguments<'_>) {
        println!("{line}");
    }

    fn key(&mut self) -> u8 {
        let mut line = String::new();
        // With no input, it goes on as if Enter were pressed.
        let _ = io::stdin().read_line(&mut line);
        line.bytes().next().unwrap_or(b'\n')
    }
}
