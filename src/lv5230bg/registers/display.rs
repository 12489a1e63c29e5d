//! The registers that say how the picture is shown.

use super::{FlashMode, Interval, MatrixSize, Page};
use crate::register::{Raw, register};

register! {
    /// Standby, the matrix size, ring-tone sync and the interrupt clears.
    pub struct Control {
        /// SCRLCLR: clears the scroll interrupt, and then itself.
        pub clear_scroll: bool,
        /// FADECLR: clears the fade interrupt, and then itself.
        pub clear_fade: bool,
        /// DFCLR: clears the palette fade interrupt, and then itself.
        pub clear_palette_fade: bool,
        #[bits(1)]
        __: u8,
        /// MSWEN: while this is 0, a low GPI pin darkens the LEDs.
        pub ring_tone_sync_off: bool,
        /// MXMODE.
        #[bits(1)]
        pub matrix_size: MatrixSize,
        #[bits(1)]
        __: u8,
        /// STBY: while this is 0, the chip is in standby.
        pub running: bool,
    }
}

register! {
    /// The page, the mirrors, blanking and the two plain outputs.
    pub struct View {
        /// PAGE: the page on show.
        #[bits(1)]
        pub page: Page,
        /// ROTVEN: swaps top and bottom.
        pub mirrored_vertically: bool,
        /// ROTHEN: swaps left and right.
        pub mirrored_horizontally: bool,
        #[bits(1)]
        __: u8,
        /// LED1: turns LEDO1 on.
        pub led1: bool,
        /// LED2: turns LEDO2 on.
        pub led2: bool,
        #[bits(1)]
        __: u8,
        /// LEDOFF: darkens the matrix.
        pub blanked: bool,
    }
}

register! {
    /// What flashing dots do.
    pub struct Flashing {
        /// DOTSP: the time of each half of a flash.
        #[bits(4)]
        pub interval: Interval,
        #[bits(2)]
        __: u8,
        /// DOTMODE.
        #[bits(1)]
        pub mode: FlashMode,
        /// DOTEN: while this is 0, all dots are steady.
        pub enabled: bool,
    }
}

register! {
    /// Automatic page switching.
    pub struct AutoPage {
        /// PGSP: the time for which each page shows.
        #[bits(4)]
        pub interval: Interval,
        #[bits(3)]
        __: u8,
        /// PGEN.
        pub enabled: bool,
    }
}

register! {
    /// The row switches.
    pub struct RowSwitches {
        /// ROWSW1: switches ROW1 off.
        pub row1_off: bool,
        /// ROWSW2: switches ROW2 off.
        pub row2_off: bool,
        /// ROWSW3: switches ROW3 off.
        pub row3_off: bool,
        /// ROWSW4: switches ROW4 off.
        pub row4_off: bool,
        /// ROWSW5: switches ROW5 off.
        pub row5_off: bool,
        /// ROWSW6: switches ROW6 off.
        pub row6_off: bool,
        /// ROWSW7: switches ROW7 off.
        pub row7_off: bool,
        /// ROWSWEN: while this is 0, all rows are on.
        pub enabled: bool,
    }
}

impl RowSwitches {
    /// One bit for each row that is dark, from ROW1 up.
    pub(crate) const fn rows_off(self) -> u8 {
        if self.enabled() {
            self.with_enabled(false).bits()
        } else {
            0
        }
    }

    pub(crate) const fn from_rows_off(rows: u8) -> Self {
        Self(Raw::new(rows)).with_enabled(rows != 0)
    }
}

register! {
    /// The enable of all the column switches, and the switch of COL17.
    pub struct ColumnSwitches {
        /// COLSW17: switches COL17 off.
        pub column17_off: bool,
        #[bits(6)]
        __: u8,
        /// COLSWEN: while this is 0, all columns are on.
        pub enabled: bool,
    }
}
