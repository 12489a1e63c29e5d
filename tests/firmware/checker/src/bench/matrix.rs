//! The pictures that the display programs must show.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use embedded_hal::i2c::I2c;
use lv52xx_sim::{Matrix, Model, Part, Protocol, Sim};

use super::light::shift;
use crate::trace::Frame;

const COLUMNS: usize = 17;
const ROWS: usize = 7;
const SCROLL_STEP: Duration = Duration::from_millis(50);

/// The first three pages of the ticker, in the font's own dots.
const TEXT: [&str; ROWS] = [
    "#..#.......##...##.................................",
    "#..#........#....#.................................",
    "####..##....#....#...##............#..#..##..###...",
    "#..#.#.##...#....#..#..#...........#..#.#..#.#..#..",
    "#..#.##.....#....#..#..#...##......####.#..#.#.....",
    "#..#..##...###..###..##....#.......####..##..#.....",
    "..........................#........................",
];

/// The brightness in a frame, from 0 to 63.
pub fn brightness(frame: usize) -> u8 {
    (shift(frame) % 64) as u8
}

fn is_checked(frame: usize, column: usize, row: usize) -> bool {
    (frame + column + row) % 2 == 1
}

/// The columns, the page, and a byte for each column. The crate sends at most 16 in a write.
pub fn ssd1306_checkerboard(frame: usize) -> Vec<Vec<u8>> {
    let byte = |column| (0..ROWS).map(move |row| u8::from(is_checked(frame, column, row)) << row);
    let bytes: Vec<u8> = (0..COLUMNS).map(|column| byte(column).sum()).collect();
    let mut writes = vec![vec![0x3C, 0x00, 0x21, 32, 48], vec![0x3C, 0x00, 0x22, 0, 0]];
    writes.extend(bytes.chunks(16).map(|data| [&[0x3C, 0x40], data].concat()));
    writes
}

/// The precharge period and the contrast.
pub fn ssd1306_brightness(frame: usize) -> Vec<Vec<u8>> {
    let commands = [[0xD9, 0x21], [0x81, brightness(frame)]];
    Vec::from(commands.map(|command| [[0x3C, 0x00], command].concat()))
}

/// `light` gives the share of the time for which a frame's lit dots are on.
pub fn check_checkerboard(frames: &[Frame], light: impl Fn(usize) -> f64) -> Result<()> {
    play(frames, |frame, _, matrix| {
        shows(matrix, light(frame), |x, y| is_checked(frame, x, y))
    })
}

/// Each odd frame scrolls a page of text in, dot by dot. Each even frame leaves it standing.
pub fn check_ticker(frames: &[Frame]) -> Result<()> {
    play(frames, |frame, sim, matrix| {
        sim.advance(SCROLL_STEP / 2);
        for step in 0..=COLUMNS + 1 {
            let scrolled = (frame / 2 * COLUMNS) + frame % 2 * step.min(COLUMNS);
            let is_lit = |x: usize, y: usize| {
                let column = (scrolled + x).checked_sub(COLUMNS);
                column.is_some_and(|column| TEXT[y].as_bytes()[column] == b'#')
            };
            shows(matrix, 1.0, is_lit).with_context(|| format!("after {step} steps"))?;
            sim.advance(SCROLL_STEP);
        }
        Ok(())
    })
}

/// Plays the frames into a simulated LV5230BG, and has each judged by its number.
fn play(frames: &[Frame], judge: impl Fn(usize, &Sim, &Matrix) -> Result<()>) -> Result<()> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::I2c);
    let chip = wires.attach(Part::new(Model::Lv5230bg, 0))?;
    let matrix = chip.matrix().context("the chip has no matrix")?;
    let mut i2c = wires.i2c(400_000);
    for (number, frame) in (1..).zip(frames) {
        for write in &frame.writes {
            i2c.write(write[0], &write[1..])?;
        }
        judge(number, &sim, &matrix).with_context(|| format!("in frame {number}"))?;
    }
    ensure!(sim.problems().is_empty(), "{:?}", sim.problems());
    Ok(())
}

fn shows(matrix: &Matrix, light: f64, is_lit: impl Fn(usize, usize) -> bool) -> Result<()> {
    for (x, y) in (0..ROWS).flat_map(|y| (0..COLUMNS).map(move |x| (x, y))) {
        let shown = matrix.dot(x, y).brightness;
        let wanted = if is_lit(x, y) { light } else { 0.0 };
        ensure!(
            (shown - wanted).abs() < 1e-6,
            "dot ({x}, {y}) has a brightness of {shown}, not {wanted}"
        );
    }
    Ok(())
}
