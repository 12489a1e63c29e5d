//! Flushes raced against a timeout, on 3-wire and on 2-wire. A flush that loses is dropped in the
//! middle of a transfer, and the next one sends what is still missing.
#![no_std]
#![no_main]

use defmt::{Format, info, unwrap};
use embassy_embedded_hal::shared_bus::asynch::spi::SpiDevice;
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::spi::Spi;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::{Delay, Duration, Timer, with_timeout};
use lv52xx::bus::{AsyncBus, Sden, ThreeWireSpi, TwoWireSpi, WholeMicros};
use lv52xx::lv5239ta::Lv5239ta;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::{Chain, Chips};
use lv52xx_pico_async::{Irqs, led_spi_config, stripes};

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut busy = Output::new(p.PIN_25, Level::Low);

    let spi = Spi::new_txonly(
        p.SPI0,
        p.PIN_18,
        p.PIN_19,
        p.DMA_CH0,
        Irqs,
        led_spi_config(),
    );
    // A dropped write would leave up to nine bytes in the hardware, and SDEN would fall on them.
    #[cfg(not(feature = "undrained"))]
    let spi = lv52xx::bus::FinishOnDrop::new(spi);
    let shared = Mutex::<NoopRawMutex, _>::new(spi);
    let delay = WholeMicros::new(Delay).with_margin_us(1); // one tick, at 1 MHz
    let sden = Sden::new(Output::new(p.PIN_17, Level::Low), delay);
    let bus = ThreeWireSpi::new(SpiDevice::new(&shared, sden));
    let mut three_wire = Chain::<_, [Lv5239ta; 4]>::consecutive(bus);

    let spi = Spi::new_txonly(
        p.SPI1,
        p.PIN_10,
        p.PIN_11,
        p.DMA_CH1,
        Irqs,
        led_spi_config(),
    );
    let mut two_wire = Chain::<_, [Lv52511mn; 4]>::consecutive(TwoWireSpi::new(spi));

    for frame in (0..=u8::MAX).cycle() {
        Timer::after_millis(10).await;
        three_wire.set_colors(stripes(frame));
        two_wire.set_colors(stripes(frame));

        // From far too short for four chips to long enough.
        let timeout = Duration::from_micros(10 + 7 * u64::from(frame % 64));
        busy.set_high();
        let in_time = [
            race(&mut three_wire, timeout).await,
            race(&mut two_wire, timeout).await,
        ];
        busy.set_low();
        info!(
            "within {} µs, 3-wire and 2-wire: {}",
            timeout.as_micros(),
            in_time
        );
    }
}

/// Brings the chips up to date, and returns whether the first try did it in time.
async fn race<B: AsyncBus<Error: Format>>(
    leds: &mut Chain<B, impl Chips>,
    timeout: Duration,
) -> bool {
    let first_try = with_timeout(timeout, leds.flush_async()).await;
    // After a first try that succeeded, this sends nothing.
    unwrap!(leds.flush_async().await);
    matches!(first_try, Ok(Ok(())))
}
