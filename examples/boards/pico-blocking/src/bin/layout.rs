//! Finds an LV5230BG's frame layout: lights one nibble of frame memory for each key that is
//! pressed on a serial terminal, and names it there.
#![no_std]
#![no_main]

use core::fmt::Write;

use embedded_hal::digital::OutputPin;
use lv52xx::lv5230bg::{BringUp, FrameLayout, Lv5230bg, Page};
use lv52xx_pico_blocking::{Pico, led_i2c, terminal};

const WALKS: [(&str, BringUp); 3] = [
    ("page one", BringUp::new(Page::One)),
    ("page two", BringUp::new(Page::Two)),
    ("page one, bit 0 only", BringUp::new(Page::One).bit_0_only()),
];

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pico = Pico::start();
    let pins = pico.pins;
    let mut busy = pins.gpio25.into_push_pull_output();
    let mut terminal = terminal(pico.uart0, pins.gpio0, pins.gpio1, &mut pico.resets);

    // The walk makes no use of the layout.
    let i2c = led_i2c(pico.i2c0, pins.gpio4, pins.gpio5, &mut pico.resets);
    let mut display = Lv5230bg::new(i2c, FrameLayout::PRESUMED);

    // The chip lists no power-on reset, so a pull-down holds it in reset until now.
    let mut reset = pins.gpio2.into_push_pull_output();
    display.reset(&mut reset, &mut pico.timer).unwrap();

    loop {
        for (name, mut walk) in WALKS {
            write!(terminal, "Press a key to walk {name}.\r\n").unwrap();
            loop {
                terminal.read_full_blocking(&mut [0]).ok();
                busy.set_high().unwrap();
                let step = display.bring_up(&mut walk);
                busy.set_low().unwrap();
                match step {
                    Ok(Some(step)) => write!(terminal, "{step}\r\n").unwrap(),
                    Ok(None) => break,
                    Err(error) => write!(terminal, "{error}\r\n").unwrap(),
                }
            }
        }
    }
}
