//! Where each pixel of a grid lands.

use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::{Chain, Grid, Panel, Rotation};

use crate::rig::{Bench, chain};

const ROTATIONS: [Rotation; 4] = {
    use Rotation::*;
    [Deg0, Deg90, Deg180, Deg270]
};

/// The picture, with the number of the LED that lit for each pixel. The grid has at most 16.
fn lit_leds(grid: Grid) -> Vec<Vec<usize>> {
    let (bench, mut leds) = chain::<2>();
    let mut panel = Panel::new(&mut leds, grid).unwrap();
    let color = |point: Point| Rgb888::new(point.x as u8, point.y as u8, 1);
    let area = panel.bounding_box();
    let Ok(()) = panel.draw_iter(area.points().map(|point| Pixel(point, color(point))));
    panel.flush().unwrap();

    let shown = bench.colors();
    let lit = |point| shown.iter().position(|&it| it == color(point)).unwrap();
    let row = |y| area.columns().map(|x| lit(Point::new(x, y))).collect();
    area.rows().map(row).collect()
}

#[test]
fn rows_and_columns_are_wired_as_documented() {
    let (rows, columns) = (Grid::rows(3, 2), Grid::columns(3, 2));
    for (grid, expected) in [
        (rows, [[0, 1, 2], [3, 4, 5]]),
        (rows.serpentine(), [[0, 1, 2], [5, 4, 3]]),
        (rows.mirrored_x(), [[2, 1, 0], [5, 4, 3]]),
        (rows.mirrored_y(), [[3, 4, 5], [0, 1, 2]]),
        (rows.mirrored_x().mirrored_y(), [[5, 4, 3], [2, 1, 0]]),
        (rows.serpentine().mirrored_x(), [[2, 1, 0], [3, 4, 5]]),
        (rows.serpentine().mirrored_y(), [[5, 4, 3], [0, 1, 2]]),
        (columns, [[0, 2, 4], [1, 3, 5]]),
        (columns.serpentine(), [[0, 3, 4], [1, 2, 5]]),
        (columns.serpentine().mirrored_x(), [[4, 3, 0], [5, 2, 1]]),
        (columns.serpentine().mirrored_y(), [[1, 2, 5], [0, 3, 4]]),
    ] {
        assert_eq!(lit_leds(grid), expected, "{grid:?}");
    }
}

#[test]
fn a_quarter_turn_puts_the_origin_at_the_top_right() {
    let grid = Grid::rows(3, 2).rotated(Rotation::Deg90);
    assert_eq!(lit_leds(grid), [[2, 5], [1, 4], [0, 3]]);
}

#[test]
fn each_rotation_of_any_wiring_is_a_quarter_turn_from_the_last() {
    let options: [fn(Grid) -> Grid; 3] = [Grid::serpentine, Grid::mirrored_x, Grid::mirrored_y];
    let mut grids = vec![Grid::rows(4, 3), Grid::columns(4, 3), Grid::rows(1, 2)];
    for option in options {
        grids.extend(grids.clone().into_iter().map(option));
    }
    for grid in grids {
        let mut expected = lit_leds(grid);
        for rotation in ROTATIONS {
            assert_eq!(lit_leds(grid.rotated(rotation)), expected, "{grid:?}");
            // The last column, read downwards, becomes the first row.
            let column = |x| expected.iter().map(|row: &Vec<usize>| row[x]).collect();
            expected = (0..expected[0].len()).rev().map(column).collect();
        }
    }
}

#[test]
fn pixels_off_the_edge_are_dropped() {
    for rotation in ROTATIONS {
        let (bench, mut leds) = chain::<2>();
        let mut panel = Panel::new(&mut leds, Grid::rows(3, 2).rotated(rotation)).unwrap();
        let corner = Point::zero() + panel.size();
        let outside = |edge| [-1, edge, 256, 65_536, i32::MIN, i32::MAX];
        let beside = outside(corner.x).map(|x| Point::new(x, 0));
        let above_and_below = outside(corner.y).map(|y| Point::new(0, y));
        for point in beside.into_iter().chain(above_and_below) {
            let Ok(()) = Pixel(point, Rgb888::WHITE).draw(&mut panel);
        }
        panel.flush().unwrap();
        assert_eq!(bench.supply_current_ua(), 0.0);
    }
}

#[test]
fn a_grid_larger_than_the_chain_is_refused() {
    let (_bench, mut leds) = chain::<2>();
    assert!(Panel::new(&mut leds, Grid::rows(4, 4)).is_ok());
    let mut refusal = |grid| Panel::new(&mut leds, grid).unwrap_err().to_string();
    assert_eq!(
        refusal(Grid::columns(17, 1)),
        "the grid's LED count cannot be 17: it must be 0 to 16"
    );
    assert!(refusal(Grid::rows(65_535, 65_535)).contains("4294836225"));
    // In 32 bits these products would wrap to 0, 1 and 2.
    for (width, height) in [(65_536, 65_536), (u32::MAX, u32::MAX), (2, 0x8000_0001)] {
        assert!(refusal(Grid::rows(width, height)).ends_with("it must be 0 to 65535"));
    }
}

#[test]
fn a_huge_grid_has_no_led_whose_index_would_wrap() {
    let grid = Grid::rows(u32::MAX, u32::MAX);
    assert_eq!(grid.led(5, 0), Some(5));
    assert_eq!(grid.led(1, 1), None);
    assert_eq!(grid.led(0, 2), None);
    for rotation in ROTATIONS {
        assert_eq!(Grid::rows(0, 0).rotated(rotation).led(0, 0), None);
    }
}

#[test]
fn an_empty_chain_takes_only_an_empty_grid() {
    let bench = Bench::row(0);
    let none: &mut [Lv52511mn] = &mut [];
    let mut leds = Chain::new(bench.bus(), none).unwrap();
    assert!(Panel::new(&mut leds, Grid::rows(1, 1)).is_err());
    for grid in [Grid::rows(0, 0), Grid::rows(0, 9), Grid::columns(9, 0)] {
        let mut panel = Panel::new(&mut leds, grid.serpentine().mirrored_x()).unwrap();
        let Ok(()) = panel.clear(Rgb888::WHITE);
        let Ok(()) = Pixel(Point::zero(), Rgb888::WHITE).draw(&mut panel);
        panel.flush().unwrap();
    }
    assert_eq!(bench.wires.frames(), []);
}
