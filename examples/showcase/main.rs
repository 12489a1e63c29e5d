//! Drives each of the five chips through its real driver, on simulated wires.
//!
//! ```sh
//! cargo run --example showcase
//! ```

mod stage;
#[path = "../terminal/mod.rs"]
mod terminal;

use std::error::Error;

use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{I2cBus, Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi};
use lv52xx::{Microamps, Ohms};
use lv52xx_sim::{Line, MODE_0, Model, Protocol};
use stage::Stage;

type Outcome = Result<(), Box<dyn Error>>;

const RAINBOW: [[u8; 3]; 8] = [
    [255, 0, 0],
    [255, 64, 0],
    [255, 200, 0],
    [0, 255, 0],
    [0, 255, 200],
    [0, 64, 255],
    [96, 0, 255],
    [255, 0, 128],
];

fn main() -> Outcome {
    lv5239ta()?;
    lv52511mn()?;
    lv5237ja()?;
    lv5235v()?;
    lv5230bg()?;
    terminal::Terminal::new().print("All simulated, with no violation of the datasheets.");
    Ok(())
}

fn lv5239ta() -> Outcome {
    use lv52xx::lv5239ta::{Address, Channel, Color, Led, Lv5239ta};

    let title = "LV5239TA on 3-wire, hardware SPI at 5 MHz";
    let mut stage = Stage::new(title, Model::Lv5239ta, Protocol::ThreeWire, 3)?;
    let sden = Sden::new(stage.pin(Line::Sden), stage.sim.delay());
    let spi = ExclusiveDevice::new(stage.wires.spi(5_000_000, MODE_0), sden, stage.sim.delay())?;
    let mut leds = Lv5239ta::new(ThreeWireSpi::new(spi), Address::new(3)?);

    for color in Color::ALL {
        leds.set_current(color, Microamps(20_000), Ohms(30_000))?;
    }
    leds.set_colors(RAINBOW);
    leds.flush()?;
    stage.show("the first flush writes every register");

    leds.set_color(Led::L4, [255, 255, 255]);
    leds.flush()?;
    stage.show("one LED changes, and a short gap is bridged");

    leds.set_duty(Channel::R1, 0);
    leds.set_duty(Channel::R1, 255);
    leds.flush()?;
    stage.show("changed and changed back");
    stage.finish()
}

fn lv52511mn() -> Outcome {
    use lv52xx::lv52511mn::{Address, Group, Led, Lv52511mn};

    let title = "LV52511MN on 2-wire, hardware SPI at 5 MHz";
    let mut stage = Stage::new(title, Model::Lv52511mn, Protocol::TwoWire, 0)?;
    let bus = TwoWireSpi::new(stage.wires.spi(5_000_000, MODE_0));
    let mut leds = Lv52511mn::new(bus, Address::new(0)?);

    leds.set_colors(RAINBOW.into_iter().rev());
    leds.flush()?;
    stage.show("the first flush");

    leds.set_group_duty(Group::Red, 0);
    leds.set_group_duty(Group::Green, 40);
    leds.set_group_duty(Group::Blue, 255);
    leds.set_color(Led::L8, [255, 96, 0]);
    leds.flush()?;
    stage.show("three group writes, then one LED");

    stage.chip.power_cycle();
    stage.show("the supply drops out");
    leds.refresh(&mut lv52xx::Refresh::new(32)?)?;
    stage.show("a refresh heals it");
    stage.finish()
}

fn lv5237ja() -> Outcome {
    use lv52xx::lv5237ja::{Address, Channel, Lv5237ja};

    let title = "LV5237JA on 2-wire, bit-banged";
    let mut stage = Stage::new(title, Model::Lv5237ja, Protocol::TwoWire, 80)?;
    let bus = TwoWireGpio::new(
        stage.pin(Line::Sclk),
        stage.pin(Line::Sdata),
        stage.sim.delay(),
    );
    let mut leds = Lv5237ja::new(bus, Address::new(80)?);

    leds.set_colors([[64, 0, 0], [64, 32, 0], [0, 64, 0]]);
    leds.set_full_on(Channel::G3, true);
    leds.flush()?;
    stage.show("the last of 81 addresses, with G3 full on");

    leds.set_full_on(Channel::G3, false);
    leds.set_duty(Channel::G3, 16);
    leds.flush()?;
    stage.show("the duty goes before the switch that reveals it");
    stage.finish()
}

fn lv5235v() -> Outcome {
    use lv52xx::lv5235v::{Address, Channel, FadeRate, Lv5235v};

    let title = "LV5235V on 3-wire, bit-banged";
    let mut stage = Stage::new(title, Model::Lv5235v, Protocol::ThreeWire, 1)?;
    let [sclk, sdata, sden] = [Line::Sclk, Line::Sdata, Line::Sden].map(|line| stage.pin(line));
    let bus = ThreeWireGpio::new(sclk, sdata, sden, stage.sim.delay());
    let mut leds = Lv5235v::new(bus, Address::new(1)?);
    leds.reset(&mut stage.reset_pin(), &mut stage.sim.delay())?;

    // A fade takes 256 steps, or 512 ms.
    leds.set_fade_in_rate(FadeRate::Ms2);
    leds.set_fade_out_rate(FadeRate::Ms2);
    for (channel, &duty) in Channel::ALL.into_iter().zip(RAINBOW.as_flattened()) {
        leds.fade_in(channel, duty);
    }
    leds.flush()?;
    stage.play("the chip fades in by itself", 600);

    Channel::ALL[9..]
        .iter()
        .for_each(|&channel| leds.fade_out(channel));
    leds.flush()?;
    stage.play("and half of it out", 600);
    stage.finish()
}

fn lv5230bg() -> Outcome {
    use lv52xx::lv5230bg::{Direction, Dot, FrameLayout, Interval, Level, Lv5230bg, Scroll};

    let title = "LV5230BG on I2C at 400 kHz, with the presumed frame layout";
    let mut stage = Stage::new(title, Model::Lv5230bg, Protocol::I2c, 0)?;
    let mut display = Lv5230bg::new(I2cBus::new(stage.wires.i2c(400_000)), FrameLayout::PRESUMED);
    display.reset(&mut stage.reset_pin(), &mut stage.sim.delay())?;

    for (x, level) in (0..).zip(Level::ALL) {
        for y in 0..7_i32 {
            display.set_dot(x + 3 - (y - 3).abs(), y, Dot::new(level));
        }
    }
    display.flush()?;
    stage.show("an arrow in seven shades");

    display.start_scroll(Scroll::by(24, Direction::Right, Interval::MIN))?;
    display.flush()?;
    stage.play("the chip scrolls it by itself", 1300);
    stage.finish()
}
