//! The problems of a capture. Repeats are only counted, so that the list stays short.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use super::Fault;
use crate::time::Moment;

/// The first problem of its kind and subject.
#[derive(Debug)]
pub struct Entry {
    pub fault: Fault,
    time_ns: Option<u64>,
    first_frame: Option<u64>,
    latest_frame: u64,
    later_frames: u64,
}

impl Entry {
    /// `None` for a problem of the capture as a whole.
    pub fn place(&self) -> Option<String> {
        let time = Moment(self.time_ns?);
        Some(match (self.first_frame, self.later_frames) {
            (None, _) => format!("Worst at {time}."),
            (Some(frame), 0) => format!("In frame {frame} at {time}."),
            (Some(frame), more) => format!("In frame {frame} at {time}, and {more} more like it."),
        })
    }
}

type Key = (Discriminant<Fault>, Option<u8>);

fn key(fault: &Fault) -> Key {
    (discriminant(fault), fault.subject())
}

#[derive(Debug, Default)]
pub struct Faults {
    pub entries: Vec<Entry>,
    places: HashMap<Key, usize>,
}

impl Faults {
    /// Adds a problem of the capture as a whole.
    pub fn add(&mut self, fault: Fault) {
        self.entry(fault, None, None);
    }

    /// Adds a problem of timing, with the time of its worst case.
    pub fn add_at(&mut self, time_ns: u64, fault: Fault) {
        self.entry(fault, Some(time_ns), None);
    }

    pub fn add_in_frame(&mut self, frame: u64, time_ns: u64, fault: Fault) {
        let entry = self.entry(fault, Some(time_ns), Some(frame));
        entry.later_frames += u64::from(entry.latest_frame != frame);
        entry.latest_frame = frame;
    }

    /// Drops the problems that only follow from another.
    pub fn remove(&mut self, follows: impl Fn(&Fault) -> bool) {
        self.entries.retain(|entry| !follows(&entry.fault));
        self.index();
    }

    /// Adds problems of other kinds than these.
    pub fn append(&mut self, others: Self) {
        self.entries.extend(others.entries);
        self.index();
    }

    pub fn sort_by_key(&mut self, rank: impl Fn(&Fault) -> u8) {
        self.entries.sort_by_key(|entry| rank(&entry.fault));
        self.index();
    }

    pub fn any(&self, is_meant: impl Fn(&Fault) -> bool) -> bool {
        self.entries.iter().any(|entry| is_meant(&entry.fault))
    }

    fn index(&mut self) {
        let keys = self.entries.iter().map(|entry| key(&entry.fault));
        self.places = keys.zip(0..).collect();
    }

    fn entry(&mut self, fault: Fault, time_ns: Option<u64>, frame: Option<u64>) -> &mut Entry {
        let place = *self.places.entry(key(&fault)).or_insert(self.entries.len());
        if place == self.entries.len() {
            self.entries.push(Entry {
                fault,
                time_ns,
                first_frame: frame,
                latest_frame: frame.unwrap_or(0),
                later_frames: 0,
            });
        }
        &mut self.entries[place]
    }
}
