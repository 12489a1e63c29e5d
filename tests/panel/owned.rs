//! Panels over each kind of LEDs, and their flushes.

use embedded_graphics::image::GetPixel;
use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use lv52xx::lv52511mn::{Address, Channel, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::rgb::ColorOrder;
use lv52xx::{Dimmer, Grid, Microamps, Millivolts, Panel};
use lv52xx_sim::{Fault, Wall};

use crate::rig::{Bench, RESISTOR, Run, chain, lines};

const GRID: Grid = Grid::rows(4, 4);

#[test]
fn a_pixel_shows_on_an_output_that_was_full_on() {
    let bench = Bench::row(1);
    let mut leds = Lv52511mn::new(bench.bus(), Address::new(0).unwrap());
    leds.set_full_on(Channel::R1, true);
    let mut panel = Panel::new(leds, Grid::rows(4, 2)).unwrap();
    let Ok(()) = panel.clear(Rgb888::new(1, 2, 3));
    assert_eq!(bench.wires.frames(), []);
    panel.flush().unwrap();
    assert_eq!(bench.chips[0].duties(), [1, 2, 3].repeat(8));
    assert!(panel.release().is_flushed());
}

#[test]
fn pixels_follow_the_color_order() {
    let (bench, mut leds) = chain::<2>();
    leds.set_color_order(ColorOrder::Grb);
    let mut panel = Panel::new(leds, Grid::rows(3, 1)).unwrap();
    let colors = [Rgb888::RED, Rgb888::GREEN, Rgb888::BLUE];
    let Ok(()) = panel.fill_contiguous(&panel.bounding_box(), colors);
    panel.flush().unwrap();
    let wall = Wall::rows(&bench.chips, 4).color_pins([1, 0, 2]);
    assert_eq!(lines(&wall)[0], "RGB.");
}

#[test]
fn a_flush_goes_through_the_dimmer_and_the_limit() {
    let (bench, leds) = chain::<2>();
    let board = Board::new(RESISTOR, Millivolts(1000)).unwrap();
    let leds = Limited::new(Dimmer::new(leds), board, Microamps(100_000));
    let mut panel = Panel::new(leds, GRID).unwrap();
    let Ok(()) = panel.clear(Rgb888::RED);
    panel.flush().unwrap();
    assert!((90_000.0..=100_000.0).contains(&bench.supply_current_ua()));
    assert!(panel.leds().is_limiting());

    // 16 LEDs × 24 mA × 255/256 × 16/255 = 24 mA
    panel.leds_mut().unlimited_mut().set_brightness(16);
    panel.flush().unwrap();
    assert!((23_500.0..=24_500.0).contains(&bench.supply_current_ua()));
    assert_eq!(panel.pixel(Point::zero()), Some(Rgb888::RED));
}

#[test]
fn the_same_picture_again_costs_no_traffic() {
    let (bench, leds) = chain::<2>();
    let mut panel = Panel::new(leds, GRID).unwrap();
    for _ in 0..2 {
        bench.sim.clear_logs();
        let Ok(()) = panel.clear(Rgb888::BLACK);
        let Ok(()) = Pixel(Point::new(1, 2), Rgb888::RED).draw(&mut panel);
        panel.flush().unwrap();
    }
    assert_eq!(bench.wires.frames(), []);
}

#[test]
fn the_flush_after_a_failure_completes_the_picture() {
    let (bench, leds) = chain::<2>();
    let mut panel = Panel::new(leds, GRID).unwrap();
    let Ok(()) = panel.clear(Rgb888::YELLOW);
    bench.sim.fail_call(0, Fault::after_bytes(9));
    assert!(panel.flush().is_err());
    panel.flush().unwrap();
    assert_eq!(bench.rows(4), ["YYYY"; 4]);
}

#[cfg(feature = "async")]
#[test]
fn the_flush_after_a_dropped_one_completes_the_picture() {
    for polls in 0.. {
        let (bench, leds) = chain::<2>();
        let mut panel = Panel::new(Dimmer::new(leds), GRID).unwrap();
        panel.leds_mut().set_brightness(16);
        let Ok(()) = panel.clear(Rgb888::YELLOW);
        let finished = crate::common::poll_then_drop(panel.flush_async(), polls).is_some();
        embassy_futures::block_on(panel.flush_async()).unwrap();
        assert_eq!(bench.rows(4), ["yyyy"; 4], "dropped after {polls} polls");
        if finished {
            assert!(polls > 2);
            break;
        }
    }
}

#[test]
fn a_panel_holds_no_frame_buffer() {
    assert!(size_of::<Panel<&mut Run<56>>>() <= 32);
}

/// This has only to compile: a panel prints whatever its mapping is.
#[cfg(feature = "defmt")]
fn _formats<L: defmt::Format, M>(panel: Panel<L, M>) {
    fn formats(_: impl defmt::Format) {}
    formats(panel);
    formats(GRID);
}
