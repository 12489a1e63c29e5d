//! The five chips, lit through their drivers.

use std::error::Error;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X7};
use embedded_graphics::prelude::*;
use embedded_graphics::text::Text;
use lv52xx::Chain;
use lv52xx::bus::{I2cBus, TwoWireSpi};
use lv52xx::lv5230bg::{Dot, FrameLayout, Level, Lv5230bg};
use lv52xx::rgb::{Address, Driver};
use lv52xx::{lv5235v::Lv5235v, lv5237ja::Lv5237ja, lv5239ta::Lv5239ta, lv52511mn::Lv52511mn};
use lv52xx_sim::{MODE_0, Model, Part, PinState, Protocol, Sim};
use smart_leds::hsv::{Hsv, hsv2rgb};

use crate::{label, svg};

pub fn draw() -> Result<String, Box<dyn Error>> {
    let sim = Sim::new();
    let (two_wire, i2c) = (sim.wires(Protocol::TwoWire), sim.wires(Protocol::I2c));
    let rows = [
        (
            "LV52511MN",
            two_wire.attach(Part::new(Model::Lv52511mn, 0))?,
        ),
        ("LV5239TA", two_wire.attach(Part::new(Model::Lv5239ta, 1))?),
        ("LV5237JA", two_wire.attach(Part::new(Model::Lv5237ja, 0))?),
        ("LV5235V", i2c.attach(Part::new(Model::Lv5235v, 0))?),
    ];
    let matrix = i2c.attach(Part::new(Model::Lv5230bg, 0))?;

    let mut rainbow = (0..=255).step_by(10).map(|hue| {
        hsv2rgb(Hsv {
            hue,
            sat: 255,
            val: 255,
        })
    });
    let chips: (Lv52511mn, Lv5239ta, Lv5237ja) = (
        Driver::detached(Address::new(0)?),
        Driver::detached(Address::new(1)?),
        Driver::detached(Address::new(0)?),
    );
    let mut chain = Chain::new(TwoWireSpi::new(two_wire.spi(5_000_000, MODE_0)), chips)?;
    chain.set_colors(&mut rainbow);
    chain.flush()?;

    let mut bus = I2cBus::new(i2c.i2c(400_000));
    let mut leds = Lv5235v::detached(Address::new(0)?);
    leds.reset(&mut rows[3].1.reset_pin(PinState::Low), &mut sim.delay())?;
    leds.set_colors(rainbow);
    leds.flush_on(&mut bus)?;

    let mut display = Lv5230bg::new(bus, FrameLayout::PRESUMED);
    display.reset(&mut matrix.reset_pin(PinState::Low), &mut sim.delay())?;
    Text::new(
        "LED",
        Point::new(1, 5),
        MonoTextStyle::new(&FONT_5X7, Dot::FULL),
    )
    .draw(&mut display)?;
    for x in 0..17 {
        display.set_dot(x, 6, Dot::new(Level::ALL[x as usize * 7 / 17]));
    }
    display.flush()?;

    let mut body = vec![label(550, 160, "middle", "LV5230BG")];
    for (row, (name, chip)) in rows.iter().enumerate() {
        let y = 30 + 37 * row;
        body.push(label(100, y + 5, "end", name));
        for (column, led) in chip.outputs().chunks(3).enumerate() {
            body.push(disc(
                128 + 33 * column,
                y,
                12,
                [0, 1, 2].map(|pin| led[pin].brightness),
            ));
        }
    }
    for (index, dot) in matrix.outputs()[..17 * 7].iter().enumerate() {
        let amber = [1.0, 0.35, 0.0].map(|share| share * dot.brightness);
        body.push(disc(
            406 + 18 * (index % 17),
            25 + 18 * (index / 17),
            7,
            amber,
        ));
    }
    Ok(svg(720, 172, &body))
}

fn disc(x: usize, y: usize, radius: usize, light: [f64; 3]) -> String {
    let [r, g, b] = light.map(|linear| (36.0 + 219.0 * linear.sqrt()) as u8);
    format!("<circle cx='{x}' cy='{y}' r='{radius}' fill='#{r:02x}{g:02x}{b:02x}'/>")
}
