//! Fills of rectangles that are partly or far off the panel.

use std::cell::Cell;

use embedded_graphics::primitives::Rectangle;
use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use lv52xx::{Grid, Leds, Panel};

use crate::rig::chain;

const GRID: Grid = Grid::rows(5, 3);

fn rectangle(x: i32, y: i32, width: u32, height: u32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

/// Rectangles of every kind: empty, inside, astride each edge, outside and huge.
fn areas() -> impl Iterator<Item = Rectangle> {
    let starts = [i32::MIN, -70_000, -2, 0, 1, 2, 4, 5, 256, i32::MAX];
    let lengths = [0, 1, 2, 3, 7, 70_002, 0x8000_0002, u32::MAX];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut span = move || (rng.choice(starts).unwrap(), rng.choice(lengths).unwrap());
    (0..1500).map(move |_| {
        let ((x, width), (y, height)) = (span(), span());
        rectangle(x, y, width, height)
    })
}

/// Where an LED of `GRID` comes among the area's pixels, if it is one of them.
fn place_in(area: &Rectangle, led: usize) -> Option<u64> {
    let offset = |at: usize, start: i32, length: u32| {
        let offset = u64::try_from(at as i64 - i64::from(start)).ok()?;
        (offset < length.into()).then_some(offset)
    };
    let x = offset(led % 5, area.top_left.x, area.size.width)?;
    let y = offset(led / 5, area.top_left.y, area.size.height)?;
    (led < 15).then_some(y * u64::from(area.size.width) + x)
}

fn color_of(place: u64) -> Rgb888 {
    Rgb888::new((place % 251) as u8, (place % 241) as u8, 1)
}

/// Endless colours that tell their place, and skip in one step.
struct Numbered(u64);

impl Iterator for Numbered {
    type Item = Rgb888;

    fn next(&mut self) -> Option<Rgb888> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Rgb888> {
        self.0 += skipped as u64 + 1;
        Some(color_of(self.0 - 1))
    }
}

#[test]
fn a_solid_fill_lights_just_what_it_covers() {
    let (bench, leds) = chain::<2>();
    let mut panel = Panel::new(leds, GRID).unwrap();
    for area in areas() {
        panel.leds_mut().all_off();
        let Ok(()) = panel.fill_solid(&area, Rgb888::CYAN);
        panel.flush().unwrap();
        let expected = |led| place_in(&area, led).map_or(Rgb888::BLACK, |_| Rgb888::CYAN);
        let expected = Vec::from_iter((0..16).map(expected));
        assert_eq!(bench.colors(), expected, "{area:?}");
    }
}

#[test]
fn a_contiguous_fill_gives_each_pixel_its_own_color_and_takes_none_after_the_last() {
    let (bench, leds) = chain::<2>();
    let mut panel = Panel::new(leds, GRID).unwrap();
    for area in areas() {
        panel.leds_mut().all_off();
        let mut colors = Numbered(0);
        let Ok(()) = panel.fill_contiguous(&area, &mut colors);
        panel.flush().unwrap();
        let places = (0..16).map(|led| place_in(&area, led));
        let expected = (places.clone()).map(|place| place.map_or(Rgb888::BLACK, color_of));
        assert_eq!(bench.colors(), Vec::from_iter(expected), "{area:?}");
        assert_eq!(colors.0, places.flatten().max().map_or(0, |last| last + 1));
    }
}

#[test]
fn a_contiguous_fill_ends_with_its_colors() {
    let (bench, mut leds) = chain::<2>();
    let mut panel = Panel::new(&mut leds, GRID).unwrap();
    let Ok(()) = panel.fill_contiguous(&rectangle(-1, -1, 4, 9), [Rgb888::RED; 10]);
    let huge = rectangle(i32::MIN, i32::MIN, u32::MAX, u32::MAX);
    let Ok(()) = panel.fill_contiguous(&huge, [Rgb888::BLUE; 10]);
    panel.flush().unwrap();
    assert_eq!(bench.rows(5)[..3], ["RRR..", "R....", "....."]);
}

#[test]
fn a_huge_fill_does_the_work_of_a_full_one() {
    let (_bench, mut leds) = chain::<2>();
    let asked = Cell::new(0);
    let counting = |x, y| {
        asked.set(asked.get() + 1);
        GRID.led(x, y)
    };
    let mut panel = Panel::with_mapping(&mut leds, 5, 3, counting).unwrap();
    let huge = rectangle(i32::MIN, i32::MIN, u32::MAX, u32::MAX);
    asked.take();
    let Ok(()) = panel.fill_solid(&huge, Rgb888::RED);
    assert_eq!(asked.take(), 15);
    let Ok(()) = panel.fill_contiguous(&huge, std::iter::repeat(Rgb888::RED));
    assert_eq!(asked.take(), 15);
}

#[test]
fn clear_spares_the_leds_after_the_grid() {
    let (bench, mut leds) = chain::<2>();
    leds.fill([0, 255, 0]);
    let mut panel = Panel::new(&mut leds, Grid::columns(4, 3)).unwrap();
    let Ok(()) = panel.clear(Rgb888::BLACK);
    panel.flush().unwrap();
    assert_eq!(bench.rows(16), ["............GGGG"]);
}
