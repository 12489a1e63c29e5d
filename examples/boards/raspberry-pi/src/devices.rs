//! Opens the kernel's devices, and says what to do when that fails.

use std::fs::OpenOptions;
use std::io::ErrorKind;

use anyhow::{Context, Result, bail};
use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags};
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use linux_embedded_hal::{CdevPin, I2cdev, SpidevBus};

pub fn i2c(path: &str) -> Result<I2cdev> {
    check(
        path,
        "i2c",
        "turn I²C on with `sudo raspi-config nonint do_i2c 0`",
    )?;
    I2cdev::new(path).with_context(|| format!("{path} is not an I²C bus"))
}

pub fn spi(path: &str) -> Result<SpidevBus> {
    check(
        path,
        "spi",
        "turn SPI on with `sudo raspi-config nonint do_spi 0`",
    )?;
    let mut spi = SpidevBus::open(path)?;
    let options = SpidevOptions::new()
        .mode(SpiModeFlags::SPI_MODE_0)
        .bits_per_word(8)
        .max_speed_hz(2_000_000)
        .build();
    spi.configure(&options)
        .with_context(|| format!("{path} is not an SPI bus"))?;
    Ok(spi)
}

/// A GPIO line, driven low.
pub fn output(path: &str, line: u32) -> Result<CdevPin> {
    check(path, "gpio", "`gpiodetect` lists the GPIO chips")?;
    let mut chip = Chip::new(path).with_context(|| format!("{path} is not a GPIO chip"))?;
    chip.get_line(line)
        .and_then(|line| line.request(LineRequestFlags::OUTPUT, 0, "lv52xx"))
        .and_then(CdevPin::new)
        .with_context(|| format!("cannot take GPIO {line} of {path}: `gpioinfo` shows who has it"))
}

fn check(path: &str, group: &str, if_missing: &str) -> Result<()> {
    let Err(error) = OpenOptions::new().read(true).write(true).open(path) else {
        return Ok(());
    };
    match error.kind() {
        ErrorKind::NotFound => bail!("{path} does not exist: {if_missing}"),
        ErrorKind::PermissionDenied => {
            bail!("{path} is not yours to use: run `sudo adduser $USER {group}` and log in again")
        }
        _ => bail!("cannot open {path}: {error}"),
    }
}
