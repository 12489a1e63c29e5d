//! What a set of register values shows, while nothing moves or flashes.

use super::chip::{Chip, byte};
use super::one_shot::Animation;
use crate::lv5230bg::frame::memory::{Image, Memory};
use crate::lv5230bg::registers::{
    CONTROL, Duty, Level, MAX_DUTY, MatrixSize, PALETTE_FADE_CONTROL, ROW_SWITCHES, VIEW,
    columns_off, palette,
};

/// A duty is in 64ths of the time.
pub const FULL_DUTY: u16 = 64;

/// An LED that the chip drives.
#[derive(Clone, Copy)]
enum Led {
    Dot { column: u8, row: u8 },
    Plain1,
    Plain2,
}

impl Led {
    fn all() -> impl Iterator<Item = Self> {
        let dots = every_dot().map(|(column, row)| Self::Dot { column, row });
        dots.chain([Self::Plain1, Self::Plain2])
    }
}

/// The column and row of each dot of the larger size.
pub fn every_dot() -> impl Iterator<Item = (u8, u8)> {
    let size = MatrixSize::Dots7x17;
    (0..size.height()).flat_map(move |row| (0..size.width()).map(move |column| (column, row)))
}

#[derive(Clone)]
pub struct Light {
    pub image: Image,
    memory: Memory,
}

impl Light {
    /// What the staged copy shows, once the animations that play are over.
    pub fn staged(chip: &Chip) -> Self {
        Self::settled(chip, chip.cache.staged())
    }

    /// What shows just after the next flush, but with the animations that it leaves playing over.
    pub fn wanted(chip: &Chip) -> Self {
        Self::settled(chip, chip.cache.wanted())
    }

    fn settled(chip: &Chip, image: &Image) -> Self {
        let (mut image, memory) = (*image, chip.memory);
        for animation in Animation::ALL {
            if chip.is_playing(animation) && !animation.is_starting(&image) {
                for (slot, value) in animation.settled(&image) {
                    byte(slot).write(&mut image, value);
                }
            }
        }
        Self { image, memory }
    }

    /// Whether an LED is brighter in this than in both `before` and `after`.
    pub fn outshines(&self, before: &Self, after: &Self) -> bool {
        let is_synced = |light: &Self| !CONTROL.read(&light.image).ring_tone_sync_off();
        let at = |gpi_high| {
            Led::all().any(|led| {
                let brightness = self.of(led, gpi_high);
                brightness > 0
                    && brightness > after.of(led, gpi_high)
                    && brightness > before.of(led, gpi_high)
            })
        };
        at(true) || is_synced(before) != is_synced(after) && at(false)
    }

    /// The brightness of `led` in 4096ths, with the ring-tone input at the given level.
    fn of(&self, led: Led, gpi_high: bool) -> u16 {
        let (control, view) = (CONTROL.read(&self.image), VIEW.read(&self.image));
        if !control.running() || !(gpi_high || control.ring_tone_sync_off()) {
            return 0;
        }
        match led {
            Led::Dot { column, row } => self.of_dot(column, row),
            Led::Plain1 => u16::from(view.led1()) * FULL_DUTY * FULL_DUTY,
            Led::Plain2 => u16::from(view.led2()) * FULL_DUTY * FULL_DUTY,
        }
    }

    fn of_dot(&self, column: u8, row: u8) -> u16 {
        let image = &self.image;
        let (size, view) = (CONTROL.read(image).matrix_size(), VIEW.read(image));
        let hidden = view.blanked() || Animation::Fade.darkens(image);
        if hidden || column >= size.width() || row >= size.height() {
            return 0;
        }
        if is_switched_off(image, column, row) {
            return 0;
        }
        let (column, row) = mirrored(image, column, row);
        let dot = self.memory.dot(image, view.page(), column, row);
        self.duty_of(dot.level()) * max_duty(image)
    }

    /// The duty of the dots at `level`, which a palette fade may hold dark.
    pub fn duty_of(&self, level: Option<Level>) -> u16 {
        let faded = PALETTE_FADE_CONTROL.read(&self.image).level();
        if level == Some(faded) && Animation::PaletteFade.darkens(&self.image) {
            return 0;
        }
        palette_duty(&self.image, level)
    }
}

/// Where the mirrors put a dot of the matrix, which is also where they take it from.
pub fn mirrored(image: &Image, column: u8, row: u8) -> (u8, u8) {
    let (size, view) = (CONTROL.read(image).matrix_size(), VIEW.read(image));
    let mirror = |is_on, at: u8, count: u8| if is_on { count - 1 - at } else { at };
    (
        mirror(view.mirrored_horizontally(), column, size.width()),
        mirror(view.mirrored_vertically(), row, size.height()),
    )
}

/// Whether a row or column switch darkens the dot on these pins.
pub fn is_switched_off(image: &Image, column: u8, row: u8) -> bool {
    ROW_SWITCHES.read(image).rows_off() >> row & 1 != 0 || columns_off(image) >> column & 1 != 0
}

/// The duty that the palette gives `level`.
pub fn palette_duty(image: &Image, level: Option<Level>) -> u16 {
    match level.map(|level| palette(level).read(image)) {
        None | Some(Duty::MIN) => 0,
        Some(duty) => u16::from(duty.get()) + 1,
    }
}

pub fn max_duty(image: &Image) -> u16 {
    match MAX_DUTY.read(image) {
        Duty::MAX => FULL_DUTY,
        duty => duty.get().into(),
    }
}
