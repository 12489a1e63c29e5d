//! All five chips, on all five forms of bus, at once. Leave out any that you do not have.
#![no_std]
#![no_main]

use core::fmt::{Display, Write};

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi};
use lv52xx::lv5230bg::{FrameLayout, Lv5230bg};
use lv52xx::lv5235v::Lv5235v;
use lv52xx::lv5237ja::Lv5237ja;
use lv52xx::lv5239ta::Lv5239ta;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::rgb::{Address, Color, Driver, Model};
use lv52xx::{Microamps, Ohms};
use lv52xx_pico_blocking::{CycleDelay, Pico, led_i2c, led_spi, stripes, terminal};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pico = Pico::start();
    let pins = pico.pins;
    let mut busy = pins.gpio25.into_push_pull_output();
    let mut terminal = terminal(pico.uart0, pins.gpio0, pins.gpio1, &mut pico.resets);

    // I²C, with two chips: neither owns the bus, and each borrows it to flush.
    let mut i2c = led_i2c(pico.i2c0, pins.gpio4, pins.gpio5, &mut pico.resets);
    let mut lv5230bg = Lv5230bg::detached(FrameLayout::PRESUMED);
    let mut lv5235v = Lv5235v::detached(Address::new_const::<0>());
    let mut watches = ["LV5230BG", "LV5235V"].map(Watch::new);

    // These two list no power-on reset, so a pull-down holds each in reset until now.
    let mut reset = pins.gpio2.into_push_pull_output();
    lv5230bg.reset(&mut reset, &mut pico.timer).unwrap();
    let mut reset = pins.gpio3.into_push_pull_output();
    lv5235v.reset(&mut reset, &mut pico.timer).unwrap();

    // 3-wire on SPI0.
    let data_and_clock = (pins.gpio19.into_function(), pins.gpio18.into_function());
    let spi = led_spi(pico.spi0, data_and_clock, &mut pico.resets);
    let sden = Sden::new(pins.gpio17.into_push_pull_output(), CycleDelay);
    let bus = ThreeWireSpi::new(ExclusiveDevice::new(spi, sden, CycleDelay).unwrap());
    let mut lv5239ta = Lv5239ta::new(bus, Address::new_const::<3>());

    // 3-wire, bit-banged.
    let bus = ThreeWireGpio::new(
        pins.gpio6.into_push_pull_output(),
        pins.gpio7.into_push_pull_output(),
        pins.gpio8.into_push_pull_output(),
        CycleDelay,
    );
    let mut lv5237ja = Lv5237ja::new(bus, Address::new_const::<0>());

    // 2-wire on SPI1.
    let data_and_clock = (pins.gpio11.into_function(), pins.gpio10.into_function());
    let bus = TwoWireSpi::new(led_spi(pico.spi1, data_and_clock, &mut pico.resets));
    let mut lv52511mn = Lv52511mn::new(bus, Address::new_const::<0>());

    // 2-wire, bit-banged.
    let bus = TwoWireGpio::new(
        pins.gpio14.into_push_pull_output(),
        pins.gpio15.into_push_pull_output(),
        CycleDelay,
    );
    let mut second_lv5237ja = Lv5237ja::new(bus, Address::new_const::<80>());

    limit_current(&mut lv5235v, Ohms(33_000));
    limit_current(&mut lv5239ta, Ohms(68_000));
    limit_current(&mut lv5237ja, Ohms(20_000));
    limit_current(&mut lv52511mn, Ohms(27_000));
    limit_current(&mut second_lv5237ja, Ohms(20_000));

    let mut frame = 0;
    loop {
        lv5235v.set_colors(stripes(frame));
        lv5239ta.set_colors(stripes(frame));
        lv5237ja.set_colors(stripes(frame));
        lv52511mn.set_colors(stripes(frame));
        second_lv5237ja.set_colors(stripes(frame));

        let column = i32::from(frame % 17);
        let pen = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
        let bar = Line::new(Point::new(column, 0), Point::new(column, 6)).into_styled(pen);
        let Ok(()) = lv5230bg.clear(BinaryColor::Off.into());
        let Ok(()) = bar.draw(&mut lv5230bg.color_converted());

        busy.set_high().unwrap();
        // An I²C chip that is not there catches up when it answers again.
        let on_i2c = [lv5230bg.flush_on(&mut i2c), lv5235v.flush_on(&mut i2c)];
        lv5239ta.flush().unwrap();
        lv5237ja.flush().unwrap();
        lv52511mn.flush().unwrap();
        second_lv5237ja.flush().unwrap();
        busy.set_low().unwrap();

        for (watch, flushed) in watches.iter_mut().zip(on_i2c) {
            watch.report(flushed, &mut terminal);
        }
        pico.timer.delay_ms(30);
        frame = frame.wrapping_add(1);
    }
}

/// Gives each colour the most current up to 10 mA that the board's resistor allows.
fn limit_current<M: Model, B>(leds: &mut Driver<M, B>, resistor: Ohms) {
    for color in Color::ALL {
        leds.set_current(color, Microamps(10_000), resistor)
            .unwrap();
    }
}

/// Tells when an I²C chip stops answering, and when it answers again.
struct Watch {
    chip: &'static str,
    answered: bool,
}

impl Watch {
    fn new(chip: &'static str) -> Self {
        Self {
            chip,
            answered: true,
        }
    }

    fn report(&mut self, flushed: Result<(), impl Display>, terminal: &mut impl Write) {
        let chip = self.chip;
        match &flushed {
            Err(error) if self.answered => write!(terminal, "{chip}: {error}\r\n").unwrap(),
            Ok(()) if !self.answered => write!(terminal, "{chip}: answers again\r\n").unwrap(),
            _ => {}
        }
        self.answered = flushed.is_ok();
    }
}
