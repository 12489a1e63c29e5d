//! Flushes against the fewest clocks that a search can find.

use std::num::NonZeroU8;

use lv52xx::bus::{Capped, I2cBus};
use lv52xx::lv5230bg::*;

use crate::bench::*;
use crate::layouts::{Recorder, apply, record};

/// A start, the chip's address, the register's, the data and a stop.
fn clocks(registers: usize) -> usize {
    1 + 9 * (2 + registers) + 1
}

/// Tries every way of covering the changed bytes with bursts that touch only dots.
fn fewest_clocks(old: &[Option<u8>; 256], new: &[Option<u8>; 256], longest: usize) -> usize {
    let mut fewest = [0; 257];
    for start in (0..256).rev() {
        fewest[start] = fewest[start + 1];
        if old[start] != new[start] {
            let lasts = (start..256)
                .take(longest)
                .take_while(|&last| new[last].is_some());
            fewest[start] = lasts
                .map(|last| clocks(last + 1 - start) + fewest[last + 1])
                .min()
                .unwrap();
        }
    }
    fewest[0]
}

#[test]
fn dots_take_the_fewest_clocks() {
    let mut rng = fastrand::Rng::with_seed(4);
    for layout in layouts() {
        let mut display = Lv5230bg::detached(layout);
        let mut memory = [None; 256];
        apply(&record(&mut display), &mut memory);
        for _ in 0..60 {
            for _ in 0..1 << rng.u8(..10) {
                let page = PAGES[rng.usize(..2)];
                display
                    .canvas(page)
                    .set_dot(rng.i32(0..17), rng.i32(0..7), random_dot(&mut rng));
            }
            let longest = if rng.bool() { 255 } else { rng.u8(1..20) };
            let mut recorder = Recorder::default();
            let mut bus = Capped::new(I2cBus::new(&mut recorder), NonZeroU8::new(longest).unwrap());
            display.flush_on(&mut bus).unwrap();

            let wanted = frame_memory(&mut display);
            let spent: usize = recorder.0.iter().map(|write| clocks(write.len() - 1)).sum();
            assert_eq!(
                spent,
                fewest_clocks(&memory, &wanted, longest.into()),
                "{layout:?}"
            );
            apply(&recorder.0, &mut memory);
            assert_eq!(memory, wanted);
        }
    }
}

#[test]
fn two_adjacent_frames_by_column_are_one_burst() {
    let layout = FrameLayout::new([0x78, 0xBC], Lines::Columns, 8).unwrap();
    let writes = record(&mut Lv5230bg::detached(layout));
    assert_eq!(writes[1], [&[0x78][..], &[0; 136]].concat());
}
