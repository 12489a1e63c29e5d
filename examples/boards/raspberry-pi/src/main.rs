//! Runs the test pattern on an LV52511MN, over I²C, spidev or GPIO, or any chip's check by eye.

mod by_eye;
#[path = "../../../by_eye/check/mod.rs"]
mod check;
mod devices;
mod missing_chip;

use std::process::ExitCode;
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result, bail};
use embedded_hal_bus::spi::ExclusiveDevice;
use linux_embedded_hal::Delay;
use lv52xx::bus::protocol::Speaks;
use lv52xx::bus::{AbsentIf, BlockingBus, I2cBus, Sden, ThreeWireSpi, TwoWireGpio};
use lv52xx::lv52511mn::{Address, Color, Lv52511mn, Model};
use lv52xx::{Microamps, Ohms, TestPattern};

use crate::missing_chip::is_missing_chip;

const USAGE: &str = "usage: lv52xx-raspberry-pi i2c  [/dev/i2c-1]
       lv52xx-raspberry-pi spi  [/dev/spidev0.0 [/dev/gpiochip0]]
       lv52xx-raspberry-pi gpio [/dev/gpiochip0]
       lv52xx-raspberry-pi by-eye CHIP [DEVICE...]";

const ADDRESS: Address = Address::new_const::<0>();
const SPI_SDEN: u32 = 25;
const GPIO_SCLK: u32 = 23;
const GPIO_SDATA: u32 = 24;

fn main() -> ExitCode {
    if let Err(error) = run() {
        eprintln!("{error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run() -> Result<()> {
    let mut arguments = env::args().skip(1);
    let bus = arguments.next();
    let mut path_or = |default: &str| arguments.next().unwrap_or_else(|| default.into());

    match bus.as_deref() {
        Some("i2c") => {
            let i2c = devices::i2c(&path_or("/dev/i2c-1"))?;
            let bus = AbsentIf::new(I2cBus::new(i2c), is_missing_chip);
            let mut leds = Lv52511mn::new(bus, ADDRESS);
            leds.probe().context(
                "no LV52511MN answers: check its supply, its straps and that CTLSCT is open",
            )?;
            show(leds)
        }
        Some("spi") => {
            let spi = devices::spi(&path_or("/dev/spidev0.0"))?;
            // SDEN is active high. The kernel ignores SPI_CS_HIGH where a GPIO serves as the
            // select, as on a Raspberry Pi, so this drives a pin of its own.
            let pin = devices::output(&path_or("/dev/gpiochip0"), SPI_SDEN)?;
            let device = ExclusiveDevice::new_no_delay(spi, Sden::new(pin, Delay))?;
            show(Lv52511mn::new(ThreeWireSpi::new(device), ADDRESS))
        }
        Some("gpio") => {
            let chip = path_or("/dev/gpiochip0");
            let sclk = devices::output(&chip, GPIO_SCLK)?;
            let sdata = devices::output(&chip, GPIO_SDATA)?;
            show(Lv52511mn::new(
                TwoWireGpio::new(sclk, sdata, Delay),
                ADDRESS,
            ))
        }
        Some("by-eye") => by_eye::run(&path_or(""), path_or),
        _ => bail!(USAGE),
    }
}

fn show<B>(mut leds: Lv52511mn<B>) -> Result<()>
where
    B: BlockingBus<Error: Send + Sync + 'static>,
    Model: Speaks<B::Protocol>,
{
    for color in Color::ALL {
        leds.set_current(color, Microamps(10_000), Ohms(27_000))?;
    }
    let mut pattern = TestPattern::new(128);
    while let Some(step) = pattern.advance(&mut leds) {
        leds.flush()?;
        println!("{step}");
        thread::sleep(Duration::from_millis(500));
    }
    Ok(leds.flush()?)
}
