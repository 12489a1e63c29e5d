//! The order of an LV52511MN's flush: group writes, and then as on its sibling chips.

use super::Model;
use super::group::Group;
use super::registers::{self, END};
use super::requests::Requests;
use crate::bus::{Burst, Cost};
use crate::cache::Slots;
use crate::rgb::engine::{Chip, Rules};
use crate::rgb::model::{CacheOf, Order};
use crate::rgb::order::FullOnOrder;

type Singles = FullOnOrder<Model>;

#[derive(Clone, Copy)]
pub struct GroupOrder {
    singles: Singles,
    requests: Requests,
}

impl Order for GroupOrder {
    type Image = [u8; END as usize];
    type Slots = u32;

    const NEW: Self = Self {
        singles: Singles::NEW,
        requests: Requests::NONE,
    };

    fn plainly_due(unsent: u32) -> u32 {
        Singles::plainly_due(unsent)
    }

    fn note_dimmed(&mut self) {
        // The groups' duties are not dimmed.
        self.requests = Requests::NONE;
    }

    fn choose(
        &mut self,
        cache: &mut CacheOf<Self>,
        image: &mut Self::Image,
        is_whole: bool,
    ) -> bool {
        self.singles.choose(cache, image, is_whole)
    }

    fn due(&self, unsent: u32) -> u32 {
        self.singles.due(unsent)
    }

    fn all_sent(&mut self, cache: &CacheOf<Self>) {
        self.singles.all_sent(cache);
    }
}

/// Sets the duties of `group`, and has the next flush consider the group's register.
pub fn set_group_duty(chip: &mut Chip<Model>, group: Group, duty: u8) {
    for channel in group.channels() {
        chip.set_duty(channel, duty);
    }
    let requests = &mut chip.order.requests;
    let others = requests.iter().filter(|&(other, _)| other != group);
    *requests = Requests::collect(others.chain([(group, duty)]));
    chip.rules = Some(&Rules {
        stage_wanted: stage_and_drop_glitching_groups,
        own_bursts: Some(groups_first),
        ..Rules::SAFE_ORDER
    });
}

/// A channel that was set again after its group shows the group's duty until its own follows.
fn stage_and_drop_glitching_groups(chip: &mut Chip<Model>) {
    let (old, in_doubt) = (*chip.cache.staged(), chip.cache.unsent());
    let is_unknown = chip.cache.was_never_sent() || chip.cache.state().may_hold_anything();
    chip.stage_wanted_in_order();

    let Chip { order, cache, .. } = chip;
    let is_safe = |&(group, duty): &(Group, u8)| {
        group.channels().all(|channel| {
            let register = registers::duty(channel);
            let is_known = !in_doubt.contains(register.address());
            let darkens = duty == 0 || is_known && duty <= register.read(&old);
            // Groups go out ahead of the currents, so a higher current may still be in force.
            let current_falls = is_unknown || order.singles.currents.is_falling(channel.color());
            darkens || !current_falls && duty <= register.read(cache.staged())
        })
    };
    // With nothing to send, the flush skips this chip, and no request may wait for a later one.
    let requests = order.requests.iter().filter(|_| !cache.is_sent());
    order.requests = Requests::collect(requests.filter(is_safe));
}

fn groups_first<'a>(chip: &'a mut Chip<Model>, unsent: &mut u32, cost: Cost) -> Option<Burst<'a>> {
    let writes = chip.order.requests.shortest(chip.staged(), *unsent, cost);
    let length = writes.burst_length(0, cost).into();
    let later = writes.iter().skip(length);
    chip.order.requests = Requests::collect(later.map(|write| (write.group, write.duty)));
    let Some(first) = writes.iter().next() else {
        return chip.take_burst(chip.order.due(*unsent), unsent, cost);
    };

    let values = &mut chip.order.requests.duties;
    for (value, write) in values.iter_mut().zip(writes.iter().take(length)) {
        *value = write.duty;
        *unsent = write.unsent_after(*unsent);
        chip.cache.mark_all_unsent(write.overwrites);
    }
    // The next group may be on the wire already when this one is reported as delivered.
    for write in writes.iter().skip(length) {
        *unsent |= write.overwrites;
    }
    chip.cache.mark_all_unsent(*unsent);
    Some(Burst {
        address: chip.address.to_7bit(),
        register: registers::group_duty(first.group).address(),
        data: values.get(..length)?,
    })
}

#[cfg(test)]
mod tests {
    use crate::lv52511mn::Channel::R1;
    use crate::lv52511mn::{Color, CurrentCode, Group, Model};
    use crate::rgb::order::cases::check;

    /// The red group is at 20h and that of LEDs 1 and 2 at 23h. R1's duty is at 06h.
    #[test]
    #[rustfmt::skip]
    fn a_group_leads_unless_it_would_glitch() {
        check::<Model>(&[
            ("a group is one register",
                |_| (),
                |it| it.set_group_duty(Group::Red, 0x40),
                "20: 40"),
            ("a higher single duty follows its group",
                |_| (),
                |it| { it.set_group_duty(Group::Red, 0x40); it.set_duty(R1, 0x80) },
                "20: 40, 06: 80"),
            ("a lower one would show the group's duty first, so the group goes as single duties",
                |_| (),
                |it| { it.set_group_duty(Group::Leds1And2, 0x40); it.set_duty(R1, 0x07) },
                "06: 07 40 40 40 40 40"),
            ("a group that brightens does not get ahead of a falling current",
                |it| it.set_current_code(Color::Red, CurrentCode::MAX),
                |it| { it.set_current_code(Color::Red, CurrentCode::MIN); it.set_group_duty(Group::Leds1And2, 0x40) },
                "00: 00, 06: 40 40 40 40 40 40"),
            ("a group that darkens does",
                |it| { it.set_current_code(Color::Red, CurrentCode::MAX); it.set_group_duty(Group::Red, 0x40) },
                |it| { it.set_current_code(Color::Red, CurrentCode::MIN); it.set_group_duty(Group::Red, 0x10) },
                "20: 10, 00: 00"),
        ]);
    }
}
