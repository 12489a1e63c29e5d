//! Slots beyond the registers, for those that one flush may write twice.
//!
//! Such a register gets a passing value from its second slot, and later its staged one.

use core::ops::Range;

use super::Model;
use super::registers::{END, FADE_RATES};
use crate::cache::Cache;
use crate::{Register, RegisterValue};

pub type Registers = Cache<[u8; END as usize], u64>;

/// The second slots follow the registers 05h to 0Eh, with the rates in place of the empty 08h.
const FIRST_REGISTER: u8 = 0x05;
pub const EARLY_ENABLES: Range<u8> = END..END + 3;
pub const STOP_RATES: Range<u8> = END + 3..END + 4;
pub const STOP_MODES: Range<u8> = END + 4..END + 10;
const _: () = assert!((STOP_MODES.end as u32) < u64::BITS);

pub fn second_slot<V: RegisterValue>(register: Register<Model, V>) -> u8 {
    if register.address() == FADE_RATES.address() {
        STOP_RATES.start
    } else {
        END + register.address() - FIRST_REGISTER
    }
}

/// The values of the second slots.
#[derive(Clone, Copy)]
pub struct SecondSlots([u8; (STOP_MODES.end - END) as usize]);

impl SecondSlots {
    pub const NEW: Self = Self([0; 10]);

    pub fn get<V: RegisterValue>(&self, register: Register<Model, V>) -> V {
        Register::<Model, V>::at(second_slot(register) - END).read(&self.0)
    }

    pub fn set<V: RegisterValue>(&mut self, register: Register<Model, V>, value: V) {
        Register::<Model, V>::at(second_slot(register) - END).write(&mut self.0, value);
    }

    /// The register of a second slot, and the values from there on.
    pub fn starting_at(&self, slot: u8) -> Option<(u8, &[u8])> {
        let register = if slot == STOP_RATES.start {
            FADE_RATES.address()
        } else {
            slot - END + FIRST_REGISTER
        };
        Some((register, self.0.get(usize::from(slot - END)..)?))
    }
}

/// Has `register` go out twice: from its second slot, and then as it is staged.
pub fn send_twice<V: RegisterValue>(cache: &mut Registers, register: Register<Model, V>) {
    cache.mark_unsent(second_slot(register));
    cache.mark_unsent(register.address());
}
