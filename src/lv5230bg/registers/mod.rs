//! The LV5230BG's control registers. All are write-only and reset to 0.
//!
//! | Address | Datasheet | Register | Holds |
//! |---|---|---|---|
//! | 00h | CTRL1 | [`CONTROL`] | [`Control`] |
//! | 01h | CTRL2 | [`VIEW`] | [`View`] |
//! | 02h | DOTMODE | [`FLASHING`] | [`Flashing`] |
//! | 03h | AUTOPAGE | [`AUTO_PAGE`] | [`AutoPage`] |
//! | 04h | SCON1 | [`SCROLL_CONTROL`] | [`ScrollControl`] |
//! | 05h | SCON2 | [`SCROLL_COUNT`] | [`ScrollCount`] |
//! | 06h | FADECON | [`FADE_CONTROL`] | [`FadeControl`] |
//! | 07h | ROWSW | [`ROW_SWITCHES`] | [`RowSwitches`] |
//! | 08h | COLSW1 | [`COLUMN_SWITCHES`] | [`ColumnSwitches`] |
//! | 09h | COLSW2 | [`COLUMNS_9_TO_16_OFF`] | `u8` |
//! | 0Ah | COLSW3 | [`COLUMNS_1_TO_8_OFF`] | `u8` |
//! | 0Bh | DFCON1 | [`PALETTE_FADE_CONTROL`] | [`PaletteFadeControl`] |
//! | 0Ch | DFCON2 | [`PALETTE_FADE_RATE`] | [`PaletteFadeRate`] |
//! | 0Dh | MAXDUTY | [`MAX_DUTY`] | [`Duty`] |
//! | 10h–16h | PWMDUTY1–7 | [`palette`] | [`Duty`] |
//!
//! Frame memory is described by a [`FrameLayout`](super::FrameLayout).
//!
//! ```
//! use lv52xx::lv5230bg::{Page, registers};
//!
//! let value = registers::View::new().with_page(Page::Two).with_led1(true);
//! assert_eq!([registers::VIEW.address(), value.bits()], [0x01, 0b0001_0001]);
//! ```

mod display;
pub(super) mod fields;
pub(super) mod level;
mod scroll_and_fade;
pub(super) mod time;

pub use display::{AutoPage, ColumnSwitches, Control, Flashing, RowSwitches, View};
pub use scroll_and_fade::{
    FadeControl, PaletteFadeControl, PaletteFadeRate, ScrollControl, ScrollCount,
};

pub(super) use fields::{Direction, Duty, FadeDirection, FlashMode, MatrixSize, Page};
pub(super) use level::Level;
pub(super) use time::{FadeRate, Interval};

use super::model::Model;
use crate::register::Register;

/// 00h: standby, the matrix size, ring-tone sync and the interrupt clears.
#[doc(alias = "CTRL1")]
pub const CONTROL: Register<Model, Control> = Register::at(0x00);

/// 01h: the page, the mirrors, blanking and the two plain outputs.
#[doc(alias = "CTRL2")]
pub const VIEW: Register<Model, View> = Register::at(0x01);

/// 02h: what flashing dots do.
#[doc(alias = "DOTMODE")]
pub const FLASHING: Register<Model, Flashing> = Register::at(0x02);

/// 03h: automatic page switching.
#[doc(alias = "AUTOPAGE")]
pub const AUTO_PAGE: Register<Model, AutoPage> = Register::at(0x03);

/// 04h: a scroll's direction, speed and pages.
#[doc(alias("SCON1", "SCCON1"))]
pub const SCROLL_CONTROL: Register<Model, ScrollControl> = Register::at(0x04);

/// 05h: a scroll's length and start.
#[doc(alias = "SCON2")]
pub const SCROLL_COUNT: Register<Model, ScrollCount> = Register::at(0x05);

/// 06h: the fade of the whole display.
#[doc(alias = "FADECON")]
pub const FADE_CONTROL: Register<Model, FadeControl> = Register::at(0x06);

/// 07h: the row switches.
#[doc(alias = "ROWSW")]
pub const ROW_SWITCHES: Register<Model, RowSwitches> = Register::at(0x07);

/// 08h: the enable of all the column switches, and the switch of COL17.
#[doc(alias = "COLSW1")]
pub const COLUMN_SWITCHES: Register<Model, ColumnSwitches> = Register::at(0x08);

/// 09h: a 1 switches a column off. Bit 0 is COL9.
#[doc(alias = "COLSW2")]
pub const COLUMNS_9_TO_16_OFF: Register<Model, u8> = Register::at(0x09);

/// 0Ah: a 1 switches a column off. Bit 0 is COL1.
#[doc(alias = "COLSW3")]
pub const COLUMNS_1_TO_8_OFF: Register<Model, u8> = Register::at(0x0A);

/// 0Bh: the fade of one palette entry.
#[doc(alias = "DFCON1")]
pub const PALETTE_FADE_CONTROL: Register<Model, PaletteFadeControl> = Register::at(0x0B);

/// 0Ch: the rate of that fade.
#[doc(alias = "DFCON2")]
pub const PALETTE_FADE_RATE: Register<Model, PaletteFadeRate> = Register::at(0x0C);

/// 0Dh: the maximum duty of the whole display.
#[doc(alias("MAXDUTY", "MXDTY"))]
pub const MAX_DUTY: Register<Model, Duty> = Register::at(0x0D);

/// 10h–16h: the duty of the dots at `level`.
#[doc(alias = "PWMDUTY")]
pub const fn palette(level: Level) -> Register<Model, Duty> {
    Register::at(0x0F + level as u8)
}

/// One bit for each column that the registers in `image` switch off, from COL1 up.
pub(super) fn columns_off(image: &[u8]) -> u32 {
    let switches = COLUMN_SWITCHES.read(image);
    let (low, high) = (
        COLUMNS_1_TO_8_OFF.read(image),
        COLUMNS_9_TO_16_OFF.read(image),
    );
    let off = u32::from_le_bytes([low, high, switches.column17_off().into(), 0]);
    if switches.enabled() { off } else { 0 }
}
