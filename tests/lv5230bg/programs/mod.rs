//! Seeded random programs of every call in any order, with failures and dropped futures.
//!
//! Each program draws from its own random part of the calls. So some never start an animation, and
//! can be judged by their light, and some link only a few of the driver's rules.

mod calls;
mod one_shots;
mod referee;
mod registers;

use calls::*;
use embedded_hal::digital::PinState;
use fastrand::Rng;
use lv52xx::Refresh;
use lv52xx::bus::I2cBus;
use lv52xx::lv5230bg::{BringUp, Level, Lv5230bg, Page};
use lv52xx_sim::{Fault, Model, Part};
use referee::Referee;

use crate::bench::*;
use crate::common::search::{self, Program, Suite, rounds};
use crate::common::*;

/// Firmware and its chip. `attempt` says how each action goes.
struct Sign<F> {
    bench: MatrixBench,
    firmware: Firmware,
    referee: Referee,
    setters: Vec<Setter>,
    actions: Vec<Action>,
    setters_in_ten: u8,
    attempt: F,
}

/// A chip that holds anything, beside one of another kind, and firmware with a lit picture.
fn start(
    seed: u64,
    has_stray_bytes: bool,
    attempt: impl FnMut(&mut Rng) -> Attempt + 'static,
) -> Box<dyn Program> {
    let rng = &mut Rng::with_seed(seed);
    let layout = layouts()[seed as usize % layouts().len()];
    let (part, gpi) = (part_with(layout), PinState::from(rng.bool()));
    let bench = MatrixBench::new(pick(rng, &[part, part.self_clearing_go()]));
    let neighbour = Part::new(Model::Lv52511mn, 0x36);
    bench.wires.attach(neighbour).unwrap();
    bench.chip.preload(|_| rng.u8(..));
    bench.matrix.set_gpi(gpi);
    bench.sim.clear_logs();

    let mut i2c = bench.wires.i2c(400_000);
    if has_stray_bytes {
        i2c = i2c.dma_outlives_drop(&[rng.u8(..), rng.u8(..)]);
    }
    let mut display = Lv5230bg::detached(layout);
    for (x, y) in every_dot().filter(|_| rng.u8(..3) == 0) {
        display.set_dot(x, y, Level::ALL[(x + y) as usize % 7]);
    }
    let base = layout.base(Page::One);
    let firmware = Firmware {
        display,
        bus: I2cBus::new(i2c),
        refresh: Refresh::new([rng.u16(3..100), 400][rng.usize(..2)]).unwrap(),
        walk: BringUp::new(Page::One).between(base, base + 1).unwrap(),
    };
    let (setters, actions) = choose_calls(rng);
    Box::new(Sign {
        referee: Referee::new(part, gpi, has_stray_bytes),
        setters_in_ten: rng.u8(4..9),
        bench,
        firmware,
        setters,
        actions,
        attempt,
    })
}

/// A random part of the calls. About half of the actions are flushes.
fn choose_calls(rng: &mut Rng) -> (Vec<Setter>, Vec<Action>) {
    let (moving, eighths) = (if rng.bool() { MOVING } else { &[] }, rng.u8(1..=8));
    let mut setters = [STILL, GRAPHICS, moving].concat();
    setters.retain(|_| rng.u8(..8) < eighths);
    setters.push(STILL[0]);
    let mut actions = OTHER_ACTIONS.to_vec();
    actions.retain(|_| rng.bool());
    actions.extend(FLUSHES.iter().cycle().take(2 + actions.len()));
    (setters, actions)
}

impl<F: FnMut(&mut Rng) -> Attempt> Program for Sign<F> {
    fn step(&mut self, rng: &mut Rng) {
        let Self {
            bench,
            firmware,
            referee,
            ..
        } = self;
        if rng.u8(..100) == 0 {
            log_note("a new driver");
            firmware.display = Lv5230bg::detached(firmware.display.layout());
            referee.note_new_driver();
        } else if rng.u8(..10) < self.setters_in_ten {
            // The rarer orders need several changes in one flush.
            for _ in 0..pick(rng, &[1, 1, 2, 8]) {
                pick(rng, &self.setters)(&mut firmware.display, rng);
                referee.note_setter(bench, &firmware.display);
            }
        } else {
            let (action, wait) = (pick(rng, &self.actions), rng.u64(..100));
            log_call("Sign", "act");
            referee.watch(bench, firmware, action, (self.attempt)(rng));
            bench.wait(wait);
        }
    }

    fn finish(&mut self) {
        let (flush, attempt) = (FLUSHES[0], Attempt::good(false));
        self.referee
            .watch(&self.bench, &mut self.firmware, flush, attempt);
    }

    fn benches(&self) -> Vec<&Bench> {
        vec![&self.bench]
    }
}

/// At times a refused address, after which the driver takes its chip to hold anything.
fn or_a_refusal(fault: Fault, rng: &mut Rng) -> Fault {
    // A byte that is not acknowledged is not latched, and no write is shorter than three.
    let refusal = Fault::after_bytes(rng.usize(..3)).i2c_kind(NACK);
    pick(rng, &[fault, fault, fault, refusal])
}

fn with_faults_and_drops(rng: &mut Rng) -> Attempt {
    let mut attempt = Attempt::any(rng, &[1, 4, 12, 40]);
    for (_, fault) in &mut attempt.faults {
        *fault = or_a_refusal(*fault, rng);
    }
    attempt
}

fn with_faults(rng: &mut Rng, is_async: bool) -> Attempt {
    Attempt {
        faults: with_faults_and_drops(rng).faults,
        ..Attempt::good(is_async)
    }
}

static SOUND: Suite = Suite::new("on_a_sound_bus", 60, 100, |seed| {
    start(seed, false, |_| Attempt::good(false))
});
static BAD: Suite = Suite::new("on_a_bad_bus", 60, 100, |seed| {
    start(100_000 + seed, false, |rng| with_faults(rng, false))
});

fn count(logs: &[Log], call: &str) -> usize {
    let calls = logs.iter().flat_map(Log::calls);
    calls.filter(|it| it == call).count()
}

#[test]
fn on_a_sound_bus() {
    SOUND.search();
    assert!(count(SOUND.logs(), "Referee::value_on_the_way") >= 10);
    assert!(count(SOUND.logs(), "Referee::flush_judged_by_light") >= 300);
}

#[test]
fn on_a_bad_bus() {
    BAD.search();
}

/// Interrupts each action of a short program, at each point in turn until it gets through.
fn sweep(seed: u64, steps: usize, is_async: bool, trouble: fn(usize, &mut Rng) -> Attempt) {
    let run = |troubled, point| {
        let name = format!("with action {troubled} troubled at {point}, sweep");
        let start = || {
            let mut actions = 1..;
            start(seed, false, move |rng| {
                match actions.next() == Some(troubled) {
                    true => trouble(point, &mut Rng::with_seed(rng.u64(..) ^ point as u64)),
                    false => Attempt::good(is_async),
                }
            })
        };
        [search::run(&name, seed, steps, start)]
    };
    for action in 1..=count(&run(0, 0), "Sign::act") {
        let mut point = 0;
        while count(&run(action, point), "Referee::trouble") > 0 {
            point += 1;
        }
    }
}

#[test]
fn a_failure_at_each_hal_call() {
    for seed in 200_000..200_000 + 7 * rounds() {
        sweep(seed, 20, false, |call, rng| {
            Attempt::failing(call as u64, or_a_refusal(any_fault(rng), rng), false)
        });
    }
}

#[cfg(feature = "async")]
mod with_async {
    use super::*;

    static DROPPED: Suite = Suite::new("often_dropped", 60, 100, |seed| {
        start(500_000 + seed, seed % 3 == 0, with_faults_and_drops)
    });

    #[test]
    fn often_dropped() {
        DROPPED.search();
        assert!(count(DROPPED.logs(), "Referee::idle_flush_after_a_drop") >= 50);
    }

    #[test]
    fn blocking_and_async_send_the_same_bytes() {
        for seed in 300_000..300_000 + 7 * rounds() {
            let [blocking, not_blocking] = [false, true].map(|is_async| {
                let attempt = move |rng: &mut Rng| with_faults(rng, is_async);
                search::run("same_bytes", seed, 80, || start(seed, false, attempt))
            });
            assert_eq!(blocking.frames, not_blocking.frames);
        }
    }

    #[test]
    fn a_drop_at_each_await() {
        for seed in 400_000..400_000 + 2 * rounds() {
            sweep(seed, 14, true, |polls, _| Attempt::dropped_after(polls + 1));
        }
    }

    #[cfg(feature = "graphics")]
    #[test]
    fn they_send_the_bytes_in_the_digest() {
        digest::check(&[&SOUND, &BAD, &DROPPED]);
    }

    #[cfg(feature = "graphics")]
    #[test]
    fn they_make_every_public_call_that_can_change_something() {
        let samples = [
            "Lv5230bg::flush_on_async",
            "Lv5230bg::detach",
            "Canvas::fill",
            "DrawTarget::draw_iter",
        ];
        let excused = [("Lv5230bg::release", "ends the driver, and sends nothing")];
        inventory::check(
            &[&SOUND, &BAD, &DROPPED],
            ("lv5230bg", &[]),
            &samples,
            &excused,
        );
    }
}
