//! The user's own mappings.

use std::cell::Cell;

use embedded_graphics::image::GetPixel;
use embedded_graphics::primitives::{Line, PrimitiveStyle};
use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use lv52xx::{Grid, Leds, Panel};

use crate::rig::chain;

/// It panics if it is asked for a pixel outside 3×3.
fn ring(x: u32, y: u32) -> Option<usize> {
    let led = [[1, 2, 3], [8, 0, 4], [7, 6, 5]][y as usize][x as usize];
    (led != 0).then_some(led)
}

#[test]
fn holes_and_unmapped_leds_are_left_alone() {
    let (bench, mut leds) = chain::<2>();
    leds.fill([0, 0, 255]);
    let mut panel = Panel::with_mapping(&mut leds, 3, 3, ring).unwrap();
    let Ok(()) = panel.clear(Rgb888::GREEN);
    let diagonal = Line::new(Point::new(-5, -5), Point::new(5, 5));
    let style = PrimitiveStyle::with_stroke(Rgb888::RED, 1);
    let Ok(()) = diagonal.into_styled(style).draw(&mut panel);
    panel.flush().unwrap();
    assert_eq!(bench.rows(16), ["BRGGGRGGGBBBBBBB"]);

    let pixel = |x, y| panel.pixel(Point::new(x, y));
    assert_eq!(pixel(2, 2), Some(Rgb888::RED));
    assert_eq!(pixel(2, 1), Some(Rgb888::GREEN));
    assert_eq!([pixel(1, 1), pixel(3, 0), pixel(0, -1)], [None; 3]);
}

#[test]
fn a_hole_takes_its_color_of_an_image() {
    let (bench, mut leds) = chain::<2>();
    let mut panel = Panel::with_mapping(&mut leds, 3, 3, ring).unwrap();
    let columns = [Rgb888::RED, Rgb888::GREEN, Rgb888::BLUE];
    let Ok(()) = panel.fill_contiguous(&panel.bounding_box(), columns.into_iter().cycle());
    panel.flush().unwrap();
    assert_eq!(bench.rows(16), [".RGBBBGRR......."]);
}

#[test]
fn grids_make_tiles() {
    const TILES: Grid = Grid::rows(2, 2).serpentine();
    const TILE: Grid = Grid::columns(4, 2);
    let tiled = |x, y| Some(8 * TILES.led(x / 4, y / 2)? + TILE.led(x % 4, y % 2)?);
    let (bench, mut leds) = chain::<4>();
    let mut panel = Panel::with_mapping(&mut leds, 8, 4, tiled).unwrap();
    let Ok(()) = panel.draw_iter([
        Pixel(Point::new(1, 0), Rgb888::RED),
        Pixel(Point::new(4, 1), Rgb888::GREEN),
        Pixel(Point::new(7, 3), Rgb888::BLUE),
        Pixel(Point::new(0, 2), Rgb888::WHITE),
    ]);
    panel.flush().unwrap();
    let tiles = ["..R.....", ".G......", ".......B", "W......."];
    assert_eq!(bench.rows(8), tiles);
}

#[test]
fn a_mapping_beyond_the_chain_is_refused() {
    let (_bench, mut leds) = chain::<1>();
    let error = Panel::with_mapping(&mut leds, 3, 3, ring).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the mapping's LED index cannot be 8: it must be 0 to 7"
    );
    let last = |x, y| ((x, y) == (4, 2)).then_some(usize::MAX);
    assert!(Panel::with_mapping(&mut leds, 5, 3, last).is_err());
    assert!(Panel::with_mapping(&mut leds, 5, 2, last).is_ok());
    assert!(Panel::with_mapping(&mut leds, 0, u32::MAX, last).is_err());
}

#[test]
fn a_mapping_that_later_leaves_the_chain_draws_nothing() {
    let (bench, mut leds) = chain::<1>();
    let first = Cell::new(0);
    let shifted = |x: u32, _: u32| Some(first.get() + x as usize);
    let mut panel = Panel::with_mapping(&mut leds, 4, 1, shifted).unwrap();
    first.set(6);
    let Ok(()) = panel.clear(Rgb888::RED);
    panel.flush().unwrap();
    assert_eq!(bench.rows(8), ["......RR"]);
}
