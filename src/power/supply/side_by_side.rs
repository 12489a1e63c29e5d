//! Running the passes of several buses at once.
//!
//! embassy-futures' `join` would do, but it has a panic that the compiler cannot rule out.

use core::pin::Pin;
use core::task::{Context, Poll};

use super::port::{CauseOf, Member};
use super::round::Round;
use crate::Error;
use crate::bus::AsyncBus;

/// The pass of `member`, if there is one and it takes part in this round.
pub fn start<'a, M: Member<Bus: AsyncBus>>(
    mut member: Option<&'a mut M>,
    round: &mut Round,
) -> impl Future<Output = Result<(), Error<CauseOf<M>>>> + use<'a, M> {
    let grant = member
        .as_mut()
        .and_then(|member| round.grant(member.limited()));
    async move {
        match member.zip(grant) {
            Some((member, grant)) => member.limited().send_async(grant).await,
            None => Ok(()),
        }
    }
}

/// Polls a future unless it has its output, and says whether it has it now.
pub fn advance<F: Future>(
    (future, output): &mut (Pin<&mut F>, Option<F::Output>),
    context: &mut Context<'_>,
) -> bool {
    if output.is_none() {
        if let Poll::Ready(ready) = future.as_mut().poll(context) {
            *output = Some(ready);
        }
    }
    output.is_some()
}

/// Awaits all the futures, and gives each `$name` the result of its own.
macro_rules! side_by_side {
    ($($name:ident = $future:expr),+) => {
        $(let $name = core::pin::pin!($future);)+
        $(let mut $name = ($name, None);)+
        core::future::poll_fn(|context| {
            let all_done = $(super::side_by_side::advance(&mut $name, context))&+;
            if all_done { core::task::Poll::Ready(()) } else { core::task::Poll::Pending }
        })
        .await;
        $(let $name = $name.1.unwrap_or(Ok(()));)+
    };
}
pub(super) use side_by_side;
