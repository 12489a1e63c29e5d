//! A driver, a chain or a power limit, on any bus, behind one interface.

use lv52xx::bus::protocol::Speaks;
use lv52xx::power::Limited;
use lv52xx::rgb::Driver;
use lv52xx::{Chain, Chips, Leds, Microamps, Refresh};
use lv52xx_sim::Line;

use crate::rig::*;

pub trait Subject {
    fn drivers(&mut self) -> Vec<&mut dyn AnyDriver>;

    /// Flushes, or refreshes if there is a `refresh`. With `polls` it is async, if the bus can be.
    fn send(&mut self, refresh: Option<&mut Refresh>, polls: Option<usize>) -> Outcome;

    /// Makes the chips lose their state, in a way that the driver knows of.
    fn reset(&mut self, bench: &Bench);

    fn budget_ua(&self) -> Option<u32> {
        None
    }

    /// The registers that a flush would leave, where those are not the ones that were set.
    fn dimmed(&self) -> Option<Vec<Vec<u8>>> {
        None
    }
}

pub trait AnyBus: Wired {
    fn send(
        leds: &mut impl Leds<Bus = Self>,
        refresh: Option<&mut Refresh>,
        _polls: Option<usize>,
    ) -> Outcome {
        Outcome::of(match refresh {
            Some(refresh) => call!(leds.refresh(refresh)),
            None => call!(leds.flush()),
        })
    }
}

impl AnyBus for ThreeWireOnPins {}

impl AnyBus for TwoWireOnPins {}

macro_rules! async_buses {
    ($($bus:ty),+) => {$(
        impl AnyBus for $bus {
            fn send(leds: &mut impl Leds<Bus = Self>, refresh: Option<&mut Refresh>, polls: Option<usize>) -> Outcome {
                match refresh {
                    Some(refresh) => blocking_or_async!(polls, leds.refresh / refresh_async(refresh)),
                    None => blocking_or_async!(polls, leds.flush / flush_async()),
                }
            }
        }
    )+};
}
async_buses!(I2c, ThreeWireOnSpi, TwoWireOnSpi);

macro_rules! subject {
    ([$($generics:tt)*] $leds:ty $(, through $inner:ident)? { $($own:item)* }) => {
        impl<B: AnyBus, $($generics)*> Subject for $leds {
            fn drivers(&mut self) -> Vec<&mut dyn AnyDriver> {
                self$(.$inner())?.each()
            }

            fn send(&mut self, refresh: Option<&mut Refresh>, polls: Option<usize>) -> Outcome {
                <B as AnyBus>::send(self, refresh, polls)
            }

            $($own)*
        }
    };
}

subject!([M: Kind] Driver<M, B> {
    fn reset(&mut self, bench: &Bench) {
        bench.chips[0].power_cycle();
        self.invalidate();
    }
});

subject!([C: Chips + AnyDrivers] Chain<B, C> {
    fn reset(&mut self, bench: &Bench) {
        Chain::reset(self, &mut bench.pin(Line::Reset), &mut bench.sim.delay()).unwrap();
    }
});

subject!([C: Chips + AnyDrivers + Clone + Speaks<B::Protocol>] Limited<Chain<B, C>>, through unlimited_mut {
    fn reset(&mut self, bench: &Bench) {
        Subject::reset(self.unlimited_mut(), bench);
    }

    fn budget_ua(&self) -> Option<u32> {
        Some(self.budget().0)
    }

    /// Rehearses the flush with copies of the drivers, on chips of their own and with no fault.
    fn dimmed(&self) -> Option<Vec<Vec<u8>>> {
        let (bench, mut copy) = chain::<B, _>(self.unlimited().chips().clone());
        bench.sim.set_logging(false);
        copy.invalidate();
        let set = copy.registers_of_each();
        Limited::new(copy, board(), self.budget()).flush().unwrap();
        let chips = bench.chips.iter().zip(set);
        Some(chips.map(|(chip, set)| chip.registers()[..set.len()].to_vec()).collect())
    }
});

pub type Setup = fn() -> (Bench, Box<dyn Subject>);

pub fn alone<M: Kind + Speaks<B::Protocol>, B: AnyBus>() -> (Bench, Box<dyn Subject>) {
    let (bench, leds) = single::<M, B>();
    (bench, Box::new(leds))
}

pub fn chained<M: Kind + Speaks<B::Protocol>, B: AnyBus, const N: usize>()
-> (Bench, Box<dyn Subject>) {
    let (bench, wall) = chain::<B, _>(row::<M, N>(1));
    (bench, Box::new(wall))
}

/// Two chips, with a budget that some random pictures exceed and some do not.
pub fn limited<M: Kind + Speaks<B::Protocol>, B: AnyBus>() -> (Bench, Box<dyn Subject>) {
    let (bench, wall) = chain::<B, _>(row::<M, 2>(1));
    (
        bench,
        Box::new(Limited::new(wall, board(), Microamps(30_000))),
    )
}

pub fn all_four<B: AnyBus<Protocol = lv52xx::bus::protocol::ThreeWire>>()
-> (Bench, Box<dyn Subject>) {
    let first = (detached::<Lv5235>(1), detached::<Lv5237>(1));
    let (bench, wall) = chain::<B, _>((first, (detached::<Lv5239>(2), detached::<Lv52511>(3))));
    (bench, Box::new(wall))
}
