//! Seeded random programs of every call in any order, with failures and dropped futures.
//!
//! Each program draws from its own random part of the calls. So some never start an animation, and
//! can be judged by their light, and some link only a few of the driver's rules.

mod calls;
mod coverage;
mod one_shots;
mod referee;
mod registers;

use calls::*;
use embedded_hal::digital::PinState;
use embedded_hal::i2c::ErrorKind;
use fastrand::Rng;
use lv52xx::Refresh;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{BringUp, Level, Lv5230bg, Page};
use lv52xx_sim::{Fault, Model, Part};
use referee::{Referee, Tally};

use crate::bench::*;

#[derive(Default)]
struct Program<'a> {
    seed: u64,
    calls: usize,
    /// The HAL calls that fail, counted from the start.
    faults: Vec<(u64, Fault)>,
    /// With this, the calls are the async ones.
    patience: Patience<'a>,
    /// Whether blocking calls are mixed in with those.
    also_blocks: bool,
    has_stray_bytes: bool,
}

#[derive(Default)]
struct Record {
    hal_calls: u64,
    #[cfg_attr(not(feature = "async"), expect(dead_code))]
    sent: Vec<Vec<u8>>,
    tally: Tally,
}

/// Prints the calls so far if the referee objects.
struct Log(u64, Vec<String>);

impl Drop for Log {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}:\n{}", self.0, self.1.join("\n"));
        }
    }
}

impl Program<'_> {
    fn new(seed: u64, calls: usize) -> Self {
        Self {
            seed,
            calls,
            ..Self::default()
        }
    }

    fn on_a_bad_bus(mut self) -> Self {
        let mut rng = Rng::with_seed(self.seed);
        for _ in 0..self.calls / 8 {
            let call = rng.u64(..self.calls as u64);
            self.faults.push((call, random_fault(&mut rng)));
        }
        self
    }

    fn run(mut self) -> Record {
        let mut rng = Rng::with_seed(self.seed);
        let (bench, mut firmware, mut referee) = self.set_up(&mut rng);
        let (setters, actions) = choose_calls(&mut rng);
        let (mut log, mut sent) = (Log(self.seed, Vec::new()), Vec::new());
        let setters_in_ten = rng.u8(4..9);

        for _ in 0..self.calls {
            if rng.u8(..100) == 0 {
                log.1.push("a new driver".into());
                firmware.display = Lv5230bg::detached(firmware.display.layout());
                referee.note_new_driver();
            } else if rng.u8(..10) < setters_in_ten {
                let setter = setters[rng.usize(..setters.len())];
                log.1.push(setter.names.join("."));
                (setter.call)(&mut firmware.display, &mut rng);
                referee.note_setter(&bench, &firmware.display);
            } else {
                let action = actions[rng.usize(..actions.len())];
                log.1.push(action.names[0].into());
                let blocks = rng.bool() && self.also_blocks;
                let patience = self.patience.as_mut().filter(|_| !blocks);
                let call =
                    |it: &mut _| (action.call)(it, &bench, patience.map(|it| &mut **it as _));
                referee.watch(&bench, &mut firmware, action.kind, call);
                log.1.push(format!("    {:02x?}", bench.sent()));
                sent.extend(bench.sent());
                bench.wait(rng.u64(..100));
            }
        }
        let hal_calls = bench.sim.hal_calls();
        bench.sim.cancel_faults();
        referee.watch(&bench, &mut firmware, Kind::Flush, |it| {
            assert_eq!((FLUSHES[0].call)(it, &bench, None), Outcome::Done);
            Outcome::Done
        });
        Record {
            hal_calls,
            sent,
            tally: referee.tally,
        }
    }

    /// A chip that holds anything, beside one of another kind, and firmware with a lit picture.
    fn set_up(&self, rng: &mut Rng) -> (Bench, Firmware, Referee) {
        let layout = layouts()[self.seed as usize % layouts().len()];
        let (part, gpi) = (part_with(layout), PinState::from(rng.bool()));
        let bench = Bench::new([part, part.self_clearing_go()][rng.usize(..2)]);
        let neighbour = Part::new(Model::Lv52511mn, 0x36);
        bench.wires.attach(neighbour).unwrap();
        bench.chip.preload(|_| rng.u8(..));
        bench.matrix.set_gpi(gpi);
        for &(call, fault) in &self.faults {
            bench.sim.fail_call(call, fault);
        }

        let mut i2c = bench.wires.i2c(400_000);
        if self.has_stray_bytes {
            i2c = i2c.dma_outlives_drop(&[rng.u8(..), rng.u8(..)]);
        }
        let base = layout.base(Page::One);
        let mut firmware = Firmware {
            display: Lv5230bg::detached(layout),
            bus: I2cBus::new(i2c),
            refresh: Refresh::new([rng.u16(3..100), 400][rng.usize(..2)]).unwrap(),
            walk: BringUp::new(Page::One).between(base, base + 1).unwrap(),
        };
        for (x, y) in every_dot().filter(|_| rng.u8(..3) == 0) {
            firmware
                .display
                .set_dot(x, y, Level::ALL[(x + y) as usize % 7]);
        }
        (
            bench,
            firmware,
            Referee::new(part, gpi, self.has_stray_bytes),
        )
    }
}

/// A random part of the calls. About half of the actions are flushes.
fn choose_calls(rng: &mut Rng) -> (Vec<&'static Setter>, Vec<&'static Action>) {
    let (moving, eighths) = (if rng.bool() { MOVING } else { &[] }, rng.u8(1..=8));
    let all = [STILL, GRAPHICS, moving].into_iter().flatten();
    let mut setters = Vec::from_iter(all.filter(|_| rng.u8(..8) < eighths));
    setters.push(&STILL[0]);
    let mut actions = Vec::from_iter(OTHER_ACTIONS.iter().filter(|_| rng.bool()));
    actions.extend(FLUSHES.iter().cycle().take(2 + actions.len()));
    (setters, actions)
}

fn random_fault(rng: &mut Rng) -> Fault {
    let kind = [ErrorKind::Bus, ErrorKind::ArbitrationLoss, ErrorKind::Other][rng.usize(..3)];
    match rng.u8(..4) {
        // A byte that is not acknowledged is not latched, and no write is shorter than three.
        0 => Fault::after_bytes(rng.usize(..3)).i2c_kind(NACK),
        1 => Fault::after_bytes(rng.usize(..8)).i2c_kind(kind),
        2 => Fault::BEFORE.i2c_kind(kind),
        _ => Fault::AFTER.i2c_kind(kind),
    }
}

/// `count` seeds. For a longer search, set `MATRIX_SEARCH` to a factor.
fn seeds(first: u64, count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("MATRIX_SEARCH").map_or(1, |it| it.parse().unwrap());
    first..first + count * factor
}

#[test]
fn long_programs_on_a_sound_bus() {
    let tallies = Vec::from_iter(seeds(0, 60).map(|seed| Program::new(seed, 100).run().tally));
    let total = |count: fn(&Tally) -> usize| tallies.iter().map(count).sum::<usize>();
    assert!(total(|it| it.values_on_the_way) >= 10);
    assert!(total(|it| it.flushes_judged_by_light) >= 300);
}

#[test]
fn long_programs_on_a_bad_bus() {
    for seed in seeds(100_000, 60) {
        Program::new(seed, 100).on_a_bad_bus().run();
    }
}

#[test]
fn a_failure_at_each_hal_call() {
    let mut rng = Rng::with_seed(8);
    for seed in seeds(200_000, 7) {
        for call in 0..Program::new(seed, 20).run().hal_calls {
            let mut program = Program::new(seed, 20);
            program.faults.push((call, random_fault(&mut rng)));
            program.run();
        }
    }
}

#[cfg(feature = "async")]
mod asynchronous {
    use super::*;

    #[test]
    fn blocking_and_async_send_the_same_bytes() {
        for seed in seeds(300_000, 7) {
            let sent = |patience| {
                let program = Program::new(seed, 80).on_a_bad_bus();
                Program {
                    patience,
                    ..program
                }
                .run()
                .sent
            };
            assert_eq!(sent(None), sent(Some(&mut || true)));
        }
    }

    #[test]
    fn a_drop_at_each_await() {
        for seed in seeds(400_000, 2) {
            for drop_at in 1.. {
                let mut awaits = 0;
                let mut go_on = || {
                    awaits += 1;
                    awaits != drop_at
                };
                let mut program = Program::new(seed, 14);
                program.patience = Some(&mut go_on);
                program.run();
                if awaits < drop_at {
                    break;
                }
            }
        }
    }

    #[test]
    fn long_programs_that_are_often_dropped() {
        let mut idle_flushes = 0;
        for seed in seeds(500_000, 60) {
            let (mut rng, mut awaits_left) = (Rng::with_seed(seed), 0);
            let mut go_on = || {
                // Often soon after the last drop, so that short calls are dropped too.
                let most = if rng.bool() { 8 } else { 400 };
                awaits_left = if awaits_left == 0 {
                    rng.u32(..most)
                } else {
                    awaits_left - 1
                };
                awaits_left != 0
            };
            let mut program = Program::new(seed, 100);
            if seed % 2 == 0 {
                program = program.on_a_bad_bus();
            }
            (program.also_blocks, program.has_stray_bytes) = (true, seed % 3 == 0);
            program.patience = Some(&mut go_on);
            idle_flushes += program.run().tally.idle_flushes_after_a_drop;
        }
        assert!(idle_flushes >= 50);
    }
}
