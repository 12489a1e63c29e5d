//! The order of an LV52511MN's flush: group writes, and then as on its sibling chips.

use super::Model;
use super::group::Group;
use super::registers::{self, END};
use super::requests::{Requests, group_at};
use crate::bus::Cost;
use crate::cache::{Content, Slots, next_burst};
use crate::rgb::model::{CacheOf, History, Order, Planner, Step};
use crate::rgb::order::FullOnOrder;

type Singles = FullOnOrder<Model>;

#[derive(Clone, Copy, Debug)]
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

    fn choose(
        &mut self,
        cache: &mut CacheOf<Self>,
        image: &mut Self::Image,
        content: Content,
        history: History,
    ) -> bool {
        if content != Content::AsWanted {
            // The groups' duties are not dimmed.
            self.requests = Requests::NONE;
        }
        self.singles.choose(cache, image, content, history)
    }

    fn due(&self, unsent: u32) -> u32 {
        self.singles.due(unsent)
    }

    fn all_sent(&mut self) {
        self.singles.all_sent();
    }

    fn write_register(
        &mut self,
        wanted: &mut [u8],
        register: u8,
        value: u8,
    ) -> Option<&'static Planner<Self>> {
        let Some(group) = group_at(register) else {
            *wanted.get_mut(usize::from(register))? = value;
            return None;
        };
        for channel in group.channels() {
            registers::duty(channel).write(wanted, value);
        }
        let others = self.requests.iter().filter(|&(other, _)| other != group);
        self.requests = Requests::collect(others.chain([(group, value)]));
        Some(&Planner {
            stage: stage_and_drop_flashing_groups,
            own_bursts: Some(groups_first),
            ..Planner::SAFE_ORDER
        })
    }

    fn slot_to_read(register: u8) -> u8 {
        let first = group_at(register).and_then(|group| group.channels().next());
        first.map_or(register, |channel| registers::duty(channel).address())
    }
}

/// A channel that was set again after its group shows the group's duty until its own follows.
fn stage_and_drop_flashing_groups(
    order: &mut GroupOrder,
    cache: &mut CacheOf<GroupOrder>,
    history: History,
) {
    let (old, in_doubt) = (*cache.staged(), cache.unsent());
    let is_unknown = history == History::None || cache.state().may_hold_anything();
    (Planner::SAFE_ORDER.stage)(order, cache, history);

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

fn groups_first<'a>(
    order: &'a mut GroupOrder,
    cache: &'a mut CacheOf<GroupOrder>,
    mut unsent: u32,
    cost: Cost,
) -> Option<Step<'a, u32>> {
    let writes = order.requests.shortest(cache.staged(), unsent, cost);
    let length = writes.burst_length(0, cost);
    let later = writes.iter().skip(length.into());
    order.requests = Requests::collect(later.map(|write| (write.group, write.duty)));
    let Some(first) = writes.iter().next() else {
        let slots = next_burst(&order.due(unsent), 0..END, cost)?;
        unsent.remove(slots.clone());
        let (register, data) = order.burst(cache.staged(), slots)?;
        return Some(Step {
            register,
            data,
            unsent,
        });
    };

    for (value, write) in order
        .requests
        .duties
        .iter_mut()
        .zip(writes.iter().take(length.into()))
    {
        *value = write.duty;
        unsent = write.unsent_after(unsent);
        cache.mark_all_unsent(write.overwrites);
    }
    // The next group may be on the wire already when this one is reported as delivered.
    for write in writes.iter().skip(length.into()) {
        unsent |= write.overwrites;
    }
    cache.mark_all_unsent(unsent);
    Some(Step {
        register: registers::group_duty(first.group).address(),
        data: order.requests.duties.get(..length.into())?,
        unsent,
    })
}
