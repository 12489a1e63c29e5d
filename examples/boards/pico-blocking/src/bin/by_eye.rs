//! The check by eye, for any of the five chips, on a serial terminal.
#![no_std]
#![no_main]

#[path = "../../../../by_eye/check/mod.rs"]
mod check;

use core::fmt::{Arguments, Display, Write};

use check::Viewer;
use check::step::Step;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{I2cBus, Sden, ThreeWireSpi, TwoWireGpio, TwoWireSpi};
use lv52xx::rgb::Address;
use lv52xx_pico_blocking::{CycleDelay, Pico, Terminal, led_i2c, led_spi, terminal};
use rp2040_hal::fugit::MicrosDurationU32;
use rp2040_hal::gpio::bank0::Gpio25;
use rp2040_hal::gpio::{FunctionSioOutput, Pin, PullDown};
use rp2040_hal::pac::{Interrupt, NVIC, interrupt};
use rp2040_hal::timer::{Alarm, Alarm0};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pico = Pico::start();
    let pins = pico.pins;
    let mut user = User {
        terminal: terminal(pico.uart0, pins.gpio0, pins.gpio1, &mut pico.resets),
        showing: pins.gpio25.into_push_pull_output(),
        alarm: pico.timer.alarm_0().unwrap(),
    };
    user.alarm.enable_interrupt();

    // No burst of the check is long enough to need this bus's cap.
    let i2c = led_i2c(pico.i2c0, pins.gpio4, pins.gpio5, &mut pico.resets);
    let mut i2c = i2c.release().release();
    let mut lv5230bg_reset = pins.gpio2.into_push_pull_output();
    let mut lv5235v_reset = pins.gpio3.into_push_pull_output();

    let data_and_clock = (pins.gpio19.into_function(), pins.gpio18.into_function());
    let spi = led_spi(pico.spi0, data_and_clock, &mut pico.resets);
    let sden = Sden::new(pins.gpio17.into_push_pull_output(), CycleDelay);
    let mut three_wire = ThreeWireSpi::new(ExclusiveDevice::new(spi, sden, CycleDelay).unwrap());

    let data_and_clock = (pins.gpio11.into_function(), pins.gpio10.into_function());
    let mut two_wire = TwoWireSpi::new(led_spi(pico.spi1, data_and_clock, &mut pico.resets));

    let mut bit_banged = TwoWireGpio::new(
        pins.gpio14.into_push_pull_output(),
        pins.gpio15.into_push_pull_output(),
        CycleDelay,
    );

    // A terminal may be opened long after the Pico has started.
    user.print(format_args!("Press a key to begin."));
    user.key();
    loop {
        user.offer("LV5235V on I2C", |user| {
            check::lv5235v(
                &mut i2c,
                Address::new_const::<0>(),
                &mut lv5235v_reset,
                user,
            )
        });
        // It has the address of the LV52511MN below, and must not take that chip's frames.
        lv5235v_reset.set_low().unwrap();
        user.offer("LV5237JA on 2-wire", |user| {
            check::lv5237ja(&mut bit_banged, user)
        });
        user.offer("LV5239TA on 3-wire", |user| {
            check::lv5239ta(&mut three_wire, Address::new_const::<3>(), user)
        });
        user.offer("LV52511MN on 2-wire", |user| {
            check::lv52511mn(&mut two_wire, Address::new_const::<0>(), user)
        });
        user.offer("LV52511MN on I2C", |user| {
            check::lv52511mn(I2cBus::new(&mut i2c), Address::new_const::<0>(), user)
        });
        user.offer("LV5230BG on I2C", |user| {
            check::lv5230bg(&mut i2c, &mut lv5230bg_reset, user)
        });
    }
}

struct User {
    terminal: Terminal,
    showing: Pin<Gpio25, FunctionSioOutput, PullDown>,
    alarm: Alarm0,
}

impl User {
    fn offer<E: Display>(&mut self, chip: &str, check: impl FnOnce(&mut Self) -> Result<(), E>) {
        self.print(format_args!("Check an {chip}? Enter does, and S skips it."));
        if self.key().eq_ignore_ascii_case(&b's') {
            return;
        }
        if let Err(error) = check(self) {
            self.showing.set_low().unwrap();
            self.print(format_args!("{error}"));
        }
    }
}

impl Viewer for User {
    fn print(&mut self, line: Arguments<'_>) {
        // A key from before this line is no answer to it.
        while self.terminal.uart_is_readable() {
            self.terminal.read_raw(&mut [0]).ok();
        }
        write!(self.terminal, "{line}\r\n").unwrap();
    }

    fn key(&mut self) -> u8 {
        let mut key = [0];
        // Plugging the adapter in can garble a byte.
        while self.terminal.read_full_blocking(&mut key).is_err() {}
        key[0]
    }

    fn look(&mut self) {
        self.showing.set_high().unwrap();
    }

    fn look_away(&mut self, _: &Step<'_>) {
        self.showing.set_low().unwrap();
    }
}

/// Sleeps until an alarm. An emulator skips such a wait, where it would have to run a busy one.
impl DelayNs for User {
    fn delay_ns(&mut self, ns: u32) {
        self.alarm.clear_interrupt();
        NVIC::unpend(Interrupt::TIMER_IRQ_0);
        // The timer may be about to tick, so add one.
        let micros = MicrosDurationU32::micros(ns.div_ceil(1_000) + 1);
        self.alarm.schedule(micros).unwrap();
        // SAFETY: the handler shares no data, and no critical section rests on this mask.
        unsafe { NVIC::unmask(Interrupt::TIMER_IRQ_0) };
        while NVIC::is_enabled(Interrupt::TIMER_IRQ_0) {
            rp2040_hal::arch::wfe();
        }
    }
}

#[interrupt]
fn TIMER_IRQ_0() {
    NVIC::mask(Interrupt::TIMER_IRQ_0);
}
