//! Group writes: one register that sets the duties of six or eight channels.
//!
//! The cache holds only the channels' own duties. A group that the user asked for is a shorter
//! way to deliver some of them, so forgetting a request never loses state.

use heapless::Vec;

use super::spec::END;
use super::{Channel, Lv52511mn, Model, registers};
use crate::bus::{Burst, Cost};
use crate::cache::{Slots, total_clocks};
use crate::rgb::engine::chip::{Chip, Planner, Step};

/// Channels that one write can set together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Group {
    /// Group 1: R1 to R8.
    Red,
    /// Group 2: G1 to G8.
    Green,
    /// Group 3: B1 to B8.
    Blue,
    /// Group 4: all of LEDs 1 and 2.
    Leds1And2,
    /// Group 5: all of LEDs 3 and 4.
    Leds3And4,
    /// Group 6: all of LEDs 5 and 6.
    Leds5And6,
    /// Group 7: all of LEDs 7 and 8.
    Leds7And8,
}

impl Group {
    /// Every group, in register order.
    pub const ALL: [Self; 7] = [
        Self::Red,
        Self::Green,
        Self::Blue,
        Self::Leds1And2,
        Self::Leds3And4,
        Self::Leds5And6,
        Self::Leds7And8,
    ];

    /// The group's channels, in register order.
    pub fn channels(self) -> impl Iterator<Item = Channel> {
        Channel::ALL
            .into_iter()
            .filter(move |channel| match (self as u8).checked_sub(3) {
                None => channel.color() as u8 == self as u8,
                Some(pair) => channel.led() as u8 / 2 == pair,
            })
    }

    pub(super) fn at(register: u8) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|&group| registers::group_duty(group).address() == register)
    }
}

/// LV52511MN only: groups.
impl<B> Lv52511mn<B> {
    /// Sets the duty of every channel in `group`.
    ///
    /// The result is that of calling `set_duty` on each, so the last write to a channel wins. On
    /// the wire, groups go out in the order that they were set, and then the single duties that
    /// still differ. A flush uses a group's register only if that makes it no longer, and for the
    /// last four groups that were set; others go out as single duties.
    pub fn set_group_duty(&mut self, group: Group, duty: u8) {
        request(&mut self.chip, group, duty);
    }
}

/// Four groups can cover the chip, and more would not fit the driver's 80 bytes.
const REMEMBERED: usize = 4;

/// The groups that were set since the last flush, oldest first.
#[derive(Clone, Copy, Debug)]
pub struct Requests {
    /// A nibble each: the group's number from 1, or 0 for none.
    groups: u16,
    /// The requests fill it from the back, which leaves the front for the burst being sent.
    duties: [u8; REMEMBERED],
}

impl Requests {
    pub const NONE: Self = Self {
        groups: 0,
        duties: [0; REMEMBERED],
    };

    fn iter(self) -> impl Iterator<Item = (Group, u8)> {
        self.duties
            .into_iter()
            .enumerate()
            .filter_map(move |(place, duty)| {
                let number = usize::from(self.groups >> (4 * place) & 0xF);
                Some((*Group::ALL.get(number.checked_sub(1)?)?, duty))
            })
    }

    /// The last four of `requests`.
    fn collect(requests: impl Iterator<Item = (Group, u8)>) -> Self {
        requests.fold(Self::NONE, |earlier, (group, duty)| {
            let [_, a, b, c] = earlier.duties;
            Self {
                groups: earlier.groups >> 4 | (group as u16 + 1) << 12,
                duties: [a, b, c, duty],
            }
        })
    }
}

pub(super) fn request(chip: &mut Chip<Model>, group: Group, duty: u8) {
    for channel in group.channels() {
        registers::duty(channel).write(chip.wanted_mut(), duty);
    }
    let others = chip.extra.iter().filter(|&(other, _)| other != group);
    chip.extra = Requests::collect(others.chain([(group, duty)]));
    chip.planner = Some(&Planner {
        next: groups_first,
        ..Planner::SAFE_ORDER
    });
}

/// A group write, and what it would do to the staged duties.
#[derive(Clone, Copy)]
struct Write {
    group: Group,
    duty: u8,
    /// The slots that it leaves as staged.
    delivers: u32,
    /// The slots that were set to something else since.
    spoils: u32,
}

impl Write {
    fn new(staged: &[u8], (group, duty): (Group, u8)) -> Self {
        let mut write = Self {
            group,
            duty,
            delivers: 0,
            spoils: 0,
        };
        for register in group.channels().map(registers::duty) {
            let as_staged = register.read(staged) == duty;
            let slots = if as_staged {
                &mut write.delivers
            } else {
                &mut write.spoils
            };
            slots.insert(register.address());
        }
        write
    }

    fn left_to_do(&self, todo: u32) -> u32 {
        todo & !self.delivers | self.spoils
    }
}

type Writes = Vec<Write, REMEMBERED>;

fn groups_first(chip: &mut Chip<Model>, mut todo: u32, cost: Cost) -> Option<Step<'_, Model>> {
    let chosen = shortest(chip, todo, cost);
    let (now, later) = chosen.split_at_checked(burst_length(&chosen, cost))?;
    chip.extra = Requests::collect(later.iter().map(|write| (write.group, write.duty)));
    let Some(first) = now.first() else {
        return chip.next_in_safe_order(todo, cost);
    };

    for (value, write) in chip.extra.duties.iter_mut().zip(now) {
        *value = write.duty;
        todo = write.left_to_do(todo);
        chip.cache.unsent |= write.spoils;
    }
    // The next group may be on the wire already when this one is reported as delivered.
    todo |= later.iter().fold(0, |slots, write| slots | write.spoils);
    chip.cache.unsent |= todo;
    let burst = Burst {
        address: chip.address.to_7bit(),
        register: registers::group_duty(first.group).address(),
        data: chip.extra.duties.get(..now.len())?,
    };
    Some((burst, todo))
}

/// Those of the requested writes that make this flush shortest.
fn shortest(chip: &Chip<Model>, todo: u32, cost: Cost) -> Writes {
    let mut requested = Writes::new();
    for request in chip.extra.iter() {
        let _ = requested.push(Write::new(&chip.cache.staged, request));
    }
    if requested.is_empty() {
        return requested;
    }
    // Fullest first, so that a tie goes to the groups that the user asked for.
    let subsets = (0..1_u8 << requested.len()).rev();
    let best = subsets.min_by_key(|&subset| clocks(&pick(&requested, subset), todo, cost));
    pick(&requested, best.unwrap_or(0))
}

fn pick(writes: &[Write], subset: u8) -> Writes {
    let mut picked = Writes::new();
    for (place, &write) in writes.iter().enumerate() {
        if subset >> place & 1 != 0 {
            let _ = picked.push(write);
        }
    }
    picked
}

/// How many of `writes` fit in the first frame.
fn burst_length(writes: &[Write], cost: Cost) -> usize {
    let first = writes.first().map_or(0, |write| write.group as u8);
    let room = cost.longest_burst.map_or(u8::MAX, |longest| longest.get());
    writes
        .iter()
        .zip(0..room)
        .take_while(|&(write, n)| write.group as u8 == first + n)
        .count()
}

/// What a flush costs if it starts with `writes`.
fn clocks(mut writes: &[Write], todo: u32, cost: Cost) -> u16 {
    let singles = writes
        .iter()
        .fold(todo, |todo, write| write.left_to_do(todo));
    let mut clocks = total_clocks(&singles, 0..END, cost);
    while let Some((burst @ [_, ..], rest)) = writes.split_at_checked(burst_length(writes, cost)) {
        clocks += cost.of_burst(burst.len() as u8);
        writes = rest;
    }
    clocks
}
