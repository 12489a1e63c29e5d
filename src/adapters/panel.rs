//! RGB LEDs as a display.

use core::fmt;

use embedded_graphics_core::geometry::Size;

use super::grid::{Grid, Mapping};
use crate::bus::BlockingBus;
use crate::{ErrorOf, Leds, RangeError};

/// With this limit a count of pixels fits a `u32`, and every pixel has a `Point`.
const LONGEST_SIDE: u32 = u16::MAX as u32;

/// An embedded-graphics `DrawTarget` over any [`Leds`], owned or borrowed.
///
/// It has no frame buffer: a pixel is one [`set_led`](Leds::set_led), so drawing does no I/O and
/// cannot fail. Pixels off the edge or in a hole are dropped. LEDs that are behind no pixel are
/// left alone, even by `clear`.
///
/// ```
/// use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
/// use embedded_graphics::{pixelcolor::Rgb888, prelude::*, text::Text};
/// use lv52xx::{Chain, Grid, Leds, Microamps, Ohms, Panel, bus::TwoWireSpi, lv52511mn::Lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
/// wall.set_currents([Microamps(20_000); 3], Ohms(27_000))?;
/// let mut sign = Panel::new(&mut wall, Grid::rows(28, 16).serpentine())?;
///
/// let style = MonoTextStyle::new(&FONT_6X10, Rgb888::RED);
/// Text::new("Hi", Point::new(8, 11), style).draw(&mut sign)?;
/// sign.flush()?;
/// # Ok(()) }
/// # use lv52xx_sim as sim;
/// # // LED 176, at (8, 6), is on the H's left stroke.
/// # let wires = sim::Sim::new().wires(sim::Protocol::TwoWire);
/// # let chip = wires.attach(sim::Part::new(sim::Model::Lv52511mn, 22).resistor_ohms(27_000))?;
/// # run(wires.spi(5_000_000, sim::MODE_0))?;
/// # let light = |output: usize| chip.outputs()[output].average_ua.round();
/// # assert_eq!([0, 1, 2].map(light), [19_258., 0., 0.]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Panel<L, M = Grid> {
    leds: L,
    mapping: M,
    pub(super) size: Size,
}

impl<L: Leds> Panel<L> {
    /// Lays `grid` over the first of `leds`. Lend a large chain as `&mut chain`, since moving one
    /// can hold it twice on the stack, and an error would drop it.
    ///
    /// # Errors
    ///
    /// If the grid has more pixels than there are LEDs, or a side of over 65,535.
    pub fn new(leds: L, grid: Grid) -> Result<Self, RangeError> {
        let size = checked_size(grid.size())?;
        let pixels = size.width * size.height;
        let most = u32::try_from(leds.led_count()).unwrap_or(u32::MAX);
        if pixels > most {
            return Err(RangeError::new("the grid's LED count", pixels, 0, most));
        }
        Ok(Self {
            leds,
            mapping: grid,
            size,
        })
    }
}

impl<L: Leds, M: Mapping> Panel<L, M> {
    /// A panel of any shape within `width` × `height`: `mapping` gives the LED behind each pixel,
    /// or `None` for a hole. This asks it once for every pixel, to check it.
    ///
    /// ```
    /// use lv52xx::{Grid, Leds, Panel};
    ///
    /// # fn run(mut leds: impl Leds) -> Result<(), lv52xx::RangeError> {
    /// // A ring of eight.
    /// const RING: [[Option<usize>; 3]; 3] = [
    ///     [Some(0), Some(1), Some(2)],
    ///     [Some(7), None, Some(3)],
    ///     [Some(6), Some(5), Some(4)],
    /// ];
    /// let ring = Panel::with_mapping(&mut leds, 3, 3, |x, y| RING[y as usize][x as usize])?;
    ///
    /// // Three tiles across and two down, of 8×8 LEDs each.
    /// const TILES: Grid = Grid::rows(3, 2);
    /// const TILE: Grid = Grid::columns(8, 8).serpentine();
    /// let tiled = |x, y| Some(64 * TILES.led(x / 8, y / 8)? + TILE.led(x % 8, y % 8)?);
    /// let wall = Panel::with_mapping(&mut leds, 24, 16, tiled)?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    ///
    /// If the mapping gives an LED that does not exist, or a side is over 65,535.
    pub fn with_mapping(leds: L, width: u32, height: u32, mapping: M) -> Result<Self, RangeError> {
        let size = checked_size(Size::new(width, height))?;
        let count = leds.led_count();
        for y in 0..height {
            let mut row = (0..width).filter_map(|x| mapping.led(x, y));
            if let Some(led) = row.find(|&led| led >= count) {
                return Err(RangeError::index("the mapping's LED index", led, count));
            }
        }
        Ok(Self {
            leds,
            mapping,
            size,
        })
    }

    /// Sends what was drawn, through any dimmer and power limit. It goes past a
    /// [`Supply`](crate::power::Supply): give that [`leds_mut`](Self::leds_mut) instead.
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush sends what is missing.
    pub fn flush(&mut self) -> Result<(), ErrorOf<L>>
    where
        L::Bus: BlockingBus,
    {
        self.leds.flush()
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush sends what is missing.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), ErrorOf<L>>
    where
        L::Bus: crate::bus::AsyncBus,
    {
        self.leds.flush_async().await
    }

    /// The LEDs, which hold what was drawn.
    pub const fn leds(&self) -> &L {
        &self.leds
    }

    /// The LEDs: to refresh them, say, or to set a dimmer's brightness.
    pub const fn leds_mut(&mut self) -> &mut L {
        &mut self.leds
    }

    /// Gives back the LEDs, which keep what was drawn.
    pub fn release(self) -> L {
        self.leds
    }

    /// The LED behind a pixel that is within the panel's size.
    pub(super) fn led_at(&self, x: u32, y: u32) -> Option<usize> {
        self.mapping.led(x, y)
    }
}

fn checked_size(size: Size) -> Result<Size, RangeError> {
    match size.width.max(size.height) {
        0..=LONGEST_SIDE => Ok(size),
        side => Err(RangeError::new("a panel's side", side, 0, LONGEST_SIDE)),
    }
}

// These two leave out the mapping, because a closure cannot be printed.

impl<L: fmt::Debug, M> fmt::Debug for Panel<L, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel")
            .field("leds", &self.leds)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<L: defmt::Format, M> defmt::Format for Panel<L, M> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let Size { width, height } = self.size;
        defmt::write!(
            f,
            "Panel {{ leds: {}, size: {=u32}x{=u32}, .. }}",
            self.leds,
            width,
            height
        );
    }
}
