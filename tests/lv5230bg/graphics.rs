//! embedded-graphics.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X7;
use embedded_graphics::pixelcolor::{BinaryColor, Gray2, Gray4, Gray8};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};
use lv52xx::lv5230bg::{Dot, Level, MatrixSize, Page};

use crate::bench::*;

#[test]
fn text_shows_and_costs_nothing_to_redraw() {
    let (bench, mut display) = one_dot(part());
    let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
    let text = Text::with_baseline("LEHL", Point::zero(), style, Baseline::Top);
    for first in [true, false] {
        display.clear(Dot::OFF).unwrap();
        text.draw(&mut display.color_converted()).unwrap();
        assert_eq!(display.is_flushed(), !first);
        display.flush().unwrap();
    }
    let picture = "\
        7....7777.7..7.7.\n\
        7....7....7..7.7.\n\
        7....777..7777.7.\n\
        7....7....7..7.7.\n\
        7....7....7..7.7.\n\
        7777.7777.7..7.77\n\
        .................";
    assert_eq!(bench.picture(), picture);
}

#[test]
fn greys_take_the_nearest_level() {
    let gray2 = [0, 1, 2, 3].map(|luma| level_of(Gray2::new(luma).into()));
    assert_eq!(gray2, [0, 2, 5, 7]);
    let gray4 = (0..16).map(|luma| level_of(Gray4::new(luma).into()));
    assert!(gray4.eq([0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7]));
    let gray8 = [0, 18, 19, 127, 128, 236, 237, 255].map(|luma| level_of(Gray8::new(luma).into()));
    assert_eq!(gray8, [0, 0, 1, 3, 4, 6, 7, 7]);
    assert_eq!(
        [BinaryColor::Off, BinaryColor::On].map(Dot::from),
        [Dot::OFF, Dot::FULL]
    );
}

#[test]
fn any_rectangle_is_clipped_to_the_screen() {
    let starts = [i32::MIN, -3, 0, 4, 14, 16, 17, 256, i32::MAX];
    let lengths = [0, 1, 5, 256, 1 << 31, u32::MAX];
    let spans = || {
        starts
            .into_iter()
            .flat_map(|start| lengths.map(|length| (start, length)))
    };
    let covers = |(start, length): (i32, u32), at: i32| {
        (0..i64::from(length)).contains(&(i64::from(at) - i64::from(start)))
    };
    for (size, width, height) in [(MatrixSize::Dots7x17, 17, 7), (MatrixSize::Dots5x15, 15, 5)] {
        let mut blank = MatrixBench::new(part()).driver();
        blank.set_matrix_size(size).unwrap();
        assert_eq!(blank.size(), Size::new(width as u32, height as u32));
        assert_eq!(blank.canvas(Page::Two).size(), blank.size());
        for (across, down) in spans()
            .zip(spans().cycle().skip(14))
            .chain(spans().zip(spans()))
        {
            let mut display = blank.clone();
            let area = Rectangle::new(Point::new(across.0, down.0), Size::new(across.1, down.1));
            display.fill_solid(&area, Dot::FULL).unwrap();
            display.set_matrix_size(MatrixSize::Dots7x17).unwrap();
            for (x, y) in every_dot() {
                let inside = x < width && y < height && covers(across, x) && covers(down, y);
                assert_eq!(display.dot(x, y), Some(inside.into()), "{area:?}");
            }
        }
    }
}

#[test]
fn a_canvas_draws_on_its_own_page() {
    let (bench, mut display) = one_dot(part());
    let pixels = [(16, 6), (17, 0), (-1, 1), (0, 7)].map(|at| Pixel(at.into(), Level::L2.into()));
    display.canvas(Page::Two).draw_iter(pixels).unwrap();
    display.flush().unwrap();
    assert_eq!(bench.lit(), [(2, 1, 7)]);
    display.set_page(Page::Two);
    Pixel(Point::zero(), BinaryColor::On.into())
        .draw(&mut display)
        .unwrap();
    display.flush().unwrap();
    assert_eq!(bench.lit(), [(0, 0, 7), (16, 6, 2)]);
}
