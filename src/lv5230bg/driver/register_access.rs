//! Any control register, by its type.

use super::Lv5230bg;
use crate::error::RangeError;
use crate::lv5230bg::engine::Animation;
use crate::lv5230bg::engine::slots::{between, bit};
use crate::lv5230bg::model::Model;
use crate::lv5230bg::registers::{
    CONTROL, Direction, FADE_CONTROL, MatrixSize, SCROLL_CONTROL, SCROLL_COUNT, VIEW,
};
use crate::register::{Register, RegisterValue};

/// # Registers
impl<B> Lv5230bg<B> {
    /// Sets any register in [`registers`](crate::lv5230bg::registers).
    ///
    /// A start bit or an interrupt clear acts as it does through the named calls: it goes out in
    /// the next flush, and is not kept. A start bit whose animation is not enabled by then is dropped.
    /// Directions are the chip's own, whatever the [rotation](Self::set_rotation).
    ///
    /// # Errors
    ///
    /// If the scroll count would be beyond the limit for the matrix size and the direction.
    pub fn set_register<V: RegisterValue>(
        &mut self,
        register: Register<Model, V>,
        value: V,
    ) -> Result<(), RangeError> {
        self.check_scroll_count_with(register, value)?;
        let changed = bit(register.address());
        if changed & between(CONTROL, VIEW) != 0 {
            self.link_reshape_rules();
        }
        if changed & (between(SCROLL_CONTROL, FADE_CONTROL) | Animation::PaletteFade.registers())
            != 0
        {
            self.link_playback();
        }
        self.set(register, value);
        self.note_scroll_stop();
        Ok(())
    }

    /// What a register was set to. This reads the driver's copy, in which a start bit or an
    /// interrupt clear is 1 until it has been sent.
    pub fn register<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        self.chip.wanted(register)
    }

    /// Checks that the scroll count is within its limit if `register` takes `value`.
    pub(super) fn check_scroll_count_with<V: RegisterValue>(
        &self,
        register: Register<Model, V>,
        value: V,
    ) -> Result<(), RangeError> {
        // The registers up to the scroll count.
        let mut trial = [0; SCROLL_COUNT.address() as usize + 1];
        for (byte, &wanted) in trial.iter_mut().zip(self.chip.cache.wanted()) {
            *byte = wanted;
        }
        register.write(&mut trial, value);
        let (size, scroll) = (
            CONTROL.read(&trial).matrix_size(),
            SCROLL_CONTROL.read(&trial),
        );
        match SCROLL_COUNT.read(&trial).dots() {
            0 => Ok(()),
            dots => check_scroll_count(dots, size, scroll.direction()),
        }
    }
}

pub(super) fn check_scroll_count(
    dots: u8,
    size: MatrixSize,
    direction: Direction,
) -> Result<(), RangeError> {
    let most = 2 * size.extent(direction);
    if (1..=most).contains(&dots) {
        return Ok(());
    }
    let quantity = "the scroll count for this matrix size and direction";
    Err(RangeError::new(quantity, dots.into(), 1, most.into()))
}
