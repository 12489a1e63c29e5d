//! An LV5235V on I²C fades its six LEDs in and out in orange, one after the other. The chip runs
//! the fades, so each takes one short flush.
#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use lv52xx::bus::{I2cBus, WholeMicros};
use lv52xx::lv5235v::{Address, Color, FadeRate, Led, Lv5235v};
use lv52xx::{Microamps, Ohms};
use nrf52840_hal::gpio::{Level, p0};
use nrf52840_hal::twim::{Frequency, Pins, Twim};
use nrf52840_hal::{Timer, pac};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let p = pac::Peripherals::take().unwrap();
    let port = p0::Parts::new(p.P0);
    // The DK's LED 1 lights while its pin is low.
    let mut fault = port.p0_13.into_push_pull_output(Level::High);
    let mut reset = port.p0_03.into_push_pull_output(Level::Low);

    // The bare timer would wait for 72 minutes when it is asked for less than a microsecond.
    let mut timer = WholeMicros::new(Timer::new(p.TIMER0));
    let pins = Pins {
        scl: port.p0_27.into_floating_input().degrade(),
        sda: port.p0_26.into_floating_input().degrade(),
    };
    let bus = I2cBus::new(Twim::new(p.TWIM0, pins, Frequency::K250));
    let mut leds = Lv5235v::new(bus, Address::new_const::<0>());
    leds.reset(&mut reset, &mut timer).unwrap();

    // Outputs with different duties would change the hue as they ramp. So the currents make the
    // orange, and all three outputs fade to the same duty.
    for (color, microamps) in Color::ALL.into_iter().zip([10_000, 4_000, 700]) {
        leds.set_current(color, Microamps(microamps), Ohms(33_000))
            .unwrap();
    }
    leds.set_fade_in_rate(FadeRate::Ms2);
    leds.set_fade_out_rate(FadeRate::Ms2);

    let mut lit = Led::L6;
    loop {
        for next in Led::ALL {
            for channel in lit.channels() {
                leds.fade_out(channel);
            }
            for channel in next.channels() {
                leds.fade_in(channel, 255);
            }
            lit = next;

            // What fails now goes out with the next flush.
            let sent = leds.flush().is_ok();
            fault.set_state(sent.into()).unwrap();
            // A fade takes 256 steps: 512 ms at the datasheet's 22 kΩ. A larger resistor may slow it.
            timer.delay_ms(1000);
        }
    }
}
