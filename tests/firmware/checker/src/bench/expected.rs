//! What each program must send, so that no work that is timed can have been left out.

use anyhow::{Context, Result, ensure};
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiBus;
use lv52xx_sim::{MODE_0, Model, Part, Protocol, Sim};

use super::light::{CHIPS, LEDS, Stage, attach_wall, shift, stripes};
use crate::trace::Frame;

const COLUMNS: usize = 17;
const ROWS: usize = 7;

/// Addresses and registers are from the datasheets.
#[derive(Clone, Copy)]
pub enum Expected {
    /// One write of 16 duties to the chip at 40h, from this register on.
    Duties(u8),
    Pca9685,
    Ssd1306,
    Lv5230bg,
    /// Stripes on this many chips.
    Wall(u8, Stage),
    /// One LED of the stripes, with the others as they were.
    OneLed,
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
            Self::Ssd1306 => check_bytes(frames, ssd1306_writes),
            Self::Lv5230bg => check_matrix(frames),
            Self::Wall(chips, stage) => {
                check_wall(chips, stage, set_up, frames, |frame| stripes(shift(frame)))
            }
            Self::OneLed => {
                let mut levels = vec![0; 3 * LEDS];
                check_wall(CHIPS, Stage::Plain, set_up, frames, |frame| {
                    let red = 3 * (LEDS - 1 - shift(frame));
                    levels[red..red + 3].copy_from_slice(&stripes(shift(frame))[red..red + 3]);
                    levels.clone()
                })
            }
        }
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

fn is_lit(frame: usize, column: usize, row: usize) -> bool {
    (frame + column + row) % 2 == 1
}

/// The columns, the page, and a byte for each column. The crate sends at most 16 in a write.
fn ssd1306_writes(frame: usize) -> Vec<Vec<u8>> {
    let byte = |column| (0..ROWS).map(move |row| u8::from(is_lit(frame, column, row)) << row);
    let bytes: Vec<u8> = (0..COLUMNS).map(|column| byte(column).sum()).collect();
    let mut writes = vec![vec![0x3C, 0x00, 0x21, 32, 48], vec![0x3C, 0x00, 0x22, 0, 0]];
    writes.extend(bytes.chunks(16).map(|data| [&[0x3C, 0x40], data].concat()));
    writes
}

fn check_matrix(frames: &[Frame]) -> Result<()> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::I2c);
    let chip = wires.attach(Part::new(Model::Lv5230bg, 0))?;
    let mut i2c = wires.i2c(400_000);
    for (number, frame) in (1..).zip(frames) {
        for write in &frame.writes {
            i2c.write(write[0], &write[1..])?;
        }
        let wanted = (0..ROWS * COLUMNS).map(|dot| is_lit(number, dot % COLUMNS, dot / COLUMNS));
        let shown = chip.duties().into_iter().map(|duty| duty > 0);
        ensure!(
            shown.take(ROWS * COLUMNS).eq(wanted),
            "frame {number} shows the wrong dots"
        );
    }
    ensure!(sim.problems().is_empty(), "{:?}", sim.problems());
    Ok(())
}

fn check_wall(
    chips: u8,
    stage: Stage,
    set_up: &[Vec<u8>],
    frames: &[Frame],
    mut levels: impl FnMut(usize) -> Vec<u8>,
) -> Result<()> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    let chips = attach_wall(&wires, chips)?;
    let mut spi = wires.spi(5_000_000, MODE_0);
    // The stub SPI gives each transfer an address, which is not on the wire.
    let mut play = |writes: &[Vec<u8>]| -> Result<()> {
        writes.iter().try_for_each(|write| spi.write(&write[1..]))?;
        Ok(spi.flush()?)
    };
    play(set_up)?;
    for (number, frame) in (1..).zip(frames) {
        play(&frame.writes)?;
        let verdict = stage.check(&chips, &levels(number));
        verdict.with_context(|| format!("in frame {number}"))?;
    }
    ensure!(sim.problems().is_empty(), "{:?}", sim.problems());
    Ok(())
}
