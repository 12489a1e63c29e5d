//! The group writes that the user asked for, and which of them make a flush shortest.
//!
//! The cache holds only the channels' own duties. A group write is a shorter way to deliver some
//! of them, so forgetting a request never loses state.

use super::group::Group;
use super::registers::{self, END};
use crate::bus::Cost;
use crate::cache::total_clocks;

/// Four groups can cover the chip.
const REMEMBERED: usize = 4;

/// The groups that were set since the last flush, oldest first.
///
/// They fill the arrays from the back. That leaves the front of `duties` free for the values of
/// the burst that is being sent.
#[derive(Clone, Copy)]
pub struct Requests {
    /// The address of each group's register, or 0 for none.
    registers: [u8; REMEMBERED],
    pub duties: [u8; REMEMBERED],
}

impl Requests {
    pub const NONE: Self = Self {
        registers: [0; REMEMBERED],
        duties: [0; REMEMBERED],
    };

    /// The last four of `requests`.
    pub fn collect(requests: impl Iterator<Item = (Group, u8)>) -> Self {
        requests.fold(Self::NONE, |earlier, (group, duty)| {
            let ([_, g1, g2, g3], [_, d1, d2, d3]) = (earlier.registers, earlier.duties);
            Self {
                registers: [g1, g2, g3, registers::group_duty(group).address()],
                duties: [d1, d2, d3, duty],
            }
        })
    }

    pub fn iter(self) -> impl Iterator<Item = (Group, u8)> {
        let pairs = self.registers.into_iter().zip(self.duties);
        pairs.filter_map(|(register, duty)| Some((group_at(register)?, duty)))
    }

    /// The group writes that make the flush of `unsent` shortest.
    pub fn shortest(self, staged: &[u8], unsent: u32, cost: Cost) -> Writes {
        let mut all = Writes([None; REMEMBERED]);
        let mut count = 0;
        for (write, request) in all.0.iter_mut().zip(self.iter()) {
            *write = Some(Write::new(staged, request));
            count += 1;
        }
        if count == 0 {
            return all;
        }
        // Fullest first, so that a tie goes to the groups that the user asked for.
        let subsets = (0..1 << count).rev();
        let best = subsets.min_by_key(|&subset| all.only(subset).clocks(unsent, cost));
        all.only(best.unwrap_or(0))
    }
}

/// A group write, and what it would do to the staged duties.
#[derive(Clone, Copy)]
pub struct Write {
    pub group: Group,
    pub duty: u8,
    /// The slots that it leaves as staged.
    delivers: u32,
    /// The slots that were set to something else since, and so have to follow it.
    pub overwrites: u32,
}

impl Write {
    fn new(staged: &[u8], (group, duty): (Group, u8)) -> Self {
        let (mut delivers, mut overwrites) = (0, 0);
        for register in group.channels().map(registers::duty) {
            if register.read(staged) == duty {
                delivers |= 1 << register.address();
            } else {
                overwrites |= 1 << register.address();
            }
        }
        Self {
            group,
            duty,
            delivers,
            overwrites,
        }
    }

    pub fn unsent_after(&self, unsent: u32) -> u32 {
        unsent & !self.delivers | self.overwrites
    }
}

/// Group writes, in the order that they go out.
#[derive(Clone, Copy)]
pub struct Writes([Option<Write>; REMEMBERED]);

impl Writes {
    pub fn iter(&self) -> impl Iterator<Item = &Write> {
        self.0.iter().flatten()
    }

    /// `subset` has a bit for each write to keep.
    fn only(mut self, subset: u8) -> Self {
        for (place, write) in self.0.iter_mut().enumerate() {
            *write = write.filter(|_| subset >> place & 1 != 0);
        }
        self
    }

    /// How many fit in one frame, after the first `skipped`.
    pub fn burst_length(&self, skipped: usize, cost: Cost) -> u8 {
        let mut groups = self.iter().skip(skipped).map(|write| write.group as u8);
        let Some(first) = groups.next() else { return 0 };
        let room = cost.longest_burst.map_or(u8::MAX, u8::from);
        let neighbours = groups
            .zip(1..room)
            .take_while(|&(group, n)| group == first + n);
        1 + neighbours.count() as u8
    }

    /// What the flush of `unsent` costs if it starts with these.
    fn clocks(&self, unsent: u32, cost: Cost) -> u16 {
        let singles = self
            .iter()
            .fold(unsent, |unsent, it| it.unsent_after(unsent));
        let (mut clocks, mut counted) = (total_clocks(&singles, 0..END, cost), 0);
        while let length @ 1.. = self.burst_length(counted, cost) {
            clocks += cost.of_burst(length);
            counted += usize::from(length);
        }
        clocks
    }
}

pub fn group_at(register: u8) -> Option<Group> {
    let mut groups = Group::ALL.into_iter();
    groups.find(|&group| registers::group_duty(group).address() == register)
}
