//! What tells one RGB chip from another.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::{BitAndAssign, BitOrAssign, Range};

use super::channel::Output;
use super::current::{Code, CurrentFacts};
use super::{Color, PwmPeriod};
use crate::cache::{Cache, Image, Slots};
use crate::rgb::engine::chip::Chip;

/// One of the four RGB chips, as a type. This trait is sealed.
pub trait Model:
    Spec<Self::Channel, Self::CurrentCode> + Copy + Debug + Eq + Hash + Send + Sync + 'static
{
    /// The chip's `Channel`.
    type Channel: Output<Led = Self::Led> + Copy + Debug + Ord + Hash + Send + Sync;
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

/// A set of an RGB chip's slots, which a chain of mixed chips can hold as a `u64`.
pub trait Mask:
    Slots + Send + Sync + BitAndAssign + BitOrAssign + Into<u64> + TryFrom<u64>
{
}

impl Mask for u32 {}

impl Mask for u64 {}

/// A chip's facts, and its rules for the order of a flush.
pub trait Spec<Channel: Output, CurrentCode>: Sized {
    type Image: Image;
    type Slots: Mask;
    /// State that only this chip needs.
    type Extra: Clone + Debug + Send + Sync;

    /// What a new driver wants.
    const INITIAL: Self::Image;
    /// What the chip holds after a reset.
    const RESET: Self::Image;
    const EVERY_REGISTER: Self::Slots;
    const NO_EXTRA: Self::Extra;

    /// Whether address order is safe for a program that never touches a full-on bit.
    const PLAIN_ORDER_SUITS: bool = true;
    const FIRST_DUTY: u8;
    const CURRENT: CurrentFacts;

    const HIGHEST_STRAPS: u8;
    /// The 7-bit address of strap number 0.
    const FIRST_ADDRESS: u8 = 0x40;
    /// From this strap number on, addresses are higher by this much.
    const ADDRESS_JUMP: (u8, u8) = (0, 0);
    const HIGHEST_THREE_WIRE_ADDRESS: u8 = u8::MAX;

    fn current_code(image: &[u8], color: Color) -> CurrentCode;

    fn set_current_code(image: &mut [u8], color: Color, code: CurrentCode);

    /// The datasheet's current for `code`, in µA, times its resistor in Ω.
    fn current_times_resistor(code: u8) -> u32;

    fn is_full_on(image: &[u8], channel: Channel) -> bool;

    fn set_full_on(image: &mut [u8], staged: &[u8], channel: Channel, full_on: bool);

    /// Undoes whatever else would keep `channel` from showing its level at once.
    fn unveil(_image: &mut [u8], _channel: Channel) {}

    /// Whether `channel` shows its duty or its full-on state, once any fade is over.
    fn is_lit(_image: &[u8], _channel: Channel) -> bool {
        true
    }

    /// Whether `channel` can still draw current after it was switched off.
    fn may_linger(_image: &[u8], _channel: Channel) -> bool {
        false
    }

    /// Notes in `owed` what the change from `staged` to `image` demands of the order of sending.
    fn note_order(_image: &[u8], _staged: &[u8], _owed: &mut Self::Slots) {}

    /// The slots that the next burst may come from, given those still to do.
    fn window(todo: &mut Self::Slots) -> Range<u8>;

    fn register_of(slot: u8) -> u8 {
        slot
    }

    /// Runs before what is wanted gets staged.
    fn prepare(_cache: &mut Cache<Self::Image, Self::Slots>, _extra: &mut Self::Extra) {}

    /// Drops any shorter way to deliver the duties, and leaves them to their own registers.
    fn forget_shortcuts(_extra: &mut Self::Extra) {}

    /// Takes a typed write to a register that has no slot.
    fn write_uncached(_chip: &mut Chip<Self>, _register: u8, _value: u8)
    where
        Self: Model,
    {
    }

    /// The slot that a typed read of `register` comes from.
    fn slot_to_read(register: u8) -> u8 {
        register
    }
}
