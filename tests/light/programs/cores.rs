//! What the wrappers go around: a driver or a chain, which a program can take apart and rebuild.

use fastrand::Rng;
use lv52xx::bus::AsyncBus;
use lv52xx::bus::protocol::Speaks;
use lv52xx::rgb::Driver;
use lv52xx::{AnyChip, Chain, ChipList, Leds, Refresh};
use lv52xx_sim::{Delay, Pin};

use super::layer::{AnyOutput, Layer, any_color, any_colors};
use crate::rig::*;

/// Evaluates `$then` with the driver in `$chip`, which must be one of the `$types`.
macro_rules! with_driver {
    ($chip:expr, $driver:ident => $then:expr) => {
        with_driver!($chip, [Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn], $driver => $then)
    };
    ($chip:expr, [$($types:ident),+], $driver:ident => $then:expr) => {
        match $chip {
            $(AnyChip::$types($driver) => $then,)+
            other => panic!("{other:?} has no such call"),
        }
    };
}

/// Detached drivers, in any of the forms that a chain takes.
pub trait List: Clone {
    fn from_any(chips: &mut impl Iterator<Item = AnyChip>) -> Self;

    fn to_any(&self) -> Vec<AnyChip>;

    fn drivers(&self) -> Vec<&dyn AnyDriver>;

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver>;
}

impl<M: Kind> List for Driver<M> {
    fn from_any(chips: &mut impl Iterator<Item = AnyChip>) -> Self {
        M::from_any(chips.next().unwrap())
    }

    fn to_any(&self) -> Vec<AnyChip> {
        vec![M::to_any(self.clone())]
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        vec![self]
    }

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver> {
        vec![self]
    }
}

impl List for AnyChip {
    fn from_any(chips: &mut impl Iterator<Item = AnyChip>) -> Self {
        chips.next().unwrap()
    }

    fn to_any(&self) -> Vec<AnyChip> {
        vec![self.clone()]
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        with_driver!(self, driver => vec![driver])
    }

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver> {
        with_driver!(self, driver => vec![driver])
    }
}

impl<C: List, const N: usize> List for [C; N] {
    fn from_any(chips: &mut impl Iterator<Item = AnyChip>) -> Self {
        std::array::from_fn(|_| C::from_any(chips))
    }

    fn to_any(&self) -> Vec<AnyChip> {
        self.iter().flat_map(C::to_any).collect()
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        self.iter().flat_map(C::drivers).collect()
    }

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver> {
        self.iter_mut().flat_map(C::drivers_mut).collect()
    }
}

impl<C: List, D: List> List for (C, D) {
    fn from_any(chips: &mut impl Iterator<Item = AnyChip>) -> Self {
        (C::from_any(chips), D::from_any(chips))
    }

    fn to_any(&self) -> Vec<AnyChip> {
        [self.0.to_any(), self.1.to_any()].concat()
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        [self.0.drivers(), self.1.drivers()].concat()
    }

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver> {
        let (first, second) = (self.0.drivers_mut(), self.1.drivers_mut());
        first.into_iter().chain(second).collect()
    }
}

pub trait Core: Layer + Leds<Bus: AnyBus, Output: AnyOutput> + Sized {
    fn assemble(bus: Self::Bus, chips: Vec<AnyChip>) -> Self;

    fn take_apart(self) -> (Self::Bus, Vec<AnyChip>);

    fn drivers(&self) -> Vec<&dyn AnyDriver>;

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver>;

    /// Calls a setter that only this type has.
    fn set_own(&mut self, rng: &mut Rng);

    /// Puts clones in the place of the chips, after `edit` has had them. A driver has no such way.
    fn replace_chips(&mut self, _edit: impl FnOnce(&mut [AnyChip])) {}

    /// `None` if this type cannot pulse a reset line for all its chips.
    fn reset_all(&mut self, _pin: &mut Pin, _delay: &mut Delay) -> Option<Outcome> {
        None
    }
}

impl<M: Kind<Channel: AnyOutput> + Speaks<B::Protocol>, B: AnyBus> Core for Driver<M, B> {
    fn assemble(bus: B, mut chips: Vec<AnyChip>) -> Self {
        let driver = M::from_any(chips.remove(0));
        call!(driver.attach(bus))
    }

    fn take_apart(self) -> (B, Vec<AnyChip>) {
        let (bus, driver) = call!(self.detach());
        (bus, driver.to_any())
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        vec![self]
    }

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver> {
        vec![self]
    }

    fn set_own(&mut self, rng: &mut Rng) {
        M::call_own_setter(self, rng);
    }
}

impl<C: List + ChipList + Speaks<B::Protocol>, B: AnyBus> Core for Chain<B, C> {
    fn assemble(bus: B, chips: Vec<AnyChip>) -> Self {
        Chain::new(bus, C::from_any(&mut chips.into_iter())).unwrap()
    }

    fn take_apart(self) -> (B, Vec<AnyChip>) {
        let (bus, chips) = self.release();
        (bus, chips.to_any())
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        self.chips().drivers()
    }

    fn drivers_mut(&mut self) -> Vec<&mut dyn AnyDriver> {
        call!(self.chips_mut()).drivers_mut()
    }

    fn set_own(&mut self, rng: &mut Rng) {
        let count = Leds::led_count(self);
        match rng.u8(..6) {
            0 => call!(self.all_off()),
            1 => call!(self.set_color_order(pick(rng, &COLOR_ORDERS))),
            2 => call!(self.set_colors(any_colors(count, rng))),
            _ => drop(call!(self.set_color(rng.usize(..=count), any_color(rng)))),
        }
    }

    fn replace_chips(&mut self, edit: impl FnOnce(&mut [AnyChip])) {
        let mut chips = self.chips().to_any();
        edit(&mut chips);
        *self.chips_mut() = C::from_any(&mut chips.into_iter());
    }

    fn reset_all(&mut self, pin: &mut Pin, delay: &mut Delay) -> Option<Outcome> {
        Some(Outcome::of(call!(self.reset(pin, delay))))
    }
}

/// `None` if the chip has no reset pin.
pub fn reset_one(chip: &mut AnyChip, pin: &mut Pin, delay: &mut Delay) -> Option<Outcome> {
    (!matches!(chip, AnyChip::Lv5237ja(_))).then(|| {
        with_driver!(chip, [Lv5235v, Lv5239ta, Lv52511mn], it => Outcome::of(call!(it.reset(pin, delay))))
    })
}

/// A bus, and the calls that lend it to detached drivers.
pub trait AnyBus: Wired + AsyncBus {
    fn flush_one(&mut self, chip: &mut AnyChip, polls: Option<usize>) -> Outcome;

    fn refresh_one(
        &mut self,
        chip: &mut AnyChip,
        refresh: &mut Refresh,
        polls: Option<usize>,
    ) -> Outcome;

    /// `None` if the bus has no acknowledge.
    fn probe_each(
        &mut self,
        _: &mut [AnyChip],
        _polls: Option<usize>,
        _: &mut Rng,
    ) -> Option<Outcome> {
        None
    }
}

macro_rules! detached_calls {
    ($types:tt) => {
        fn flush_one(&mut self, chip: &mut AnyChip, polls: Option<usize>) -> Outcome {
            with_driver!(chip, $types, it => blocking_or_async!(polls, it.flush_on / flush_on_async(self)))
        }

        fn refresh_one(&mut self, chip: &mut AnyChip, refresh: &mut Refresh, polls: Option<usize>) -> Outcome {
            with_driver!(chip, $types, it => {
                blocking_or_async!(polls, it.refresh_on / refresh_on_async(self, refresh))
            })
        }
    };
}

impl AnyBus for ThreeWireOnSpi {
    detached_calls!([Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn]);
}

impl AnyBus for TwoWireOnSpi {
    detached_calls!([Lv5237ja, Lv5239ta, Lv52511mn]);
}

impl AnyBus for I2c {
    detached_calls!([Lv5235v, Lv52511mn]);

    fn probe_each(
        &mut self,
        chips: &mut [AnyChip],
        polls: Option<usize>,
        rng: &mut Rng,
    ) -> Option<Outcome> {
        Some(match (rng.u8(..3), chips) {
            (0, [chip]) => with_driver!(chip, [Lv5235v, Lv52511mn], it => {
                blocking_or_async!(polls, it.probe_on / probe_on_async(self))
            }),
            (1, [chip]) => with_driver!(chip, [Lv5235v, Lv52511mn], it => {
                let mut driver = it.clone().attach(self);
                let outcome = blocking_or_async!(polls, driver.probe / probe_async());
                *it = driver.detach().1;
                outcome
            }),
            (_, chips) => {
                let mut chain = Chain::new(self, chips).unwrap();
                blocking_or_async!(polls, chain.probe / probe_async())
            }
        })
    }
}
