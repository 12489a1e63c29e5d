//! From a column and a row to a nibble of the cache. Drawing does this for every dot.

/// Where one dot is.
#[derive(Clone, Copy)]
pub struct Place {
    pub slot: u8,
    pub shift: u8,
}

/// Where the dots of one page are, in nibbles from the start of slot 0.
#[derive(Clone, Copy, Debug)]
pub struct PageMap {
    pub(super) origin: u16,
    /// One of these is 1, and the other the distance between lines.
    pub(super) column_step: u8,
    pub(super) row_step: u8,
    /// Few layouts have any, so the others are spared that arithmetic.
    pub(super) uneven: Option<UnevenLines>,
    /// 1 if the earlier dot of a byte is in its high nibble.
    pub(super) high_first: u8,
}

/// What keeps the lines of a page from being evenly spaced in the slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct UnevenLines {
    /// Every other line starts in the middle of a byte.
    pub(super) odd_stride: bool,
    /// A line of the other frame follows each line from `from`, until `to`.
    pub(super) from: u8,
    pub(super) to: u8,
}

impl PageMap {
    /// `column` must be below 17 and `row` below 7.
    pub fn place(&self, column: u8, row: u8) -> Place {
        let (column_step, row_step) = (u32::from(self.column_step), u32::from(self.row_step));
        let mut nibble =
            u32::from(self.origin) + u32::from(column) * column_step + u32::from(row) * row_step;
        if let Some(UnevenLines {
            odd_stride,
            from,
            to,
        }) = self.uneven
        {
            let (line, step) = if column_step == 1 {
                (row, row_step)
            } else {
                (column, column_step)
            };
            nibble += u32::from(line.min(to).saturating_sub(from)) * step;
            nibble += u32::from(line & u8::from(odd_stride));
        }
        Place {
            slot: (nibble / 2) as u8,
            shift: ((nibble ^ u32::from(self.high_first)) % 2 * 4) as u8,
        }
    }
}
