//! What a driver says that the registers hold, and which values may be written on the way there.

use std::collections::BTreeMap;

use lv52xx::Rotation;
use lv52xx::lv5230bg::registers::*;
use lv52xx::lv5230bg::{Level, Lv5230bg, MatrixSize};

use crate::bench::frame_memory;

/// A value for each address that is a register, without its one-shot bits.
pub type Registers = BTreeMap<u8, u8>;

/// `value` without the start bits and the interrupt clears.
pub fn lasting(register: u8, value: u8) -> u8 {
    match register {
        0x00 => value & !0x07,
        0x05 => value & !0x80,
        0x06 | 0x0B => value & !0x40,
        _ => value,
    }
}

pub fn registers(display: &Lv5230bg) -> Registers {
    macro_rules! read {
        ($($register:expr),+) => { [$(($register.address(), display.register($register).into())),+] };
    }
    let settings = read!(
        CONTROL,
        VIEW,
        FLASHING,
        AUTO_PAGE,
        SCROLL_CONTROL,
        SCROLL_COUNT,
        FADE_CONTROL,
        ROW_SWITCHES,
        COLUMN_SWITCHES,
        COLUMNS_9_TO_16_OFF,
        COLUMNS_1_TO_8_OFF,
        PALETTE_FADE_CONTROL,
        PALETTE_FADE_RATE,
        MAX_DUTY
    );
    let duties = Level::ALL.map(|level| read!(palette(level)));

    let mut whole = display.clone();
    whole.set_matrix_size(MatrixSize::Dots7x17).unwrap();
    whole.set_rotation(Rotation::Deg0);
    let dots = (0..=u8::MAX).zip(frame_memory(&mut whole));
    let dots = dots.filter_map(|(address, byte)| Some((address, byte?)));

    let all = settings.into_iter().chain(duties.into_iter().flatten());
    all.chain(dots)
        .map(|(register, value)| (register, lasting(register, value)))
        .collect()
}

/// The values that were wanted at some call since the last flush that succeeded.
pub struct Wanted([Vec<u8>; 256]);

impl Default for Wanted {
    fn default() -> Self {
        Self([const { Vec::new() }; 256])
    }
}

impl Wanted {
    pub fn add(&mut self, registers: impl IntoIterator<Item = (u8, u8)>) {
        for (register, value) in registers {
            self.0[usize::from(register)].push(value);
        }
    }

    pub fn has(&self, register: u8, value: u8) -> bool {
        self.0[usize::from(register)].contains(&value)
    }

    /// Whether `value` was wanted, or is one that a flush may write on the way to one that was.
    pub fn allows(&self, register: u8, value: u8) -> bool {
        let wanted = &self.0[usize::from(register)];
        let has_bits = |bits: u8| wanted.iter().any(|it| (it ^ value) & bits == 0);
        wanted.contains(&value)
            || match register {
                // Standby, the size and ring-tone sync can each change alone.
                0x00 => [0x80, 0x20, 0x10, 0x4F].into_iter().all(has_bits),
                // The display can be blanked between a new mirror or page and a new size.
                0x01 => value & 0x80 != 0 && has_bits(0x7F),
                // A scroll is switched off to rewind it.
                0x04 | 0x05 => value == 0,
                // A fade is settled as a fade in, or switched off.
                0x06 => value & 0x20 == 0 && has_bits(if value < 0x80 { 0x5F } else { 0xDF }),
                0x0B => value & 0x08 == 0 && has_bits(if value < 0x80 { 0x77 } else { 0xF7 }),
                // Each line is off if it is off in any of several values.
                0x07..=0x0A => {
                    let parts = wanted.iter().filter(|&it| it & !value == 0);
                    parts.copied().reduce(|all, it| all | it) == Some(value)
                }
                // Each of two dots has its old or its new level.
                0x17.. => has_bits(0x0F) && has_bits(0xF0),
                _ => false,
            }
    }
}

#[test]
fn values_on_the_way_are_allowed_and_others_are_not() {
    for (register, [old, new], on_the_way, wrong) in [
        (0x00, [0x90, 0xA0], &[0x80, 0xB0][..], &[0x10, 0x98][..]),
        (0x01, [0x00, 0x03], &[0x80, 0x83], &[0x01, 0x82]),
        (0x04, [0x80, 0xA0], &[0x00], &[0x20]),
        (0x06, [0xA3, 0xA3], &[0x83, 0x03], &[0x23, 0x84]),
        (0x07, [0x81, 0x82], &[0x83], &[0x80, 0x87, 0x00]),
        (0x0D, [0x10, 0x21], &[], &[0x00, 0x31, 0x11]),
        (0x20, [0x07, 0x70], &[0x00, 0x77], &[0x01, 0x17]),
    ] {
        let mut wanted = Wanted::default();
        wanted.add([(register, old), (register, new)]);
        let allows = |&value: &u8| wanted.allows(register, value);
        assert!(
            [old, new].iter().chain(on_the_way).all(allows),
            "{register}"
        );
        assert!(
            !wrong.iter().any(allows) && !wanted.allows(0x0E, 0),
            "{register}"
        );
    }
}
