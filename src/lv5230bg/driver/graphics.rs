//! embedded-graphics.

use core::convert::Infallible;
use core::ops::Range;

use embedded_graphics_core::pixelcolor::{
    Bgr555, Bgr565, Bgr666, Bgr888, BinaryColor, Gray2, Gray4, Gray8, Rgb555, Rgb565, Rgb666,
    Rgb888,
};
use embedded_graphics_core::prelude::*;
use embedded_graphics_core::primitives::Rectangle;

use super::Lv5230bg;
use super::canvas::Canvas;
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::registers::MatrixSize;

impl PixelColor for Dot {
    type Raw = ();
}

impl From<BinaryColor> for Dot {
    fn from(color: BinaryColor) -> Self {
        color.is_on().into()
    }
}

macro_rules! from_gray {
    ($($gray:ty: $white:literal),+) => {$(
        /// The nearest of off and the seven levels.
        impl From<$gray> for Dot {
            fn from(gray: $gray) -> Self {
                let index = (u16::from(gray.luma()) * 7 + $white / 2) / $white;
                Self::from_parts(index as u8, false)
            }
        }
    )+};
}

from_gray!(Gray2: 3, Gray4: 15, Gray8: 255);

macro_rules! from_rgb {
    ($($color:ty),+) => {$(
        /// The level that is nearest to the colour's luma.
        impl From<$color> for Dot {
            fn from(color: $color) -> Self {
                Gray8::from(color).into()
            }
        }
    )+};
}

from_rgb!(
    Rgb555, Rgb565, Rgb666, Rgb888, Bgr555, Bgr565, Bgr666, Bgr888
);

impl From<MatrixSize> for Size {
    fn from(size: MatrixSize) -> Self {
        Self::new(size.width().into(), size.height().into())
    }
}

impl OriginDimensions for Canvas<'_> {
    fn size(&self) -> Size {
        let (width, height) = self.dimensions();
        Size::new(width.into(), height.into())
    }
}

impl DrawTarget for Canvas<'_> {
    type Color = Dot;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Dot>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, dot) in pixels {
            self.set_dot(point.x, point.y, dot);
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, dot: Dot) -> Result<(), Infallible> {
        let (width, height) = self.dimensions();
        let across = clip(area.top_left.x, area.size.width, width);
        let down = clip(area.top_left.y, area.size.height, height);
        self.fill_block(across, down, dot);
        Ok(())
    }
}

/// The part of a span that is in `0..limit`. `Rectangle::intersection` overflows on huge ones.
fn clip(start: i32, length: u32, limit: u8) -> Range<u8> {
    let clamp = |edge: i32| u8::try_from(edge.max(0)).map_or(limit, |edge| edge.min(limit));
    clamp(start)..clamp(start.saturating_add_unsigned(length))
}

impl<B> OriginDimensions for Lv5230bg<B> {
    fn size(&self) -> Size {
        let (width, height) = self.dimensions();
        Size::new(width.into(), height.into())
    }
}

/// Draws on the [page on show](Lv5230bg::page), with no I/O.
///
/// Fonts and images have colours of their own. Draw them on `color_converted()`, which turns
/// those into [`Dot`]s.
///
/// ```
/// use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X7};
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
/// use lv52xx::bus::I2cBus;
/// use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
///
/// # use lv52xx_sim::{Model, Part, Protocol, Sim};
/// # let sim = Sim::new();
/// # let wires = sim.wires(Protocol::I2c);
/// # let chip = wires.attach(Part::new(Model::Lv5230bg, 0))?;
/// # let (matrix, i2c) = (chip.matrix().unwrap(), wires.i2c(400_000));
/// # let (mut reset_pin, mut delay) = (chip.reset_pin(lv52xx_sim::PinState::Low), sim.delay());
/// let mut display = Lv5230bg::new(I2cBus::new(i2c), FrameLayout::PRESUMED);
/// display.reset(&mut reset_pin, &mut delay)?;
/// Pixel(Point::new(16, 6), Dot::FULL).draw(&mut display)?;
/// let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
/// Text::new("Hi", Point::new(0, 5), style).draw(&mut display.color_converted())?;
/// display.flush()?;
/// # let row = |y: usize| String::from_iter(matrix.levels()[y].iter().map(|&it| if it == 7 { '#' } else { '.' }));
/// # assert_eq!([0, 1, 2, 3, 4, 5, 6].map(row), [
/// #     "#..#...#.........",
/// #     "#..#.............",
/// #     "####..##.........",
/// #     "#..#...#.........",
/// #     "#..#...#.........",
/// #     "#..#..###........",
/// #     "................#",
/// # ]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<B> DrawTarget for Lv5230bg<B> {
    type Color = Dot;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Dot>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        self.shown_canvas().draw_iter(pixels)
    }

    fn fill_solid(&mut self, area: &Rectangle, dot: Dot) -> Result<(), Infallible> {
        self.shown_canvas().fill_solid(area, dot)
    }
}
