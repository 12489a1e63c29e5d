//! Tuples, arrays and slices of limited buses.

use core::fmt::Debug;

use super::error::{OneOf, SupplyError};
use super::port::{CauseOf, Member, Port, Ports};
use super::round::Round;
#[cfg(feature = "async")]
use super::side_by_side::{side_by_side, start};
use crate::Error;
use crate::bus::BlockingBus;

/// What a [`Supply`](super::Supply) flushes: a tuple (of two to six), an array or a slice of
/// [`Limited`](crate::power::Limited)s or of `&mut`s to them, or a `&mut` of one of these.
///
/// This trait is sealed by the private trait `Ports`.
#[diagnostic::on_unimplemented(
    note = "give a tuple, an array or a slice of `&mut Limited`, with any `Dimmer` inside the limit"
)]
pub trait Buses: Ports {
    /// The HAL's error, or for a tuple [`OneOf`] theirs.
    type Cause: Debug;
}

/// [`Buses`] that `flush` works on. This trait is sealed.
#[diagnostic::on_unimplemented(
    note = "give a tuple, an array or a slice of `&mut Limited`, with any `Dimmer` inside the limit"
)]
pub trait BlockingBuses: Buses {
    #[doc(hidden)]
    fn send(&mut self, round: &mut Round) -> Result<(), SupplyError<Self::Cause>>;
}

/// [`Buses`] that `flush_async` works on. This trait is sealed.
#[cfg(feature = "async")]
#[diagnostic::on_unimplemented(
    note = "give a tuple, an array or a slice of `&mut Limited`, with any `Dimmer` inside the limit"
)]
pub trait AsyncBuses: Buses {
    #[doc(hidden)]
    fn send_async(
        &mut self,
        round: &mut Round,
    ) -> impl Future<Output = Result<(), SupplyError<Self::Cause>>>;
}

fn send<M: Member<Bus: BlockingBus>>(
    member: &mut M,
    round: &mut Round,
) -> Result<(), Error<CauseOf<M>>> {
    let grant = round.grant(member.limited());
    grant.map_or(Ok(()), |grant| member.limited().send(grant))
}

/// Keeps the first failure in `result`.
fn note<E, Cause>(
    result: &mut Result<(), SupplyError<Cause>>,
    (bus, outcome): (usize, Result<(), Error<E>>),
    wrap: impl FnOnce(E) -> Cause,
) {
    if let (Ok(()), Err(error)) = (&result, outcome) {
        let error = error.map(wrap);
        *result = Err(SupplyError { bus, error });
    }
}

impl<M: Member> Buses for [M] {
    type Cause = CauseOf<M>;
}

impl<M: Member> Ports for [M] {
    fn for_each(&mut self, action: &mut dyn FnMut(&mut dyn Port)) {
        self.iter_mut().for_each(|member| action(member.limited()));
    }
}

impl<M: Member<Bus: BlockingBus>> BlockingBuses for [M] {
    fn send(&mut self, round: &mut Round) -> Result<(), SupplyError<CauseOf<M>>> {
        let mut result = Ok(());
        for (bus, member) in self.iter_mut().enumerate() {
            note(&mut result, (bus, send(member, round)), |cause| cause);
        }
        result
    }
}

#[cfg(feature = "async")]
impl<M: Member<Bus: crate::bus::AsyncBus>> AsyncBuses for [M] {
    /// Without `unsafe` or a heap, the number of futures has to be fixed.
    async fn send_async(&mut self, round: &mut Round) -> Result<(), SupplyError<CauseOf<M>>> {
        let (mut result, mut bus, mut members) = (Ok(()), 0, self.iter_mut());
        while members.len() > 0 {
            let mut next = || start(members.next(), round);
            side_by_side!(
                a = next(),
                b = next(),
                c = next(),
                d = next(),
                e = next(),
                f = next()
            );
            for outcome in [a, b, c, d, e, f] {
                note(&mut result, (bus, outcome), |cause| cause);
                bus += 1;
            }
        }
        result
    }
}

/// Implements the traits for `$outer` by those of the `$inner` that it holds.
macro_rules! forward {
    ([$($generics:tt)*] $outer:ty => $inner:ty) => {
        impl<$($generics)*> Buses for $outer where $inner: Buses {
            type Cause = <$inner as Buses>::Cause;
        }

        impl<$($generics)*> Ports for $outer where $inner: Ports {
            fn for_each(&mut self, action: &mut dyn FnMut(&mut dyn Port)) {
                <$inner>::for_each(self, action);
            }
        }

        impl<$($generics)*> BlockingBuses for $outer where $inner: BlockingBuses {
            fn send(&mut self, round: &mut Round) -> Result<(), SupplyError<Self::Cause>> {
                <$inner>::send(self, round)
            }
        }

        #[cfg(feature = "async")]
        impl<$($generics)*> AsyncBuses for $outer where $inner: AsyncBuses {
            fn send_async(&mut self, round: &mut Round) -> impl Future<Output = Result<(), SupplyError<Self::Cause>>> {
                <$inner>::send_async(self, round)
            }
        }
    };
}

forward!([M, const N: usize] [M; N] => [M]);
forward!([B: ?Sized] &mut B => B);

macro_rules! tuple {
    ($($member:ident $name:ident $variant:ident $index:tt),+) => {
        impl<$($member: Member),+> Buses for ($($member,)+) {
            type Cause = OneOf<$(CauseOf<$member>),+>;
        }

        impl<$($member: Member),+> Ports for ($($member,)+) {
            fn for_each(&mut self, action: &mut dyn FnMut(&mut dyn Port)) {
                $(action(self.$index.limited());)+
            }
        }

        impl<$($member: Member<Bus: BlockingBus>),+> BlockingBuses for ($($member,)+) {
            fn send(&mut self, round: &mut Round) -> Result<(), SupplyError<Self::Cause>> {
                let mut result = Ok(());
                $(note(&mut result, ($index, send(&mut self.$index, round)), OneOf::$variant);)+
                result
            }
        }

        #[cfg(feature = "async")]
        impl<$($member: Member<Bus: crate::bus::AsyncBus>),+> AsyncBuses for ($($member,)+) {
            async fn send_async(&mut self, round: &mut Round) -> Result<(), SupplyError<Self::Cause>> {
                side_by_side!($($name = start(Some(&mut self.$index), round)),+);
                let mut result = Ok(());
                $(note(&mut result, ($index, $name), OneOf::$variant);)+
                result
            }
        }
    };
}

tuple!(A a Bus0 0, B b Bus1 1);
tuple!(A a Bus0 0, B b Bus1 1, C c Bus2 2);
tuple!(A a Bus0 0, B b Bus1 1, C c Bus2 2, D d Bus3 3);
tuple!(A a Bus0 0, B b Bus1 1, C c Bus2 2, D d Bus3 3, E e Bus4 4);
tuple!(A a Bus0 0, B b Bus1 1, C c Bus2 2, D d Bus3 3, E e Bus4 4, F f Bus5 5);
