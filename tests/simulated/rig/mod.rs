//! Drivers on simulated wires.

mod buses;
#[macro_use]
mod calls;
mod chips;
mod sets;

pub use buses::*;
pub use calls::*;
pub use chips::*;
use lv52xx::bus::protocol::Speaks;
use lv52xx::power::Board;
use lv52xx::rgb::{Address, Driver};
use lv52xx::{Chain, Chips, Millivolts, Ohms};
use lv52xx_sim::{Chip, Part, Protocol, Sim, Wires};
pub use sets::*;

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

/// One bus and its chips. When it is dropped, it checks that no datasheet was breached.
pub struct Bench {
    pub sim: Sim,
    pub wires: Wires,
    pub chips: Vec<Chip>,
}

impl Bench {
    pub fn new(protocol: Protocol, parts: impl IntoIterator<Item = Part>) -> Self {
        Self::on(&Sim::new(), protocol, parts)
    }

    /// One of several buses that share a clock.
    pub fn on(sim: &Sim, protocol: Protocol, parts: impl IntoIterator<Item = Part>) -> Self {
        let (sim, wires) = (sim.clone(), sim.wires(protocol));
        let chips = parts
            .into_iter()
            .map(|part| wires.attach(part).unwrap())
            .collect();
        Self { sim, wires, chips }
    }

    /// The bytes of each frame since the logs were cleared, which this does again.
    pub fn take_frames(&self) -> Vec<Vec<u8>> {
        let frames = self
            .wires
            .frames()
            .into_iter()
            .map(|frame| frame.bytes)
            .collect();
        self.sim.clear_logs();
        frames
    }

    /// What every output of every chip shows, in 256ths.
    pub fn levels(&self) -> Vec<u16> {
        self.chips.iter().flat_map(Chip::duties).collect()
    }

    /// Each level that an output of the first chip has gone to since the logs were cleared.
    pub fn steps(&self, output: usize) -> Vec<u16> {
        let changes = self.chips[0].history().into_iter();
        let own = changes.filter(|it| it.index == output && it.from.duty() != it.to.duty());
        own.map(|change| change.to.duty()).collect()
    }

    pub fn supply_current_ua(&self) -> f64 {
        self.chips.iter().map(Chip::supply_current_ua).sum()
    }

    /// Checks the supply current after each latch since the logs were cleared.
    pub fn assert_never_over(&self, budget: u32) {
        let mut changes: Vec<_> = self.chips.iter().flat_map(|chip| chip.history()).collect();
        changes.sort_by_key(|change| change.time_ns);
        let mut current = self.supply_current_ua();
        for latch in changes.chunk_by(|a, b| a.time_ns == b.time_ns).rev() {
            assert!(
                current <= f64::from(budget) + 0.001,
                "{current} µA after {latch:?}"
            );
            current -= latch
                .iter()
                .map(|it| it.to.average_ua - it.from.average_ua)
                .sum::<f64>();
        }
    }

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

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.sim.problems(), []);
        }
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

/// Polls `future` so many times and drops it, unless it finishes first.
#[cfg(feature = "async")]
pub fn poll_then_drop<F: Future>(future: F, polls: usize) -> Option<F::Output> {
    use core::task::Poll;

    let mut future = core::pin::pin!(future);
    (0..polls).find_map(|_| match embassy_futures::poll_once(&mut future) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}
