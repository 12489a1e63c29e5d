//! Drivers on simulated wires.

mod buses;
mod chips;
mod sets;

pub use buses::*;
pub use chips::*;
use lv52xx::bus::protocol::Speaks;
use lv52xx::power::Board;
use lv52xx::rgb::{Address, Driver};
use lv52xx::{Chain, Chips, Millivolts, Ohms};
use lv52xx_sim::Chip;
pub use sets::*;

pub use crate::common::*;

/// Calls `check::<M, B>()` for every chip on every bus that it has.
macro_rules! on_every_bus {
    ($check:ident) => {{
        use crate::rig::*;
        on_every_bus!($check, Lv5235: I2c, ThreeWireOnSpi, ThreeWireOnPins);
        on_every_bus!($check, Lv5237: ThreeWireOnSpi, ThreeWireOnPins, TwoWireOnSpi, TwoWireOnPins);
        on_every_bus!($check, Lv5239: ThreeWireOnSpi, ThreeWireOnPins, TwoWireOnSpi, TwoWireOnPins);
        on_every_bus!($check, Lv52511: I2c, ThreeWireOnSpi, ThreeWireOnPins, TwoWireOnSpi, TwoWireOnPins);
    }};
    ($check:ident, $chip:ty: $($bus:ty),+) => {$(
        println!("{} on {}", stringify!($chip), stringify!($bus));
        $check::<$chip, $bus>();
    )+};
}

/// Calls `check::<M>()` for every chip.
macro_rules! on_every_chip {
    ($check:ident) => {{
        use crate::rig::*;
        $check::<Lv5235>();
        $check::<Lv5237>();
        $check::<Lv5239>();
        $check::<Lv52511>();
    }};
}

/// The resistor of every chip on a [`Bench`].
pub const RESISTOR: Ohms = Ohms(29_000);

pub fn board() -> Board {
    Board::new(RESISTOR, Millivolts(1000)).unwrap()
}

impl Bench {
    /// Whether each chip holds what its driver's getters say.
    pub fn matches(&self, drivers: &mut impl AnyDrivers) -> bool {
        self.hold(&drivers.registers_of_each())
    }

    pub fn hold(&self, registers: &[Vec<u8>]) -> bool {
        assert_eq!(self.chips.len(), registers.len());
        let holds = |(chip, wanted): (&Chip, &Vec<u8>)| chip.registers().starts_with(wanted);
        self.chips.iter().zip(registers).all(holds)
    }
}

pub fn detached<M: Kind>(straps: u8) -> Driver<M> {
    Driver::detached(Address::new(straps).unwrap())
}

/// Chips with strap numbers from `first` up.
pub fn row<M: Kind, const N: usize>(first: u8) -> [Driver<M>; N] {
    core::array::from_fn(|index| detached(first + index as u8))
}

/// A new driver, and its chip at strap number 1.
pub fn single<M: Kind + Speaks<B::Protocol>, B: Wired>() -> (Bench, Driver<M, B>) {
    let bench = Bench::new(B::PROTOCOL, [part::<M>(1)]);
    let leds = Driver::new(B::on(&bench), Address::new(1).unwrap());
    (bench, leds)
}

/// Like [`single`], with the first flush done and forgotten.
pub fn flushed<M: Kind + Speaks<B::Protocol>, B: Wired>() -> (Bench, Driver<M, B>) {
    let (bench, mut leds) = single();
    leds.flush().unwrap();
    bench.sim.clear_logs();
    (bench, leds)
}

/// A new chain, and a chip for each of its drivers.
pub fn chain<B: Wired, C>(mut drivers: C) -> (Bench, Chain<B, C>)
where
    C: Chips + AnyDrivers + Speaks<B::Protocol>,
{
    let bench = Bench::new(B::PROTOCOL, drivers.each().iter().map(|it| it.part()));
    let chain = Chain::new(B::on(&bench), drivers).unwrap();
    (bench, chain)
}
