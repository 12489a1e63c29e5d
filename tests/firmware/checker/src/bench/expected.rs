//! What each program must send, so that no work that is timed can have been left out.

use anyhow::{Context, Result, ensure};
use embedded_hal::spi::SpiBus;
use lv52xx_sim::MODE_0;

use super::light::{CHIPS, LEDS, Stage, Wall, shift, stripes};
use super::matrix::{self, ssd1306_brightness, ssd1306_checkerboard};
use crate::trace::Frame;

/// Addresses and registers are from the datasheets.
#[derive(Clone, Copy)]
pub enum Expected {
    /// One write of 16 duties to the chip at 40h, from this register on.
    Duties(u8),
    Pca9685,
    Ssd1306,
    Ssd1306Brightness,
    Lv5230bg,
    Lv5230bgBrightness,
    Lv5230bgScroll,
    /// Moving stripes on this many chips.
    Stripes(u8, Stage),
    /// Stripes that stand still, and then nothing on the wire.
    Still(Stage),
    /// One more LED of the stripes in each frame, on a dark wall.
    OneLed,
    /// The same on a wall that began with stripes.
    OneLedOfStripes(Stage),
    /// The same under a limit that dims, whose scale must move in some frames and not in most.
    Drift(Stage),
}

impl Expected {
    /// The frames are numbered from 1. The first also finishes the set-up.
    pub fn check(self, set_up: &[Vec<u8>], frames: &[Frame]) -> Result<()> {
        let levels = |frame: usize| (frame..frame + 16).map(|level| level as u8);
        match self {
            Self::Duties(register) => check_bytes(frames, |frame| {
                vec![[0x40, register].into_iter().chain(levels(frame)).collect()]
            }),
            Self::Pca9685 => check_bytes(frames, |frame| {
                let on_and_off = levels(frame).flat_map(|level| [0, 0, level << 4, level >> 4]);
                vec![[0x40, 0x06].into_iter().chain(on_and_off).collect()]
            }),
            Self::Ssd1306 => check_bytes(frames, ssd1306_checkerboard),
            Self::Ssd1306Brightness => check_bytes(frames, |frame| {
                [ssd1306_brightness(frame), ssd1306_checkerboard(frame)].concat()
            }),
            Self::Lv5230bg => matrix::check_checkerboard(frames, |_| 1.0),
            Self::Lv5230bgBrightness => matrix::check_checkerboard(frames, |frame| {
                f64::from(matrix::brightness(frame)) / 64.0
            }),
            Self::Lv5230bgScroll => matrix::check_ticker(frames),
            Self::Stripes(chips, stage) => {
                let levels = |frame| stripes(shift(frame), LEDS);
                check_wall(chips, stage, set_up, frames, levels).map(drop)
            }
            Self::Still(stage) => {
                check_wall(CHIPS, stage, set_up, frames, |_| stripes(0, LEDS))?;
                check_bytes(frames, |_| Vec::new())
            }
            Self::OneLed => {
                let levels = one_led_a_frame(vec![0; 3 * LEDS]);
                check_wall(CHIPS, Stage::Plain, set_up, frames, levels).map(drop)
            }
            Self::OneLedOfStripes(stage) => {
                let levels = one_led_a_frame(stripes(0, LEDS));
                let changed = check_wall(CHIPS, stage, set_up, frames, levels)?;
                ensure!(
                    changed[1..].iter().all(|&chips| chips == 1),
                    "{changed:?} chips changed"
                );
                Ok(())
            }
            Self::Drift(stage) => {
                let levels = one_led_a_frame(stripes(0, LEDS));
                let changed = check_wall(CHIPS, stage, set_up, frames, levels)?;
                let moves = changed[1..].iter().filter(|&&chips| chips > 1).count();
                ensure!(
                    (2..frames.len() / 2).contains(&moves),
                    "the scale moved {moves} times"
                );
                Ok(())
            }
        }
    }
}

/// The levels after each frame, where a frame gives one LED its colour in the moving stripes.
fn one_led_a_frame(mut levels: Vec<u8>) -> impl FnMut(usize) -> Vec<u8> {
    move |frame| {
        let red = 3 * (LEDS - 1 - shift(frame));
        levels[red..red + 3].copy_from_slice(&stripes(shift(frame), LEDS)[red..red + 3]);
        levels.clone()
    }
}

fn check_bytes(frames: &[Frame], expected: impl Fn(usize) -> Vec<Vec<u8>>) -> Result<()> {
    for (number, Frame { writes, .. }) in (1..).zip(frames).skip(1) {
        ensure!(
            *writes == expected(number),
            "frame {number} is {writes:02X?}"
        );
    }
    Ok(())
}

/// Returns how many chips changed their light in each frame.
fn check_wall(
    chips: u8,
    stage: Stage,
    set_up: &[Vec<u8>],
    frames: &[Frame],
    mut levels: impl FnMut(usize) -> Vec<u8>,
) -> Result<Vec<usize>> {
    let wall = Wall::new(1, chips)?;
    let mut spi = wall.buses[0].spi(5_000_000, MODE_0);
    // The stub SPI gives each transfer an address, which is not on the wire.
    let mut play = |writes: &[Vec<u8>]| -> Result<()> {
        writes.iter().try_for_each(|write| spi.write(&write[1..]))?;
        Ok(spi.flush()?)
    };
    play(set_up)?;
    let mut changed = Vec::new();
    for (number, frame) in (1..).zip(frames) {
        wall.begin_frame();
        play(&frame.writes)?;
        let verdict = wall.check(stage, &levels(number));
        verdict.with_context(|| format!("in frame {number}"))?;
        changed.push(wall.changed_chips());
    }
    Ok(changed)
}
