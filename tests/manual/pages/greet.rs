use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*, text::Text};
use lv52xx::{Error, Grid, Leds, Panel};

fn greet<E>(wall: &mut impl Leds) -> Result<(), Error<E>> {
    let mut sign = Panel::new(wall, Grid::rows(28, 16).serpentine())?;
    let style = MonoTextStyle::new(&FONT_6X10, Rgb888::YELLOW);
    sign.clear(Rgb888::BLACK)?;
    Text::new("Hi", Point::new(8, 11), style).draw(&mut sign)?;
    Ok(()) // then flush the panel or the wall
}
