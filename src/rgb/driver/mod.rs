//! The driver of one RGB chip. Each file adds one group of methods to [`Driver`].

// Rustdoc lists methods in the order of their modules, and rustfmt sorts no further than a blank line.
mod construct;

mod setters;

mod current;
mod io;

use crate::bus::Detached;
use crate::bus::protocol::{Speaker, Speaks};
use crate::rgb::engine::{Chip, ChipList, ChipView, Chips, Indexed, forward_indexed};
use crate::rgb::model::Model;

/// An RGB chip of type `M` on a bus `B`.
///
/// Setters change the driver's copy of the registers and do no I/O. [`flush`](Self::flush)
/// sends what differs.
///
/// This page lists the methods of all four chips, and each chip's own page has a summary by task.
///
/// | Chip | `probe` | `reset` | `set_pwm_period` | fades and output modes | `set_group_duty` |
/// |---|:-:|:-:|:-:|:-:|:-:|
/// | [`Lv5235v`](crate::lv5235v::Lv5235v) | on I²C | yes | yes | yes | |
/// | [`Lv5237ja`](crate::lv5237ja::Lv5237ja) | | | yes | | |
/// | [`Lv5239ta`](crate::lv5239ta::Lv5239ta) | | yes | yes | | |
/// | [`Lv52511mn`](crate::lv52511mn::Lv52511mn) | on I²C | yes | | | yes |
///
/// `Spec`, in the bounds of the auto traits below, is private: see [`Model`].
#[derive(Clone, Debug)]
pub struct Driver<M: Model, B = Detached> {
    pub(crate) bus: B,
    pub(crate) chip: Chip<M>,
}

impl<M: Model> ChipList for Driver<M, Detached> {}

impl<M: Model> Chips for Driver<M, Detached> {
    const CHIP_COUNT: usize = 1;
    const LED_COUNT: usize = M::LEDS.len();
}

impl<M: Model> Indexed for Driver<M, Detached> {
    const FIXED_CHIPS: Option<usize> = Some(Self::CHIP_COUNT);
    const FIXED_LEDS: Option<usize> = Some(Self::LED_COUNT);

    forward_indexed!(self => self.chip);
}

impl<P, M: Model + Speaks<P>> Speaker<P> for Driver<M, Detached> {}

impl<P, M: Model + Speaks<P>> Speaks<P> for Driver<M, Detached> {}

#[cfg(feature = "defmt")]
impl<M: Model, B> defmt::Format for Driver<M, B> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (address, registers) = (self.address(), self.chip.wanted());
        defmt::write!(
            f,
            "Driver {{ address: {}, registers: {=[u8]:02x} }}",
            address,
            registers
        );
    }
}
