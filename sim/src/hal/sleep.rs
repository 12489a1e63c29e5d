//! Makes futures finish in the order of virtual time, on any executor.
//!
//! A waiting future signs in with what it waits for, and keeps waking itself. Only the one that is
//! due first may move the clock.

use std::future::poll_fn;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::world::{Shared, World};
use crate::{ChipId, Error};

/// Polls without progress after which an earlier future counts as no longer being polled.
const POLLS_TO_OVERTAKE: u32 = 1_000;

/// Polls without progress after which a wait with no end in sight fails.
const POLLS_TO_STALL: u32 = 100_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Until {
    Time(u64),
    /// INTO has had this many edges.
    IntoEdges(ChipId, u64),
}

impl Until {
    fn due_ns(self, world: &mut World) -> Option<u64> {
        match self {
            Self::Time(time) => Some(time),
            Self::IntoEdges(chip, wanted) => {
                let silicon = world.silicon(chip);
                match wanted.saturating_sub(silicon.animator.into_edges) {
                    0 => Some(0),
                    // Time alone can only make INTO active.
                    1 if wanted % 2 == 1 => silicon.next_interrupt(),
                    _ => None,
                }
            }
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Sleepers {
    tickets_issued: u64,
    waiting: Vec<(u64, Until)>,
}

/// Signs a future out, also when it is dropped unfinished.
struct Ticket<'a>(&'a Shared, u64);

impl<'a> Ticket<'a> {
    fn new(shared: &'a Shared, until: Until) -> Self {
        let sleepers = &mut shared.lock().sleepers;
        sleepers.tickets_issued += 1;
        sleepers.waiting.push((sleepers.tickets_issued, until));
        Self(shared, sleepers.tickets_issued)
    }
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        let waiting = &mut self.0.lock().sleepers.waiting;
        waiting.retain(|&(ticket, _)| ticket != self.1);
    }
}

fn is_first(world: &mut World, due_ns: u64) -> bool {
    (0..world.sleepers.waiting.len()).all(|index| {
        let (_, other) = world.sleepers.waiting[index];
        other.due_ns(world).is_none_or(|other| other >= due_ns)
    })
}

async fn yield_once() {
    let mut yielded = false;
    poll_fn(|context| {
        if std::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// Returns `Pending` at least once, so that whatever races it can sign in. Only a wait for INTO
/// can fail.
pub(super) async fn sleep(shared: &Shared, until: Until) -> Result<(), Error> {
    let _ticket = Ticket::new(shared, until);
    let (mut seen_ns, mut idle_polls) = (0, 0);
    loop {
        yield_once().await;
        let world = &mut *shared.lock();
        idle_polls = if world.now == seen_ns {
            idle_polls + 1
        } else {
            0
        };
        seen_ns = world.now;
        match until.due_ns(world) {
            Some(due) if due <= seen_ns => return Ok(()),
            Some(due) if is_first(world, due) || idle_polls > POLLS_TO_OVERTAKE => {
                world.reach(due);
                return Ok(());
            }
            None if idle_polls > POLLS_TO_STALL => return Err(Error::Stalled),
            _ => {}
        }
    }
}

/// Whether a transfer gives way between bytes. It lets both traits share one body.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    Blocking,
    Async,
}

impl Pace {
    /// Gives way once, without letting a delay move the clock meanwhile.
    pub async fn pause(self, shared: &Shared) {
        if let Self::Async = self {
            let _ticket = Ticket::new(shared, Until::Time(0));
            yield_once().await;
        }
    }
}

/// Runs a transfer that has [`Pace::Blocking`].
pub(super) fn block_on<T>(transfer: impl Future<Output = T>) -> T {
    match pin!(transfer).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("a blocking transfer never pauses"),
    }
}
