//! The driver's settings: how the picture is shown.

use super::Lv5230bg;
use crate::RangeError;
use crate::lv5230bg::registers::{
    self, COLUMN_SWITCHES, COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF, CONTROL, ColumnSwitches,
    FLASHING, MAX_DUTY, ROW_SWITCHES, RowSwitches, VIEW,
};
use crate::lv5230bg::registers::{Duty, FlashMode, Interval, Level, MatrixSize};

impl<B> Lv5230bg<B> {
    /// Puts the chip in standby, where it is dark and draws next to no current, or wakes it.
    #[doc(alias = "STBY")]
    pub fn set_standby(&mut self, standby: bool) {
        self.chip
            .modify(CONTROL, |control| control.with_running(!standby));
    }

    /// Whether standby was set.
    pub fn is_standby(&self) -> bool {
        !self.chip.wanted(CONTROL).running()
    }

    /// Sets how many dots the chip drives. Dots outside 5×15 are kept for a return to 7×17.
    ///
    /// # Errors
    ///
    /// If the scroll that was last started is too long for `size`. [Stop](Self::stop_scroll) it
    /// first.
    #[doc(alias = "MXMODE")]
    pub fn set_matrix_size(&mut self, size: MatrixSize) -> Result<(), RangeError> {
        self.set_register(CONTROL, self.chip.wanted(CONTROL).with_matrix_size(size))
    }

    /// The size that was set.
    pub fn matrix_size(&self) -> MatrixSize {
        self.chip.wanted(CONTROL).matrix_size()
    }

    /// Has the LEDs light only while the GPI pin is high, or ends that.
    #[doc(alias("MSWEN", "GPI"))]
    pub fn set_ring_tone_sync(&mut self, sync: bool) {
        self.chip
            .modify(CONTROL, |control| control.with_ring_tone_sync_off(!sync));
    }

    /// Whether ring-tone sync was set.
    pub fn is_ring_tone_sync(&self) -> bool {
        !self.chip.wanted(CONTROL).ring_tone_sync_off()
    }

    /// Darkens the matrix, or shows it again. The picture is kept.
    #[doc(alias = "LEDOFF")]
    pub fn set_blanked(&mut self, blanked: bool) {
        self.chip.modify(VIEW, |view| view.with_blanked(blanked));
    }

    /// Whether blanking was set.
    pub fn is_blanked(&self) -> bool {
        self.chip.wanted(VIEW).blanked()
    }

    /// Has the chip swap left and right. Drawing is not affected.
    #[doc(alias = "ROTHEN")]
    pub fn set_mirrored_horizontally(&mut self, mirrored: bool) {
        self.chip
            .modify(VIEW, |view| view.with_mirrored_horizontally(mirrored));
    }

    /// Whether left and right were set to be swapped.
    pub fn is_mirrored_horizontally(&self) -> bool {
        self.chip.wanted(VIEW).mirrored_horizontally()
    }

    /// Has the chip swap top and bottom. Drawing is not affected.
    #[doc(alias = "ROTVEN")]
    pub fn set_mirrored_vertically(&mut self, mirrored: bool) {
        self.chip
            .modify(VIEW, |view| view.with_mirrored_vertically(mirrored));
    }

    /// Whether top and bottom were set to be swapped.
    pub fn is_mirrored_vertically(&self) -> bool {
        self.chip.wanted(VIEW).mirrored_vertically()
    }

    /// Switches the open-drain output LEDO1.
    #[doc(alias = "LEDO1")]
    pub fn set_led1_on(&mut self, on: bool) {
        self.chip.modify(VIEW, |view| view.with_led1(on));
    }

    /// Whether LEDO1 was switched on.
    pub fn is_led1_on(&self) -> bool {
        self.chip.wanted(VIEW).led1()
    }

    /// Switches the open-drain output LEDO2.
    #[doc(alias = "LEDO2")]
    pub fn set_led2_on(&mut self, on: bool) {
        self.chip.modify(VIEW, |view| view.with_led2(on));
    }

    /// Whether LEDO2 was switched on.
    pub fn is_led2_on(&self) -> bool {
        self.chip.wanted(VIEW).led2()
    }

    /// Sets the duty of the dots at `level`.
    #[doc(alias = "PWMDUTY")]
    pub fn set_palette(&mut self, level: Level, duty: Duty) {
        self.chip.set(registers::palette(level), duty);
    }

    /// The duty that was set for `level`.
    pub fn palette(&self, level: Level) -> Duty {
        self.chip.wanted(registers::palette(level))
    }

    /// Sets the maximum duty, which dims the whole matrix.
    #[doc(alias("MAXDUTY", "brightness"))]
    pub fn set_max_duty(&mut self, duty: Duty) {
        self.chip.set(MAX_DUTY, duty);
    }

    /// The maximum duty that was set.
    pub fn max_duty(&self) -> Duty {
        self.chip.wanted(MAX_DUTY)
    }

    /// Has the [flashing dots](crate::lv5230bg::Dot::flashing) change every `interval`, or holds them steady.
    #[doc(alias = "DOTEN")]
    pub fn set_flashing(&mut self, interval: Option<Interval>) {
        self.chip.modify(FLASHING, |old| match interval {
            Some(interval) => old.with_enabled(true).with_interval(interval),
            None => old.with_enabled(false),
        });
    }

    /// The interval that was set for flashing, if it is on.
    pub fn flashing(&self) -> Option<Interval> {
        let register = self.chip.wanted(FLASHING);
        register.enabled().then(|| register.interval())
    }

    /// Sets whether flashing dots go dark or invert their brightness.
    #[doc(alias = "DOTMODE")]
    pub fn set_flash_mode(&mut self, mode: FlashMode) {
        self.chip.modify(FLASHING, |old| old.with_mode(mode));
    }

    /// What flashing dots were set to do.
    pub fn flash_mode(&self) -> FlashMode {
        self.chip.wanted(FLASHING).mode()
    }

    /// Switches a row off, whatever its dots, or on again. Row 0 is the pin ROW1.
    ///
    /// # Errors
    ///
    /// If `row` is above 6.
    #[doc(alias = "ROWSW")]
    pub fn set_row_enabled(&mut self, row: u8, enabled: bool) -> Result<(), RangeError> {
        let off = switch("the row", self.rows_off(), row, ROWS, enabled)?;
        self.chip
            .set(ROW_SWITCHES, RowSwitches::from_rows_off(off as u8));
        Ok(())
    }

    /// Whether there is such a row and it was not switched off.
    pub fn is_row_enabled(&self, row: u8) -> bool {
        row < ROWS && self.rows_off() >> row & 1 == 0
    }

    /// Switches a column off, whatever its dots, or on again. Column 0 is the pin COL1.
    ///
    /// # Errors
    ///
    /// If `column` is above 16.
    #[doc(alias = "COLSW")]
    pub fn set_column_enabled(&mut self, column: u8, enabled: bool) -> Result<(), RangeError> {
        let off = switch("the column", self.columns_off(), column, COLUMNS, enabled)?;
        let [low, high, last, _] = off.to_le_bytes();
        let switches = ColumnSwitches::new()
            .with_enabled(off != 0)
            .with_column17_off(last != 0);
        self.chip.set(COLUMN_SWITCHES, switches);
        self.chip.set(COLUMNS_9_TO_16_OFF, high);
        self.chip.set(COLUMNS_1_TO_8_OFF, low);
        Ok(())
    }

    /// Whether there is such a column and it was not switched off.
    pub fn is_column_enabled(&self, column: u8) -> bool {
        column < COLUMNS && self.columns_off() >> column & 1 == 0
    }

    fn rows_off(&self) -> u32 {
        self.chip.wanted(ROW_SWITCHES).rows_off().into()
    }

    fn columns_off(&self) -> u32 {
        let switches = self.chip.wanted(COLUMN_SWITCHES);
        let [low, high] = [COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF].map(|it| self.chip.wanted(it));
        let off = u32::from_le_bytes([low, high, switches.column17_off().into(), 0]);
        if switches.enabled() { off } else { 0 }
    }
}

const ROWS: u8 = MatrixSize::Dots7x17.height();
const COLUMNS: u8 = MatrixSize::Dots7x17.width();

/// The set of lines that are `off`, once `line` of `count` is switched.
fn switch(name: &'static str, off: u32, line: u8, count: u8, on: bool) -> Result<u32, RangeError> {
    if line >= count {
        return Err(RangeError::new(name, line.into(), 0, u32::from(count) - 1));
    }
    Ok(off & !(1 << line) | u32::from(!on) << line)
}
