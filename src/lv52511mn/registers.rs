//! The LV52511MN's registers. All are write-only and reset to 0.
//!
//! | Address | Register | Holds |
//! |---|---|---|
//! | 00h–02h | [`current`] | [`Current`] |
//! | 03h–05h | [`full_on`] | [`FullOn`] |
//! | 06h–1Dh | [`duty`] | `u8` |
//! | 20h–26h | [`group_duty`] | `u8` |
//!
//! ```
//! use lv52xx::lv52511mn::{Color, Led, registers};
//!
//! let value = registers::FullOn::new().with_led(Led::L8, true);
//! assert_eq!([registers::full_on(Color::Blue).address(), value.bits()], [0x05, 0x80]);
//! ```

use super::{Channel, Color, Group, Model};
use crate::Register;
pub use crate::rgb::fields::{Current, FullOn};

/// The address after the last duty.
pub(super) const END: u8 = 0x1E;

/// 00h–02h: the current of a colour.
pub const fn current(color: Color) -> Register<Model, Current> {
    Register::at(color as u8)
}

/// 03h–05h: the full-on bits of a colour.
pub const fn full_on(color: Color) -> Register<Model, FullOn> {
    Register::at(0x03 + color as u8)
}

/// 06h–1Dh: the duty of a channel, in 256ths.
pub const fn duty(channel: Channel) -> Register<Model, u8> {
    Register::at(0x06 + channel as u8)
}

/// 20h–26h: a duty for every channel of a group.
///
/// It holds nothing of its own, so a driver reads it as the duty of the group's first channel.
pub const fn group_duty(group: Group) -> Register<Model, u8> {
    Register::at(0x20 + group as u8)
}
