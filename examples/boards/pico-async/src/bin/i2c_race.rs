//! Flushes raced against a timeout, on I²C. The next flush heals what a dropped one left, and a
//! chip that is missing catches up when it answers again.
#![no_std]
#![no_main]

use defmt::{info, warn};
use embassy_executor::Spawner;
use embassy_rp::bind_interrupts;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::i2c::{Config, I2c, InterruptHandler};
use embassy_rp::peripherals::I2C0;
use embassy_time::{Duration, Timer, with_timeout};
use lv52xx::Chain;
use lv52xx::bus::I2cBus;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx_pico_async::stripes;

bind_interrupts!(struct Irqs {
    I2C0_IRQ => InterruptHandler<I2C0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut busy = Output::new(p.PIN_25, Level::Low);
    let mut fault = Output::new(p.PIN_22, Level::Low);

    let mut config = Config::default();
    config.frequency = 400_000;
    let bus = I2cBus::new(I2c::new_async(p.I2C0, p.PIN_5, p.PIN_4, Irqs, config));
    let mut leds = Chain::<_, [Lv52511mn; 2]>::consecutive(bus);

    for frame in (0..=u8::MAX).cycle() {
        Timer::after_millis(10).await;
        leds.set_colors(stripes(frame));

        // From long enough for two chips to far too short.
        let timeout = Duration::from_micros(1920 - 15 * u64::from(frame % 128));
        busy.set_high();
        let in_time = with_timeout(timeout, leds.flush_async()).await.is_ok();
        // The next flush may come at once, or after the hardware has run dry.
        if frame % 2 == 1 {
            Timer::after_millis(1).await;
        }
        // After a first try that succeeded, this sends nothing.
        let flushed = leds.flush_async().await;
        fault.set_level(flushed.is_err().into());
        busy.set_low();

        match flushed {
            Ok(()) => info!("within {} µs: {}", timeout.as_micros(), in_time),
            Err(error) => warn!("{}", error),
        }
    }
}
