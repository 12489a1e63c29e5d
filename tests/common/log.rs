//! What the program on this thread has called, and what its wires have carried.

use std::cell::RefCell;

use super::bench::Bench;

thread_local!(static LOG: RefCell<Log> = RefCell::default());

#[derive(Default)]
pub struct Log {
    /// The receiver's type or the trait, and the method.
    calls: Vec<(&'static str, &'static str)>,
    /// For the report of a failure.
    pub notes: Vec<String>,
    /// The number of the bus, and the bytes.
    pub frames: Vec<(usize, Vec<u8>)>,
}

impl Log {
    /// All since it was last taken.
    pub fn take() -> Self {
        LOG.take()
    }

    /// As `Driver::flush` and the like.
    pub fn calls(&self) -> impl Iterator<Item = String> {
        self.calls.iter().map(|(owner, method)| {
            let path = owner.split('<').next().unwrap();
            format!("{}::{method}", path.rsplit(':').next().unwrap())
        })
    }
}

/// Makes a call, and logs it: `call!(leds.flush())` or `call!(Leds::flush(leds))`.
macro_rules! call {
    ($owner:ident::$method:ident($($argument:expr),*)) => {{
        crate::common::log_call(stringify!($owner), stringify!($method));
        $owner::$method($($argument),*)
    }};
    ($receiver:ident.$method:ident($($argument:expr),*)) => {{
        crate::common::log_call(std::any::type_name_of_val(&$receiver), stringify!($method));
        $receiver.$method($($argument),*)
    }};
}

pub fn log_call(owner: &'static str, method: &'static str) {
    LOG.with_borrow_mut(|log| log.calls.push((owner, method)));
}

pub fn log_note(note: impl Into<String>) {
    LOG.with_borrow_mut(|log| log.notes.push(note.into()));
}

/// Logs the frames of buses that share a clock, in order of time, and clears the simulator's logs.
/// A program clears those in no other way, or the digest would miss frames.
pub fn log_frames(benches: &[&Bench]) {
    let mut frames = Vec::new();
    for (bus, bench) in benches.iter().enumerate() {
        frames.extend(bench.wires.frames().into_iter().map(|frame| (bus, frame)));
    }
    frames.sort_by_key(|(_, frame)| frame.start_ns);
    let frames = frames.into_iter().map(|(bus, frame)| (bus, frame.bytes));
    LOG.with_borrow_mut(|log| log.frames.extend(frames));
    benches[0].sim.clear_logs();
}
