//! Which layouts are taken, and where their dots go.

use std::collections::BTreeSet;
use std::convert::Infallible;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::*;

use crate::bench::*;

/// Takes any layout, which the simulator does not, and keeps each write.
#[derive(Default)]
pub struct Recorder(pub Vec<Vec<u8>>);

impl ErrorType for Recorder {
    type Error = Infallible;
}

impl I2c for Recorder {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), Infallible> {
        let [Operation::Write(bytes)] = operations else {
            panic!("a burst must be one write: {operations:?}");
        };
        self.0.push(bytes.to_vec());
        Ok(())
    }
}

pub fn record(display: &mut Lv5230bg) -> Vec<Vec<u8>> {
    let mut recorder = Recorder::default();
    display.flush_on(&mut I2cBus::new(&mut recorder)).unwrap();
    recorder.0
}

pub fn apply(writes: &[Vec<u8>], memory: &mut [Option<u8>; 256]) {
    for write in writes.iter().filter(|write| write.len() > 1) {
        for (address, &byte) in (usize::from(write[0])..).zip(&write[1..]) {
            memory[address] = (address >= 0x17).then_some(byte);
        }
    }
}

fn random_parameters(rng: &mut fastrand::Rng) -> ([u8; 2], Lines, u8) {
    let (lines, stride) = if rng.bool() {
        (Lines::Rows, rng.u8(15..80))
    } else {
        (Lines::Columns, rng.u8(5..32))
    };
    let first = rng.u8(0x10..0xD0);
    let second = if rng.bool() {
        rng.u8(..)
    } else {
        first.wrapping_add_signed(rng.i8(-40..40))
    };
    ([first, second], lines, stride)
}

#[test]
fn a_layout_is_taken_if_each_dot_has_a_free_nibble_of_its_own() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let (bases, lines, stride) = random_parameters(&mut rng);
        let [one, two] = bases.map(|base| {
            let offsets =
                every_dot().map(|(x, y)| if lines == Lines::Rows { (y, x) } else { (x, y) });
            offsets
                .map(|(line, along)| 2 * i32::from(base) + line * i32::from(stride) + along)
                .filter(|nibble| (2 * 0x17..512).contains(nibble))
                .collect::<BTreeSet<_>>()
        });
        let share_a_byte = one
            .iter()
            .any(|nibble| two.contains(nibble) || two.contains(&(nibble ^ 1)));
        assert_eq!(
            FrameLayout::new(bases, lines, stride).is_ok(),
            one.len() + two.len() == 2 * 119 && !share_a_byte,
            "{bases:?} {lines:?} {stride}"
        );
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let refusal = |bases, stride| {
        FrameLayout::new(bases, Lines::Rows, stride)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        refusal([0x20, 0x80], 9),
        "a stride of 9 makes lines overlap: it must be at least 17 nibbles"
    );
    assert_eq!(refusal([0x20, 0x5E], 18), "frames 1 and 2 overlap");
    assert_eq!(
        refusal([0x80, 0x16], 18),
        "frame 2 overlaps the control registers: its base must be at least 0x17"
    );
    assert_eq!(refusal([0xC2, 0x20], 18), "frame 1 runs past address 0xff");
    // Frame 2's first row ends in the byte in which frame 1's second begins.
    assert_eq!(refusal([0x27, 0x37], 49), "frames 1 and 2 overlap");
    assert!(FrameLayout::new([0xC1, 0x17], Lines::Rows, 18).is_ok());
    assert!(FrameLayout::new([0xFF, 0xFF], Lines::Columns, 0xFF).is_err());
    assert_eq!(
        FrameLayout::new([0x20, 0x5F], Lines::Rows, 18),
        Ok(FrameLayout::PRESUMED)
    );
}

#[test]
fn nibble_order_and_bit_positions_move_a_dot_within_its_byte() {
    for (first_nibble, dot_bits, byte) in [
        (Nibble::Low, DotBits::LevelLow, 0b0000_1011),
        (Nibble::High, DotBits::LevelLow, 0b1011_0000),
        (Nibble::Low, DotBits::LevelHigh, 0b0000_0111),
        (Nibble::High, DotBits::LevelHigh, 0b0111_0000),
    ] {
        let layout = FrameLayout::PRESUMED
            .with_first_nibble(first_nibble)
            .with_dot_bits(dot_bits);
        let mut display = Lv5230bg::detached(layout);
        record(&mut display);
        display.set_dot(0, 0, Dot::new(Level::L3).flashing());
        assert_eq!(record(&mut display), [[0x20, byte]]);
    }
}

#[test]
fn any_layout_is_written_where_it_says_and_nowhere_else() {
    let mut rng = fastrand::Rng::with_seed(2);
    let random = std::iter::repeat_with(|| random_parameters(&mut rng))
        .filter_map(|(bases, lines, stride)| FrameLayout::new(bases, lines, stride).ok());
    let all: Vec<_> = layouts().into_iter().chain(random.take(300)).collect();
    for layout in all {
        let mut display = Lv5230bg::detached(layout);
        let mut memory = [None; 256];
        for flip in [false, true, true] {
            for (x, y) in every_dot() {
                display.set_dot(x, y, random_dot(&mut rng));
            }
            let drawn: Vec<_> = every_dot().map(|(x, y)| display.dot(x, y)).collect();
            if flip {
                display.present();
            }
            apply(&record(&mut display), &mut memory);
            assert_eq!(memory, frame_memory(&mut display), "{layout:?}");
            assert!(every_dot().map(|(x, y)| display.dot(x, y)).eq(drawn));
        }
    }
}

#[test]
fn each_layout_shows_on_a_chip_that_has_it() {
    let mut rng = fastrand::Rng::with_seed(3);
    for layout in layouts() {
        let bench = MatrixBench::new(part_with(layout));
        let mut display = Lv5230bg::new(bench.bus(), layout);
        for page in PAGES {
            display.set_page(page);
            let dots: Vec<_> = every_dot()
                .map(|(x, y)| (x, y, random_dot(&mut rng)))
                .collect();
            for &(x, y, dot) in &dots {
                display.set_dot(x, y, dot);
            }
            let lit = |flashing_too: bool| {
                let shown = dots
                    .iter()
                    .filter(move |(.., dot)| flashing_too || !dot.is_flashing());
                shown
                    .map(|&(x, y, dot)| (x, y, level_of(dot)))
                    .filter(|&(.., level)| level != 0)
            };
            display.set_flashing(Some(STEP));
            display.flush().unwrap();
            assert!(lit(true).eq(bench.lit()), "{layout:?}");
            bench.wait(50);
            assert!(lit(false).eq(bench.lit()), "{layout:?}");
            bench.wait(50);
        }
    }
}
