//! A call that may meet a fault of its HAL, or be dropped.

use std::task::Poll;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use fastrand::Rng;
use lv52xx_sim::{Fault, Sim};

use super::log::log_note;

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub const REFUSED_DATA: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data);

/// Never a refused address, which would say that the chip has no power.
pub fn any_fault(rng: &mut Rng) -> Fault {
    use ErrorKind::{ArbitrationLoss, Bus, Other};

    let midway = Fault::after_bytes(rng.usize(1..12));
    let fault = pick(rng, &[Fault::BEFORE, Fault::AFTER, midway]);
    fault.i2c_kind(pick(rng, &[Other, Bus, ArbitrationLoss, REFUSED_DATA]))
}

/// How a call is to go.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// With these the call is async, and is dropped after so many.
    pub polls: Option<usize>,
    /// Which HAL calls fail, and how.
    pub faults: Vec<(u64, Fault)>,
}

impl Attempt {
    pub fn good(is_async: bool) -> Self {
        Self {
            polls: is_async.then_some(usize::MAX),
            faults: Vec::new(),
        }
    }

    pub fn failing(call: u64, fault: Fault, is_async: bool) -> Self {
        let faults = vec![(call, fault)];
        Self {
            faults,
            ..Self::good(is_async)
        }
    }

    pub fn dropped_after(polls: usize) -> Self {
        let polls = Some(polls);
        Self {
            polls,
            ..Self::good(true)
        }
    }

    /// Any trouble comes within about so many HAL calls as one of `reaches`. Give several, so that
    /// it comes early in a short call and late in a long one.
    pub fn any(rng: &mut Rng, reaches: &[u64]) -> Self {
        let reach = pick(rng, reaches);
        match rng.u8(..8) {
            0..3 => Self::failing(rng.u64(..reach), any_fault(rng), rng.bool()),
            3..5 => Self::dropped_after(rng.usize(1..7 * reach as usize)),
            _ => Self::good(rng.bool()),
        }
    }

    /// Comes just before the call.
    pub fn begin(&self, sim: &Sim) {
        for &(call, fault) in &self.faults {
            sim.fail_call(call, fault);
        }
    }

    /// Comes just after it, and returns how many faults struck. A missing chip excuses an error.
    pub fn end(&self, sim: &Sim, outcome: Outcome, all_answer: bool) -> usize {
        let strikes = self.faults.len() - sim.cancel_faults();
        log_note(format!("{outcome:?} in {self:?}"));
        match outcome {
            Outcome::Succeeded => assert!(strikes == 0, "a HAL's error was swallowed"),
            Outcome::Failed => assert!(strikes > 0 || !all_answer, "an error has no cause"),
            Outcome::Dropped => {}
        }
        strikes
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Succeeded,
    Failed,
    Dropped,
}

impl Outcome {
    pub fn of<T, E>(result: Result<T, E>) -> Self {
        result.map_or(Self::Failed, |_| Self::Succeeded)
    }

    pub fn after<T, E>(polls: usize, call: impl Future<Output = Result<T, E>>) -> Self {
        poll_then_drop(call, polls).map_or(Self::Dropped, Self::of)
    }
}

/// Makes and logs a blocking call, or with `$polls` its async twin, and gives the `Outcome`.
macro_rules! blocking_or_async {
    ($polls:ident, $leds:ident.$blocking:ident / $async:ident($($argument:expr),*)) => {
        match $polls {
            #[cfg(feature = "async")]
            Some(polls) => crate::common::Outcome::after(polls, call!($leds.$async($($argument),*))),
            _ => crate::common::Outcome::of(call!($leds.$blocking($($argument),*))),
        }
    };
}

/// Polls `future` so many times and drops it, unless it finishes first.
pub fn poll_then_drop<F: Future>(future: F, polls: usize) -> Option<F::Output> {
    let mut future = std::pin::pin!(future);
    (0..polls).find_map(|_| match embassy_futures::poll_once(&mut future) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}
