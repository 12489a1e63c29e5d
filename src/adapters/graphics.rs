//! The embedded-graphics traits of a panel.

use core::convert::Infallible;
use core::ops::Range;

use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::pixelcolor::Rgb888;
use embedded_graphics_core::prelude::*;
use embedded_graphics_core::primitives::Rectangle;

use super::{Mapping, Panel};
use crate::Leds;

impl<L, M> OriginDimensions for Panel<L, M> {
    fn size(&self) -> Size {
        self.size
    }
}

impl<L: Leds, M: Mapping> DrawTarget for Panel<L, M> {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if let Some((x, y)) = self.within(point) {
                self.set_pixel(x, y, color);
            }
        }
        Ok(())
    }

    /// Visits only the pixels that are on the panel, however large the area.
    fn fill_solid(&mut self, area: &Rectangle, color: Rgb888) -> Result<(), Infallible> {
        let (across, down) = self.clip(area);
        for y in down {
            across.clone().for_each(|x| self.set_pixel(x, y, color));
        }
        Ok(())
    }

    /// Skips the colours that are off the panel with `Iterator::nth`, and takes none after the last
    /// that is on it.
    fn fill_contiguous<I: IntoIterator<Item = Rgb888>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        let (across, down) = self.clip(area);
        let mut colors = colors.into_iter();
        let hidden = |start: i32| u64::from(start.min(0).unsigned_abs());
        let width = u64::from(area.size.width);
        let mut skipped = hidden(area.top_left.y) * width + hidden(area.top_left.x);
        for y in down {
            for x in across.clone() {
                let Some(color) = nth(&mut colors, skipped) else {
                    return Ok(());
                };
                self.set_pixel(x, y, color);
                skipped = 0;
            }
            skipped = width - u64::from(across.end - across.start);
        }
        Ok(())
    }
}

/// Reads back what was set, before any dimming. A hole has no colour.
impl<L: Leds, M: Mapping> GetPixel for Panel<L, M> {
    type Color = Rgb888;

    fn pixel(&self, point: Point) -> Option<Rgb888> {
        let (x, y) = self.within(point)?;
        let [red, green, blue] = self.leds().led(self.led_at(x, y)?)?;
        Some(Rgb888::new(red, green, blue))
    }
}

impl<L: Leds, M: Mapping> Panel<L, M> {
    fn within(&self, point: Point) -> Option<(u32, u32)> {
        let (x, y) = point.try_into().ok()?;
        (x < self.size.width && y < self.size.height).then_some((x, y))
    }

    /// The columns and rows of `area` that are on the panel. `Rectangle::intersection` overflows on
    /// a huge one.
    fn clip(&self, area: &Rectangle) -> (Range<u32>, Range<u32>) {
        let span = |start: i32, length: u32, limit: u32| {
            let clamp = |edge: i32| u32::try_from(edge).map_or(0, |edge| edge.min(limit));
            clamp(start)..clamp(start.saturating_add_unsigned(length))
        };
        (
            span(area.top_left.x, area.size.width, self.size.width),
            span(area.top_left.y, area.size.height, self.size.height),
        )
    }

    fn set_pixel(&mut self, x: u32, y: u32, color: Rgb888) {
        if let Some(led) = self.led_at(x, y) {
            // The LED is missing only if the mapping or the chain has changed since it was checked.
            let _ = self
                .leds_mut()
                .set_led(led, [color.r(), color.g(), color.b()]);
        }
    }
}

/// `Iterator::nth`, for a count that need not fit a `usize`.
fn nth<I: Iterator>(items: &mut I, mut skipped: u64) -> Option<I::Item> {
    loop {
        match usize::try_from(skipped) {
            Ok(skipped) => return items.nth(skipped),
            Err(_) => items.nth(usize::MAX - 1)?,
        };
        skipped -= usize::MAX as u64;
    }
}
