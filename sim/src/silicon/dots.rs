//! The LV5230BG's picture, from frame memory to light.

use super::{Registers, Silicon};
use crate::layout::{COLUMNS, ROWS};
use crate::{Output, Reading};

/// STBY, in register 00h.
pub(super) const RUNNING: u8 = 0x80;
pub(super) const FIRST_PALETTE_ENTRY: u8 = 0x10;

/// Whether the chip is out of standby.
pub(super) fn is_running(registers: &Registers) -> bool {
    registers[0x00] & RUNNING != 0
}

/// Columns and rows.
pub(super) fn size(registers: &Registers) -> (usize, usize) {
    if registers[0x00] & 0x20 != 0 {
        (15, 5)
    } else {
        (COLUMNS, ROWS)
    }
}

/// A palette entry's duty in 64ths. Entries count from 1.
pub(super) fn palette_duty(registers: &Registers, entry: u8) -> u8 {
    match registers[0x0F + entry as usize] {
        0 => 0,
        code => code + 1,
    }
}

impl Silicon {
    pub fn matrix_size(&self) -> (usize, usize) {
        size(&self.registers)
    }

    fn bit(&self, register: usize, bit: usize) -> bool {
        (self.registers[register] >> bit) & 1 != 0
    }

    fn may_light(&self) -> bool {
        let ring_tone_sync = !self.bit(0x00, 4);
        is_running(&self.registers) && (self.gpi || !ring_tone_sync) && !self.is_upset
    }

    /// Where a place on the display is before mirroring.
    fn unmirrored(&self, x: usize, y: usize, (columns, rows): (usize, usize)) -> (usize, usize) {
        let (mut mirrors_x, mut mirrors_y) = (self.bit(0x01, 2), self.bit(0x01, 1));
        if self.part.readings.has(Reading::MirrorAxesAreSwapped) {
            (mirrors_x, mirrors_y) = (mirrors_y, mirrors_x);
        }
        (
            if mirrors_x { columns - 1 - x } else { x },
            if mirrors_y { rows - 1 - y } else { y },
        )
    }

    fn is_driven(&self, x: usize, y: usize) -> bool {
        let (columns, rows) = self.matrix_size();
        if x >= columns || y >= rows {
            return false;
        }
        let (x, y) = if self.part.readings.has(Reading::SwitchesFollowMirrors) {
            self.unmirrored(x, y, (columns, rows))
        } else {
            (x, y)
        };
        let blanked = self.bit(0x01, 7);
        let row_off = self.bit(0x07, 7) && self.bit(0x07, y);
        let column_off = self.bit(0x08, 7) && self.bit(0x0A - x / 8, x % 8);
        self.may_light() && !(blanked || row_off || column_off)
    }

    /// The palette level that frame memory and the animations put at a place on the display.
    fn level(&self, x: usize, y: usize) -> u8 {
        let (columns, rows) = self.matrix_size();
        let (dx, dy) = self.animator.scroll_offset();
        let (x, y) = self.unmirrored(x, y, (columns, rows));
        let (x, next_x) = unscrolled(x, columns, dx);
        let (y, next_y) = unscrolled(y, rows, dy);
        let scrolled_in = self.bit(0x04, 4) && next_x != next_y;
        let frame = usize::from(self.bit(0x01, 0) ^ self.animator.on_other_page() ^ scrolled_in);
        let (level, flagged) = self.stored_dot(frame, x, y);
        match flagged && self.animator.in_second_flash_phase() {
            false => level,
            true if self.bit(0x02, 6) => 7 - level,
            true => 0,
        }
    }

    /// The palette level and flash flag at a place in a frame.
    fn stored_dot(&self, frame: usize, x: usize, y: usize) -> (u8, bool) {
        let (layout, readings) = (&self.part.layout, self.part.readings);
        let is_centred = readings.has(Reading::SmallMatrixIsCentred) && self.matrix_size().1 < ROWS;
        let (x, y) = if is_centred { (x + 1, y + 1) } else { (x, y) };
        if readings.has(Reading::DotsTakeThreeBits) {
            (layout.three_bit_dot(&self.registers, frame, x, y), false)
        } else {
            layout.dot(&self.registers, frame, x, y)
        }
    }

    /// A dot's palette level and brightness; both are 0 if it is dark for any reason.
    pub fn dot(&self, x: usize, y: usize) -> (u8, f64) {
        let level = if self.is_driven(x, y) {
            self.level(x, y)
        } else {
            0
        };
        if level == 0 {
            return (0, 0.0);
        }
        let duty = palette_duty(&self.registers, level);
        let maximum = match self.registers[0x0D] {
            63 => 64,
            code => code,
        };
        let share = if self.part.readings.has(Reading::MaxDutyClips) {
            f64::from(duty.min(maximum)) / 64.0
        } else {
            f64::from(duty) * f64::from(maximum) / 4096.0
        };
        let brightness = share * self.animator.dimming(&self.part, level);
        (if brightness > 0.0 { level } else { 0 }, brightness)
    }

    pub(super) fn matrix_outputs(&self) -> Vec<Output> {
        let current = 607.5e6 / f64::from(self.part.ohms[0]);
        let (_, rows) = self.matrix_size();
        let dot = |at| Output::new(self.dot(at % COLUMNS, at / COLUMNS).1, current, rows);
        let plain = [4, 5].map(|bit| {
            let on = self.may_light() && self.bit(0x01, bit);
            Output::new(on.into(), self.part.open_drain_ua.into(), 1)
        });
        (0..COLUMNS * ROWS).map(dot).chain(plain).collect()
    }
}

/// Follows one axis back through the scroll: the place in a frame, and whether that is an odd
/// number of pages away.
fn unscrolled(place: usize, length: usize, offset: i64) -> (usize, bool) {
    let place = (place as i64 + offset).rem_euclid(2 * length as i64) as usize;
    (place % length, place >= length)
}
