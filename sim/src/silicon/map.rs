//! Which registers, bits and codes the datasheets describe.

use crate::{Model, Part, Reading};

pub(super) const FIRST_GROUP: u8 = 0x20;

/// The bits of a register that have a function; `None` for an undocumented register.
pub(super) fn used_bits(part: &Part, register: u8) -> Option<u8> {
    use Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
    Some(match (part.model, register) {
        (Lv5235v, 0x00) => 0x72,
        (Lv5235v, 0x01 | 0x05..=0x07) => 0x77,
        (Lv5235v, 0x02..=0x04) => 0x1F,
        (Lv5235v, 0x08) if !part.readings.has(Reading::Register08hForbidsWrites) => 0x00,
        (Lv5235v, 0x09..=0x14) => 0x3F,
        (Lv5235v, 0x15..=0x26) => 0xFF,

        (Lv5237ja, 0x00) => 0x07,
        (Lv5237ja, 0x01..=0x0C) => 0xFF,

        (Lv5239ta, 0x00) => 0xE7,
        (Lv5239ta, 0x01..=0x02) => 0x07,
        (Lv5239ta, 0x03..=0x1D) => 0xFF,

        (Lv52511mn, 0x00..=0x02) => 0x1F,
        (Lv52511mn, 0x03..=0x1D | 0x20..=0x26) => 0xFF,

        (Lv5230bg, 0x00 | 0x01) => 0xB7,
        (Lv5230bg, 0x02 | 0x0B) => 0xCF,
        (Lv5230bg, 0x03) => 0x8F,
        (Lv5230bg, 0x04 | 0x06 | 0x07 | 0x09 | 0x0A) => 0xFF,
        (Lv5230bg, 0x05) => 0xBF,
        (Lv5230bg, 0x08) => 0x81,
        (Lv5230bg, 0x0C) => 0x0F,
        (Lv5230bg, 0x0D | 0x10..=0x16) => 0x3F,
        (Lv5230bg, _) if part.layout.holds(register) => 0xFF,

        _ => return None,
    })
}

/// Whether a value holds a code that is wrong whatever the other registers say.
pub(super) fn is_forbidden(model: Model, register: u8, value: u8) -> bool {
    const LONGEST_PWM_PERIOD: u8 = 4;
    match (model, register) {
        (Model::Lv5235v, 0x00) => value >> 4 > LONGEST_PWM_PERIOD,
        (Model::Lv5237ja, 0x00) => value > LONGEST_PWM_PERIOD,
        (Model::Lv5239ta, 0x00) => value >> 5 > LONGEST_PWM_PERIOD,
        // Output mode 11b, in any of the three fields.
        (Model::Lv5235v, 0x09..=0x0E) => value & (value >> 1) & 0b01_0101 != 0,
        (Model::Lv5230bg, 0x05) => value & 0x3F > 34,
        _ => false,
    }
}

/// The duty registers that a write to `register` also sets.
pub(crate) fn group_members(model: Model, register: u8) -> impl Iterator<Item = u8> {
    let (first, step, count) = match (model, register) {
        (Model::Lv52511mn, 0x20..=0x22) => (0x06 + (register - 0x20), 3, 8),
        (Model::Lv52511mn, 0x23..=0x26) => (0x06 + 6 * (register - 0x23), 1, 6),
        _ => (0, 0, 0),
    };
    (0..count).map(move |member| first + step * member)
}
