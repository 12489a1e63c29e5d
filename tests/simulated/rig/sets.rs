//! One driver or many, as a list.

use fastrand::Rng;
use lv52xx::rgb::Driver;
use lv52xx::{Chain, Chips};

use super::{AnyDriver, Kind};

pub trait AnyDrivers {
    fn each(&mut self) -> Vec<&mut dyn AnyDriver>;

    fn registers_of_each(&mut self) -> Vec<Vec<u8>> {
        self.each().iter().map(|it| it.registers()).collect()
    }

    /// Gives every channel a new duty, and calls a few other setters on each chip.
    fn scramble(&mut self, rng: &mut Rng) {
        for driver in self.each() {
            (0..8).for_each(|_| driver.call_any_setter(rng));
            driver.repaint(rng);
        }
    }
}

impl<M: Kind, B> AnyDrivers for Driver<M, B> {
    fn each(&mut self) -> Vec<&mut dyn AnyDriver> {
        vec![self]
    }
}

impl<C: AnyDrivers, const N: usize> AnyDrivers for [C; N] {
    fn each(&mut self) -> Vec<&mut dyn AnyDriver> {
        self.iter_mut().flat_map(C::each).collect()
    }
}

impl<C: AnyDrivers, D: AnyDrivers> AnyDrivers for (C, D) {
    fn each(&mut self) -> Vec<&mut dyn AnyDriver> {
        self.0.each().into_iter().chain(self.1.each()).collect()
    }
}

impl<B, C: Chips + AnyDrivers> AnyDrivers for Chain<B, C> {
    fn each(&mut self) -> Vec<&mut dyn AnyDriver> {
        self.chips_mut().each()
    }
}
