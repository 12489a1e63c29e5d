//! What tells one RGB chip from another.

mod facts;
mod order;
mod switches;

use core::fmt::Debug;
use core::hash::Hash;

pub use facts::{Addresses, Electrical, even_steps};
pub use order::{CacheOf, Order, SlotBits};
pub use switches::{MOST_LEDS, Outputs, Switches, bank, each_output};

use super::channel::AnyChannel;
use super::color::Color;
use super::current_code::Code;
use super::engine::Chip;
use super::fields::PwmPeriod;
use crate::cache::Image;

/// One of the four RGB chips, as a type.
///
/// This trait is sealed. `Spec`, `AnyChannel` and `Code` in its bounds are private traits, which
/// hold the datasheet's facts. Generic code needs only `M: Model`, and the items below.
pub trait Model: Spec<Self::Channel> + Copy + Debug + Eq + Hash + Send + Sync + 'static {
    /// The chip's `Channel`.
    type Channel: AnyChannel<Led = Self::Led> + Copy + Debug + Ord + Hash + Send + Sync;
    /// The chip's `Led`.
    type Led: Copy + Debug + Ord + Hash + Send + Sync + 'static;
    /// The chip's `CurrentCode`.
    type CurrentCode: Code + Copy + Debug + Ord + Hash + Send + Sync;

    /// Every channel, in register order.
    const CHANNELS: &'static [Self::Channel] = Self::Channel::ALL;
    /// Every LED, in order.
    const LEDS: &'static [Self::Led] = Self::Channel::LEDS;
    /// The code of the highest current.
    const MAX_CURRENT_CODE: Self::CurrentCode = Self::CurrentCode::MAX;

    /// The pin of `led` in the bank `color`.
    fn channel(led: Self::Led, color: Color) -> Self::Channel {
        Self::Channel::of(led, color)
    }
}

/// The LV5235V, LV5237JA and LV5239TA. This trait is sealed.
pub trait HasPwmPeriod: Model {
    #[doc(hidden)]
    fn pwm_period(image: &[u8]) -> PwmPeriod;

    #[doc(hidden)]
    fn set_pwm_period(image: &mut [u8], period: PwmPeriod);
}

/// The LV5235V, LV5239TA and LV52511MN. This trait is sealed.
pub trait HasResetPin: Model {}

/// A chip's facts. Each chip's `spec.rs` fills this in.
pub trait Spec<Channel>: Sized {
    /// A byte for each register, from 00h to the last duty.
    type Image: Image;
    type Slots: SlotBits;
    /// The chip's rules for the order of a flush.
    type Order: Order<Image = Self::Image, Slots = Self::Slots>;

    /// What a new driver wants.
    const INITIAL: Self::Image;
    /// What the chip holds after a reset.
    const RESET: Self::Image;
    const EVERY_REGISTER: Self::Slots;

    /// The first of three registers, for red, green and blue, with a current code in the low bits.
    const FIRST_CURRENT: u8;
    const FIRST_DUTY: u8;
    const ADDRESSES: Addresses;
    const ELECTRICAL: Electrical;

    fn switches(image: &[u8]) -> Switches;

    /// `staged` tells a chip with several modes which one to go back to.
    fn set_full_on(image: &mut [u8], staged: &[u8], channel: Channel, full_on: bool);

    /// Has `channel` follow its duty at once, for the output stage: ends full-on and any fade.
    fn switch_to_pwm(image: &mut [u8], staged: &[u8], channel: Channel) {
        Self::set_full_on(image, staged, channel, false);
    }

    /// Undoes whatever else would keep `channel` from showing its level at once.
    fn force_visible(_image: &mut [u8], _channel: Channel) {}

    /// Takes a typed write. A chip overrides this if it has registers beyond its image.
    fn write_register(chip: &mut Chip<Self>, register: u8, value: u8)
    where
        Self: Model,
    {
        chip.write_slot(register, value);
    }

    /// The slot that a typed read of `register` comes from.
    fn slot_to_read(register: u8) -> u8 {
        register
    }
}

/// The current code of `color` in `image`.
pub fn current_code<M: Model>(image: &[u8], color: Color) -> u8 {
    let register = image.get(usize::from(M::FIRST_CURRENT) + color as usize);
    register.map_or(0, |bits| bits & M::CurrentCode::HIGHEST)
}

/// `code` must be one that the chip has.
pub fn set_current_code<M: Model>(image: &mut [u8], color: Color, code: u8) {
    if let Some(bits) = image.get_mut(usize::from(M::FIRST_CURRENT) + color as usize) {
        *bits = *bits & !M::CurrentCode::HIGHEST | code;
    }
}
