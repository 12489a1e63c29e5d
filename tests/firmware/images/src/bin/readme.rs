//! A program like the README's: currents in µA, `all_off`, and then 16 channels set as colours.
#![no_std]
#![no_main]

use lv52xx::bus::I2cBus;
use lv52xx::lv52511mn::{Address, Channel, Color, Led, Lv52511mn};
use lv52xx::{Microamps, Ohms};
use lv52xx_images::{StubI2c, halt, level, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    run();
    halt()
}

fn run() -> Option<()> {
    let mut leds = Lv52511mn::new(I2cBus::new(StubI2c), Address::new(0).ok()?);
    let resistor = Ohms(27_000);
    let _ = leds.set_current(Color::Red, Microamps(20_000), resistor);
    let _ = leds.set_current(Color::Green, Microamps(12_000), resistor);
    let _ = leds.set_current(Color::Blue, Microamps(15_000), resistor);
    leds.all_off();
    loop {
        let frame = next_frame();
        for (index, &led) in Led::ALL[..5].iter().enumerate() {
            let red = 3 * index;
            leds.set_color(
                led,
                [
                    level(frame, red),
                    level(frame, red + 1),
                    level(frame, red + 2),
                ],
            );
        }
        leds.set_duty(Channel::R6, level(frame, 15));
        let _ = leds.flush();
    }
}
