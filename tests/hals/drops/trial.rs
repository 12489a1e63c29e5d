//! One subject on a misbehaving HAL, beside what it shows when nothing goes wrong.

use core::time::Duration;

use embassy_futures::{block_on, poll_once};
use fastrand::Rng;
use lv52xx_sim::{Chip, Line, Model, Part, PinState};

use super::hals::Setup;
use super::subjects::{Call, Make, Subject};
use crate::bench::Bench;

type Registers = Vec<Vec<u8>>;

fn registers(bench: &Bench) -> Registers {
    bench.chips.iter().map(Chip::registers).collect()
}

/// The chips' registers before and after the change that every trial makes.
pub struct Pictures {
    pub old: Registers,
    pub new: Registers,
}

impl Pictures {
    /// From blocking flushes on an ideal HAL, whose bytes other tests check.
    pub fn of(make: Make) -> Self {
        let mut trial = Trial::new(make, Setup::IDEAL);
        let old = registers(&trial.bench);
        assert!(trial.subject.flush());
        let new = registers(&trial.bench);
        assert_ne!(old, new);
        Self { old, new }
    }
}

pub struct Trial {
    pub bench: Bench,
    pub subject: Box<dyn Subject>,
    /// Chips on the same wires that have no driver.
    pub bystanders: Vec<Chip>,
}

impl Trial {
    /// The chips show the old picture, and the drivers hold the new one.
    pub fn new(make: Make, setup: Setup) -> Self {
        let (bench, mut subject) = make(setup);
        // At the addresses that zeros, ones and shifted bytes are likeliest to spell.
        let parts = [
            (Model::Lv5237ja, 0),
            (Model::Lv5237ja, 3),
            (Model::Lv52511mn, 48),
        ];
        let attach = |(model, straps)| bench.wires.attach(Part::new(model, straps)).ok();
        let bystanders = parts.into_iter().filter_map(attach).collect();
        let mut rng = Rng::with_seed(10);
        subject.paint(&mut rng);
        assert!(subject.flush());
        subject.paint(&mut rng);
        bench.sim.clear_logs();
        Self {
            bench,
            subject,
            bystanders,
        }
    }

    pub fn wait_us(&self, us: u64) {
        self.bench.sim.advance(Duration::from_micros(us));
    }

    pub fn flush(&mut self, is_async: bool) -> bool {
        if is_async {
            block_on(self.subject.flush_async())
        } else {
            self.subject.flush()
        }
    }

    /// Checks that the chips hold `wanted`, with nothing still on its way and nothing left to send.
    pub fn assert_shows(&mut self, wanted: &Registers) {
        assert_eq!(&registers(&self.bench), wanted);
        assert_eq!(self.bench.wires.level(Line::Sden), PinState::Low);
        let (clocks, calls) = (self.bench.wires.clocks(), self.bench.sim.hal_calls());
        self.wait_us(1_000);
        assert!(self.subject.flush());
        assert_eq!(self.bench.wires.clocks(), clocks);
        assert_eq!(self.bench.sim.hal_calls(), calls);
    }

    /// Whether any chip has latched a value that is in neither picture.
    pub fn saw_stray_bytes(&self, pictures: &Pictures) -> bool {
        let is_stray = |(index, chip): (usize, &Chip)| {
            chip.writes().iter().any(|write| {
                let held =
                    |picture: &Registers| picture[index].get(usize::from(write.register)).copied();
                ![held(&pictures.old), held(&pictures.new)].contains(&Some(write.value))
            })
        };
        self.bench.chips.iter().enumerate().any(is_stray)
    }
}

/// Polls `call` so many times, and gives it back if it has not finished.
pub fn unfinished(mut call: Call<'_>, polls: usize) -> Option<Call<'_>> {
    (0..polls)
        .all(|_| poll_once(&mut call).is_pending())
        .then_some(call)
}

/// Each of the first polls, where the address and the register go out, and then a sample.
pub fn points() -> impl Iterator<Item = usize> {
    (1..28).chain((28..).step_by(7))
}
