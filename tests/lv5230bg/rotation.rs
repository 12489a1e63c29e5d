//! Quarter turns, in both sizes.

use lv52xx::Rotation::{self, *};
use lv52xx::lv5230bg::*;

use crate::bench::*;

/// Each size and rotation, its width and height, and the column and row of (0, 0) and of (2, 1).
type Case = (MatrixSize, Rotation, (u8, u8), [(i32, i32); 2]);

const CASES: [Case; 8] = [
    (MatrixSize::Dots7x17, Deg0, (17, 7), [(0, 0), (2, 1)]),
    (MatrixSize::Dots7x17, Deg90, (7, 17), [(16, 0), (15, 2)]),
    (MatrixSize::Dots7x17, Deg180, (17, 7), [(16, 6), (14, 5)]),
    (MatrixSize::Dots7x17, Deg270, (7, 17), [(0, 6), (1, 4)]),
    (MatrixSize::Dots5x15, Deg0, (15, 5), [(0, 0), (2, 1)]),
    (MatrixSize::Dots5x15, Deg90, (5, 15), [(14, 0), (13, 2)]),
    (MatrixSize::Dots5x15, Deg180, (15, 5), [(14, 4), (12, 3)]),
    (MatrixSize::Dots5x15, Deg270, (5, 15), [(0, 4), (1, 2)]),
];

fn turned(size: MatrixSize, rotation: Rotation) -> (MatrixBench, Display) {
    let bench = MatrixBench::new(part());
    let mut display = bench.driver();
    display.set_rotation(rotation);
    display.set_matrix_size(size).unwrap();
    (bench, display)
}

#[test]
fn dots_land_on_the_turned_pins() {
    for (size, rotation, dimensions, pins) in CASES {
        let (bench, mut display) = turned(size, rotation);
        assert_eq!(
            (display.rotation(), display.dimensions()),
            (rotation, dimensions)
        );
        assert_eq!(display.canvas(Page::Two).dimensions(), dimensions);
        for ((x, y), (column, row)) in [(0, 0), (2, 1)].into_iter().zip(pins) {
            display.fill(Dot::OFF);
            display.set_dot(x, y, Level::L5);
            display.flush().unwrap();
            assert_eq!(bench.lit(), [(column, row, 5)], "{size:?} {rotation:?}");
            assert_eq!(display.dot(x, y), Some(Level::L5.into()));
        }
        display.fill(Dot::FULL);
        display.flush().unwrap();
        assert_eq!(bench.lit().len(), usize::from(dimensions.0 * dimensions.1));
    }
}

#[test]
fn dots_off_the_turned_screen_are_dropped() {
    let places = || (-20..40).chain([i32::MIN, -256, 256, 257, i32::MAX]);
    for (size, rotation, (width, height), _) in CASES {
        let (_bench, mut display) = turned(size, rotation);
        display.assume_flushed();
        for (x, y) in places().flat_map(|x| places().map(move |y| (x, y))) {
            let on_screen = (0..width.into()).contains(&x) && (0..height.into()).contains(&y);
            assert_eq!(display.dot(x, y).is_some(), on_screen);
            display.set_dot(x, y, !on_screen);
        }
        assert!(display.is_flushed());
    }
}

#[test]
fn a_scroll_moves_the_picture_the_way_that_it_is_seen() {
    use Direction::*;
    for (size, rotation, ..) in CASES {
        for (direction, x, y) in [(Right, 3, 2), (Left, 1, 2), (Up, 2, 1), (Down, 2, 3)] {
            let (drawn, mut display) = turned(size, rotation);
            display.set_dot(x, y, Dot::FULL);
            display.flush().unwrap();

            let (scrolled, mut display) = turned(size, rotation);
            let scroll = Scroll::by(1, direction, STEP);
            display.set_dot(2, 2, Dot::FULL);
            display.start_scroll(scroll).unwrap();
            display.flush().unwrap();
            scrolled.wait(60);
            assert_eq!(scrolled.lit(), drawn.lit(), "{rotation:?} {direction:?}");
            assert_eq!(display.scroll(), Some(scroll));
        }
    }
}

#[test]
fn a_scroll_goes_up_to_two_turned_pages() {
    for (size, rotation, (width, height), _) in CASES {
        let (_bench, mut display) = turned(size, rotation);
        for (direction, page) in [(Direction::Left, width), (Direction::Down, height)] {
            let mut scroll = |dots| display.start_scroll(Scroll::by(dots, direction, STEP));
            assert_eq!(scroll(2 * page), Ok(()));
            assert_eq!(scroll(2 * page + 1).unwrap_err().max(), u32::from(2 * page));
        }
    }
}

#[test]
fn a_rotation_moves_nothing_that_is_drawn_and_outlasts_a_change_of_bus() {
    let (bench, mut display) = one_dot(part());
    display.set_rotation(Deg90);
    assert!(display.is_flushed());
    let display = display.detach().1.attach(bench.bus());
    assert_eq!(display.dot(1, 14), Some(Dot::FULL));
}

#[cfg(feature = "graphics")]
#[test]
fn images_and_rectangles_are_turned_too() {
    use embedded_graphics::image::{Image, ImageRaw};
    use embedded_graphics::pixelcolor::Rgb888;
    use embedded_graphics::prelude::*;
    use embedded_graphics::primitives::Rectangle;

    let (bench, mut display) = turned(MatrixSize::Dots5x15, Deg90);
    assert_eq!(display.size(), Size::new(5, 15));
    assert_eq!(display.canvas(Page::One).size(), Size::new(5, 15));
    let white_grey_black_green = [255, 255, 255, 110, 110, 110, 0, 0, 0, 0, 255, 0];
    let image = ImageRaw::<Rgb888>::new(&white_grey_black_green, 2);
    Image::new(&image, Point::zero())
        .draw(&mut display.color_converted())
        .unwrap();
    let corner = Rectangle::new(Point::new(3, 12), Size::new(100, 100));
    display.fill_solid(&corner, Level::L1.into()).unwrap();
    display.flush().unwrap();
    let picture = "\
        ..............7\n\
        .............43\n\
        ...............\n\
        111............\n\
        111............";
    assert_eq!(bench.picture(), picture);
}
