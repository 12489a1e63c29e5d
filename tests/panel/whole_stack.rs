//! One program through the whole stack: a list, a chain, a dimmer, a limit and a panel.

use std::error::Error;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X7};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*, text::Text};
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
use lv52xx::lv52511mn::{Address, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{Chain, Dimmer, Gamma, Grid, Leds, Panel, Rotation};
use lv52xx::{Microamps, Millivolts};
use lv52xx_sim::{Model, Part, Protocol, Wall};

use crate::rig::{Bench, RESISTOR, lines};

#[test]
fn from_a_list_of_drivers_to_text_on_a_sign() -> Result<(), Box<dyn Error>> {
    let fitted = 56;
    let bench = Bench::row(fitted);
    let bus = bench.bus();
    let mut drivers = Vec::from_iter(Address::all().map(Lv52511mn::detached));
    let board = Board::new(RESISTOR, Millivolts(1000))?;
    let budget = Microamps(10_000);
    let (point, style) = (Point::new(1, 5), MonoTextStyle::new(&FONT_5X7, Rgb888::RED));
    let mut leds = Lv52511mn::new(bench.bus(), Address::new(0)?);
    let i2c = bench.sim.wires(Protocol::I2c);
    let matrix = i2c.attach(Part::new(Model::Lv5230bg, 0))?;
    let mut display = Lv5230bg::new(I2cBus::new(i2c.i2c(400_000)), FrameLayout::PRESUMED);

    leds.set_led(5, [255, 96, 0])?;
    leds.set_output(17, 200)?;
    leds.fill([0, 0, 32]);

    let chain = Chain::new(bus, &mut drivers[..fitted])?;

    let mut wall = Dimmer::new(chain);
    wall.set_brightness(16);
    wall.set_white_balance([255, 176, 240]);
    wall.set_gamma(Gamma::CIE);
    let mut wall = Limited::new(wall, board, budget);

    let mut sign = Panel::new(&mut wall, Grid::rows(28, 16).serpentine())?;
    Text::new("Hi", point, style).draw(&mut sign)?;

    display.set_rotation(Rotation::Deg90);

    leds.flush()?;
    assert_eq!(bench.chips[0].duties(), [0, 0, 32].repeat(8));

    wall.set_currents([Microamps(24_000); 3], RESISTOR)?;
    wall.flush()?;
    let light = lines(&Wall::serpentine(&bench.chips, 28));
    let hi = [
        ".r..r...r...................",
        ".r..r.......................",
        ".rrrr..rr...................",
        ".r..r...r...................",
        ".r..r...r...................",
        ".r..r..rrr..................",
    ];
    assert_eq!(light[..6], hi);
    assert_eq!(light[6..], [".".repeat(28).as_str(); 10]);
    assert!((9_000.0..=10_000.0).contains(&bench.supply_current_ua()));

    Pixel(Point::zero(), Dot::FULL).draw(&mut display)?;
    display.flush()?;
    assert_eq!(display.size(), Size::new(7, 17));
    assert_eq!(matrix.matrix().unwrap().levels()[0][16], 7);
    Ok(())
}
