//! A wall of 56 LV52511MN, 448 RGB LEDs, on two wires.
#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::{Color, Lv52511mn};
use lv52xx::{Chain, Microamps, Ohms};
use lv52xx_pico_blocking::{Pico, led_spi, stripes};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pico = Pico::start();
    let pins = pico.pins;
    let mut busy = pins.gpio25.into_push_pull_output();

    let data_and_clock = (pins.gpio11.into_function(), pins.gpio10.into_function());
    let spi = led_spi(pico.spi1, data_and_clock, &mut pico.resets);
    let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
    for chip in wall.chips_mut() {
        for color in Color::ALL {
            chip.set_current(color, Microamps(5_000), Ohms(27_000))
                .unwrap();
        }
    }

    let mut frame = 0;
    loop {
        busy.set_high().unwrap();
        wall.set_colors(stripes(frame));
        wall.flush().unwrap();
        busy.set_low().unwrap();

        pico.timer.delay_ms(10);
        frame = frame.wrapping_add(1);
    }
}
