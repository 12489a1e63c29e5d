//! A driver wired to a simulated chip, and the layouts to try it with.

use std::ops::Deref;
use std::time::Duration;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{
    Dot, DotBits, FadeRate, FrameLayout, Interval, Level, Lines, Lv5230bg, Nibble, Page,
};
use lv52xx_sim::{Chip, I2c, Layout, Matrix, Model, Part, Protocol, Style};

use crate::common::Bench;

pub type Display = Lv5230bg<I2cBus<I2c>>;

pub const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
pub const PAGES: [Page; 2] = [Page::One, Page::Two];
pub const STEP: Interval = Interval::MIN;
pub const FAST: FadeRate = FadeRate::MIN;

/// A [`Bench`] whose one chip is an LV5230BG.
pub struct MatrixBench {
    bench: Bench,
    pub chip: Chip,
    pub matrix: Matrix,
}

pub fn part() -> Part {
    Part::new(Model::Lv5230bg, 0)
}

/// A chip that keeps its start bits, and one that clears them.
pub fn both_kinds_of_start_bit() -> [Part; 2] {
    [part(), part().self_clearing_go()]
}

impl MatrixBench {
    pub fn new(part: Part) -> Self {
        let bench = Bench::new(Protocol::I2c, [part]);
        Self {
            chip: bench.chips[0].clone(),
            matrix: bench.chips[0].matrix().unwrap(),
            bench,
        }
    }

    pub fn bus(&self) -> I2cBus<I2c> {
        I2cBus::new(self.wires.i2c(400_000))
    }

    pub fn driver(&self) -> Display {
        Lv5230bg::new(self.bus(), FrameLayout::PRESUMED)
    }

    pub fn wait(&self, millis: u64) {
        self.sim.advance(Duration::from_millis(millis));
    }

    pub fn picture(&self) -> String {
        self.chip.draw(Style::Plain)
    }

    /// Each lit dot's column, row and level.
    pub fn lit(&self) -> Vec<(i32, i32, u8)> {
        let rows = self.matrix.levels().into_iter().zip(0..);
        let dots = rows.flat_map(|(row, y)| (0..).zip(row).map(move |(x, level)| (x, y, level)));
        dots.filter(|&(_, _, level)| level != 0).collect()
    }

    /// The frames since the logs were cleared, from the register byte on.
    pub fn sent(&self) -> Vec<Vec<u8>> {
        let frames = self.wires.frames().into_iter();
        frames
            .map(|frame| frame.bytes.into_iter().skip(1).collect())
            .collect()
    }
}

impl Deref for MatrixBench {
    type Target = Bench;

    fn deref(&self) -> &Bench {
        &self.bench
    }
}

/// A chip that shows a full dot at (2, 1), with its logs cleared.
pub fn one_dot(part: Part) -> (MatrixBench, Display) {
    let bench = MatrixBench::new(part);
    let mut display = bench.driver();
    display.set_dot(2, 1, Dot::FULL);
    display.flush().unwrap();
    bench.sim.clear_logs();
    (bench, display)
}

pub fn every_dot() -> impl Iterator<Item = (i32, i32)> {
    (0..7).flat_map(|y| (0..17).map(move |x| (x, y)))
}

pub fn random_dot(rng: &mut fastrand::Rng) -> Dot {
    let dot = Level::ALL
        .get(rng.usize(..8))
        .map_or(Dot::OFF, |&level| level.into());
    if rng.bool() { dot.flashing() } else { dot }
}

pub fn level_of(dot: Dot) -> u8 {
    dot.level().map_or(0, |level| level as u8)
}

/// Padded, packed, wide and odd strides, by row and by column, with every nibble order, and with
/// one frame in the gaps of the other.
pub fn layouts() -> [FrameLayout; 8] {
    let new = |bases, lines, stride| FrameLayout::new(bases, lines, stride).unwrap();
    [
        FrameLayout::PRESUMED,
        new([0x80, 0x40], Lines::Rows, 17).with_first_nibble(Nibble::High),
        new([0x20, 0x90], Lines::Rows, 32).with_dot_bits(DotBits::LevelHigh),
        new([0x30, 0xA0], Lines::Rows, 21),
        new([0x17, 0x5B], Lines::Columns, 8),
        new([0x88, 0xC4], Lines::Columns, 7)
            .with_first_nibble(Nibble::High)
            .with_dot_bits(DotBits::LevelHigh),
        new([0x70, 0x20], Lines::Columns, 9).with_first_nibble(Nibble::High),
        new([0x20, 0x29], Lines::Rows, 36),
    ]
}

/// A simulated chip that has `layout`.
pub fn part_with(layout: FrameLayout) -> Part {
    let mut own = Layout::PRESUMED.bases(layout.base(Page::One), layout.base(Page::Two));
    own = match layout.lines() {
        Lines::Rows => own.row_major(layout.stride()),
        Lines::Columns => own.column_major(layout.stride()),
    };
    if layout.first_nibble() == Nibble::High {
        own = own.high_nibble_first();
    }
    if layout.dot_bits() == DotBits::LevelHigh {
        own = own.flag_in_bit_0();
    }
    part().layout(own)
}

/// The byte at each address that holds a dot, worked out the plain way.
pub fn frame_memory<B>(display: &mut Lv5230bg<B>) -> [Option<u8>; 256] {
    let layout = display.layout();
    let mut memory = [None; 256];
    for page in PAGES {
        for (x, y) in every_dot() {
            let dot = display.canvas(page).dot(x, y).unwrap();
            let (level, flag) = (level_of(dot), u8::from(dot.is_flashing()));
            let bits = match layout.dot_bits() {
                DotBits::LevelLow => level + 8 * flag,
                _ => 2 * level + flag,
            };
            let (line, along) = if layout.lines() == Lines::Rows {
                (y, x)
            } else {
                (x, y)
            };
            let nibble = (line * i32::from(layout.stride()) + along) as usize;
            let high = (nibble % 2 == 0) == (layout.first_nibble() == Nibble::High);
            let byte = memory[usize::from(layout.base(page)) + nibble / 2].get_or_insert(0);
            *byte |= if high { bits << 4 } else { bits };
        }
    }
    memory
}
