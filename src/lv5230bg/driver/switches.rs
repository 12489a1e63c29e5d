//! Switching whole rows and columns off.

use super::Lv5230bg;
use crate::error::RangeError;
use crate::lv5230bg::registers::{
    COLUMN_SWITCHES, COLUMNS_1_TO_8_OFF, COLUMNS_9_TO_16_OFF, ColumnSwitches, MatrixSize,
    ROW_SWITCHES, RowSwitches, columns_off,
};

/// # Row and column switches
///
/// These name the chip's pins, whatever the rotation and the mirrors.
impl<B> Lv5230bg<B> {
    /// Switches a row off, whatever its dots, or on again. Row 0 is the pin ROW1.
    ///
    /// # Errors
    ///
    /// If `row` is above 6.
    #[doc(alias = "ROWSW")]
    pub fn set_row_enabled(&mut self, row: u8, enabled: bool) -> Result<(), RangeError> {
        let off = switch("the row", self.rows_off(), row, ROWS, enabled)?;
        self.set(ROW_SWITCHES, RowSwitches::from_rows_off(off as u8));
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
        self.set(COLUMN_SWITCHES, switches);
        self.set(COLUMNS_9_TO_16_OFF, high);
        self.set(COLUMNS_1_TO_8_OFF, low);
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
        columns_off(self.chip.cache.wanted())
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
