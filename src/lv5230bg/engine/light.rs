//! A model of the light that the chip gives in mid-flush, while nothing moves or flashes.

use super::animation::Animation;
use super::chip::Chip;
use super::slots::{PALETTE, RegisterSet, between, bit, byte};
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::frame::memory::{FIRST_FRAME_SLOT, Image, Memory};
use crate::lv5230bg::frame::page_map::{PageMap, Place};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{
    CONTROL, Duty, FADE_CONTROL, MAX_DUTY, MatrixSize, PALETTE_FADE_CONTROL, ROW_SWITCHES, VIEW,
    columns_off, palette,
};
use crate::register::{Register, RegisterValue};

/// A duty is in 64ths of the time.
pub const FULL_DUTY: u16 = 64;

/// The control registers that the model reads.
pub const MODELLED: RegisterSet = between(CONTROL, VIEW)
    | between(FADE_CONTROL, PALETTE_FADE_CONTROL)
    | bit(MAX_DUTY.address())
    | PALETTE;

/// The model has LEDO1 and LEDO2 as the first two dots of one more row.
const PLAIN_OUTPUTS: u8 = MatrixSize::Dots7x17.height();

pub struct Light<'a> {
    /// The control registers, as changed by `playback::show_fades`.
    registers: [u8; FIRST_FRAME_SLOT as usize],
    /// The copy to take the dots from.
    dots: &'a Image,
    memory: &'a Memory,
    shown_page: PageMap,
}

impl<'a> Light<'a> {
    /// The light if the chip has the wanted values of the `arrived` registers, and the staged
    /// values of the others. The fades that play are taken to be over.
    pub fn new(chip: &'a Chip, arrived: RegisterSet) -> Self {
        let (old, new) = (chip.cache.staged(), chip.cache.wanted());
        let copy_for = |slot| if arrived >> slot & 1 != 0 { new } else { old };
        let mut light = Self {
            registers: [0; FIRST_FRAME_SLOT as usize],
            dots: copy_for(FIRST_FRAME_SLOT),
            memory: &chip.memory,
            shown_page: chip.memory.page(VIEW.read(copy_for(VIEW.address())).page()),
        };
        for slot in 0..FIRST_FRAME_SLOT {
            byte(slot).write(&mut light.registers, byte(slot).read(copy_for(slot)));
        }
        if let Some(playback) = chip.playback {
            (playback.show_fades)(chip, &mut light.registers);
        }
        light
    }

    pub fn before(chip: &'a Chip) -> Self {
        Self::new(chip, 0)
    }

    pub fn after(chip: &'a Chip) -> Self {
        Self::new(chip, RegisterSet::MAX)
    }

    /// Changes one control register.
    pub fn set<V: RegisterValue>(&mut self, register: Register<Model, V>, value: V) {
        register.write(&mut self.registers, value);
        if register.address() == VIEW.address() {
            self.shown_page = self.memory.page(VIEW.read(&self.registers).page());
        }
    }

    /// Whether an LED is brighter in this than in both `before` and `after`, at either level of the
    /// ring-tone input.
    pub fn outshines(&self, before: &Self, after: &Self) -> bool {
        // A low input may darken the other two, so it is the worse case unless it darkens this one.
        let gpi_high = !CONTROL.read(&self.registers).ring_tone_sync_off();
        for row in 0..PLAIN_OUTPUTS + 1 {
            for column in 0..MatrixSize::Dots7x17.width() {
                let dot = |light: &Self| light.brightness(column, row, gpi_high);
                let brightness = dot(self);
                if brightness > 0 && brightness > dot(before) && brightness > dot(after) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether a dot has more mean current in this than in both `before` and `after`. The rows take
    /// turns, so a dot has 7/35 of the time at 5×15, and 5/35 at 7×17.
    pub fn outdraws(&self, before: &Self, after: &Self) -> bool {
        let gpi_high = !CONTROL.read(&self.registers).ring_tone_sync_off();
        let size = MatrixSize::Dots7x17;
        (0..size.height()).any(|row| {
            (0..size.width()).any(|column| {
                let current = |light: &Self| {
                    let share = match CONTROL.read(&light.registers).matrix_size() {
                        MatrixSize::Dots5x15 => 7,
                        MatrixSize::Dots7x17 => 5,
                    };
                    light.brightness(column, row, gpi_high) * share
                };
                current(self) > current(before).max(current(after))
            })
        })
    }

    /// The brightness of the dot on these pins in 4096ths, or 1 for a plain output that is lit.
    fn brightness(&self, column: u8, row: u8, gpi_high: bool) -> u16 {
        let registers = &self.registers;
        let (control, view) = (CONTROL.read(registers), VIEW.read(registers));
        if !control.running() || !(gpi_high || control.ring_tone_sync_off()) {
            return 0;
        }
        if row == PLAIN_OUTPUTS {
            let lit = u32::from(view.led1()) | u32::from(view.led2()) << 1;
            return (lit >> column & 1) as u16;
        }
        let size = control.matrix_size();
        let hidden = view.blanked() || Animation::Fade.darkens(registers);
        let outside = column >= size.width() || row >= size.height();
        if hidden || outside || is_switched_off(registers, column, row) {
            return 0;
        }
        let (column, row) = mirrored(registers, column, row);
        let Place { slot, shift } = self.shown_page.place(column, row);
        self.duty(byte(slot).read(self.dots) >> shift) * max_duty(registers)
    }

    /// The palette's duty for the dot in the low nibble of `bits`.
    pub fn duty(&self, bits: u8) -> u16 {
        palette_duty(&self.registers, self.memory.decode(bits))
    }
}

/// Where the mirrors put a dot of the matrix, which is also where they take it from.
pub fn mirrored(registers: &[u8], column: u8, row: u8) -> (u8, u8) {
    let (size, view) = (CONTROL.read(registers).matrix_size(), VIEW.read(registers));
    let flip = |is_on, count: u8| if is_on { count - 1 } else { 0 };
    (
        column.abs_diff(flip(view.mirrored_horizontally(), size.width())),
        row.abs_diff(flip(view.mirrored_vertically(), size.height())),
    )
}

/// Whether a row or column switch darkens the dot on these pins.
pub fn is_switched_off(registers: &[u8], column: u8, row: u8) -> bool {
    let rows_off = ROW_SWITCHES.read(registers).rows_off();
    rows_off >> row & 1 != 0 || columns_off(registers) >> column & 1 != 0
}

/// The duty that the palette gives `dot`.
pub fn palette_duty(registers: &[u8], dot: Dot) -> u16 {
    match dot.level().map(|level| palette(level).read(registers)) {
        None | Some(Duty::MIN) => 0,
        Some(duty) => u16::from(duty.get()) + 1,
    }
}

pub fn max_duty(registers: &[u8]) -> u16 {
    match MAX_DUTY.read(registers) {
        Duty::MAX => FULL_DUTY,
        duty => duty.get().into(),
    }
}
