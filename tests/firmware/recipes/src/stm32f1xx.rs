//! stm32f1xx-hal.

use embedded_hal::spi::MODE_0;
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{BlockingBus, Sden, ThreeWireSpi, WholeMicros};
use stm32f1xx_hal::pac::{Peripherals, SPI1};
use stm32f1xx_hal::prelude::*;

pub fn three_wire(p: Peripherals) -> impl BlockingBus {
    let mut rcc = p.RCC.constrain();
    let mut port = p.GPIOA.split(&mut rcc);

    let pins = (Some(port.pa5), SPI1::NoMiso, Some(port.pa7));
    let spi = p.SPI1.spi(pins, MODE_0.into(), 3.MHz(), &mut rcc);
    let delay = WholeMicros::new(p.TIM2.delay_us(&mut rcc)).with_margin_us(1);
    let sden = Sden::new(port.pa4.into_push_pull_output(&mut port.crl), delay);
    ThreeWireSpi::new(ExclusiveDevice::new_no_delay(spi, sden).unwrap())
}
