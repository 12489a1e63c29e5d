//! The LV5230BG's check.
//!
//! Most steps ask only what the lit dots do, wherever they are, so they work under a frame layout
//! that is not yet known.

mod fades;
mod matrix;
mod pictures;
mod scrolls;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use lv52xx::lv5230bg::FrameLayout;

use super::reset::Outcome;
use super::step::{Check, Viewer};
use matrix::Matrix;

/// If bring-up has found another layout, put it here.
const LAYOUT: FrameLayout = FrameLayout::PRESUMED;

pub fn lv5230bg<I: I2c, P: OutputPin>(i2c: I, reset: P, viewer: &mut dyn Viewer) -> Outcome<I, P> {
    let matrix = Matrix::new(i2c, reset, LAYOUT, viewer);
    let title =
        "LV5230BG: watch the lit dots, wherever they are. ROW1 is the top, and COL1 the left.";
    let mut check = Check::begin(matrix, title)?;
    pictures::any_layout(&mut check)?;
    pictures::flashing(&mut check)?;
    fades::steps(&mut check)?;
    scrolls::steps(&mut check)?;
    pictures::known_layout(&mut check)?;
    check.end();
    Ok(())
}
