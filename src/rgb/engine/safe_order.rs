//! The order of a flush on the three chips whose full-on bits lie just below their duties.
//!
//! Address order suits them, since a current then precedes the full-on bit that reveals it. But
//! clearing such a bit reveals a duty, so if that duty changes too, the duties go first.

use core::ops::Range;

use super::chip::duty_register;
use crate::cache::Slots;
use crate::rgb::Model;
use crate::rgb::channel::Output;

/// Kept among the owed slots, so that it outlives a flush that fails.
const DUTIES_FIRST: u32 = 1 << 31;

pub fn note<M: Model<Slots = u32>>(image: &[u8], staged: &[u8], owed: &mut u32) {
    // A chip that is owed everything is taken to be reset, with no output full on.
    let in_doubt = if *owed & M::EVERY_REGISTER == M::EVERY_REGISTER {
        0
    } else {
        *owed
    };
    let differs = |slot: u8| image.get(usize::from(slot)) != staged.get(usize::from(slot));
    let first_switch = M::FIRST_DUTY - 3;
    if !(first_switch..M::FIRST_DUTY).any(|slot| differs(slot) || in_doubt.contains(slot)) {
        return;
    }
    let reveals_new_duty = |&channel: &M::Channel| {
        let (switch, duty) = (
            first_switch + channel.place().1 as u8,
            duty_register::<M>(channel).address(),
        );
        let may_be_full_on = M::is_full_on(staged, channel) || in_doubt.contains(switch);
        may_be_full_on && !M::is_full_on(image, channel) && (differs(duty) || owed.contains(duty))
    };
    if M::CHANNELS.iter().any(reveals_new_duty) {
        *owed |= DUTIES_FIRST;
    }
}

pub fn window<M: Model>(todo: &mut u32) -> Range<u8> {
    let end = M::FIRST_DUTY + M::CHANNELS.len() as u8;
    let registers = *todo & !DUTIES_FIRST;
    if *todo != registers && registers >> M::FIRST_DUTY != 0 {
        return M::FIRST_DUTY..end;
    }
    *todo = registers;
    0..end
}
