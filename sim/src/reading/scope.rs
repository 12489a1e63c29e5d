//! The chips and buses that a reading concerns.

use crate::Model::{Lv5237ja, Lv52511mn};
use crate::{Model, Protocol};

#[derive(Clone, Copy)]
pub(super) enum Scope {
    Only(Model),
    AllBut(Model),
    AnyOnI2c,
    Lv52511mnOnI2c,
    /// On 3-wire or 2-wire, the chips whose datasheets count the hold time from the clock's fall.
    SerialButLv5237ja,
}

impl Scope {
    pub fn holds(self, model: Model, protocol: Protocol) -> bool {
        let on_i2c = protocol == Protocol::I2c;
        let is_named = match self {
            Self::Only(only) => model == only,
            Self::AllBut(exception) => model != exception,
            Self::AnyOnI2c => on_i2c,
            Self::Lv52511mnOnI2c => on_i2c && model == Lv52511mn,
            Self::SerialButLv5237ja => !on_i2c && model != Lv5237ja,
        };
        is_named && model.strap_count(protocol).is_some()
    }
}
