//! Seeded random programs, with a failure at each HAL call and a drop at each await.

mod referee;
mod setters;

use embedded_hal::digital::PinState;
use embedded_hal::i2c::ErrorKind;
use fastrand::Rng;
use lv52xx::Refresh;
use lv52xx::lv5230bg::Lv5230bg;
use lv52xx_sim::{Fault, Model, Part};
use referee::Referee;

use crate::bench::*;

#[derive(Clone, Copy)]
enum Io {
    Flush,
    Refresh,
    Probe,
}

/// A way to do I/O, which says whether it succeeded.
type Executor<'a> = &'a mut dyn FnMut(Io, &mut Display, &mut Refresh) -> bool;

fn blocking(io: Io, display: &mut Display, refresh: &mut Refresh) -> bool {
    match io {
        Io::Flush => display.flush(),
        Io::Refresh => display.refresh(refresh),
        Io::Probe => display.probe(),
    }
    .is_ok()
}

/// Runs the program that `seed` stands for, and returns its bench.
fn run(seed: u64, rounds: usize, prepare: impl FnOnce(&Bench), execute: Executor<'_>) -> Bench {
    let mut rng = Rng::with_seed(seed);
    let layout = layouts()[seed as usize % layouts().len()];
    let part = part_with(layout);
    let bench = Bench::new(if rng.bool() {
        part.self_clearing_go()
    } else {
        part
    });
    bench
        .wires
        .attach(Part::new(Model::Lv52511mn, 0x36))
        .unwrap();
    bench.chip.preload(|_| rng.u8(..));
    let mut display = Lv5230bg::new(bench.bus(), layout);
    let mut refresh = Refresh::new(rng.u16(3..100)).unwrap();
    let (mut reset_pin, mut referee) = (bench.chip.reset_pin(PinState::High), Referee::default());
    prepare(&bench);

    let mut ever_flushed = false;
    for _ in 0..rounds {
        for _ in 0..rng.u8(..8) {
            setters::call_one(&mut display, &mut rng);
        }
        let io = match rng.u8(..20) {
            0 => {
                while display
                    .reset(&mut reset_pin, &mut bench.sim.delay())
                    .is_err()
                {}
                Io::Flush
            }
            1 => {
                display.invalidate();
                Io::Refresh
            }
            2..=4 => Io::Refresh,
            5 => Io::Probe,
            _ => Io::Flush,
        };
        let is_flush = matches!(io, Io::Flush);
        if !ever_flushed && !is_flush {
            referee.allow_reset_values(&display);
        }
        let call = |display: &mut Display| execute(io, display, &mut refresh);
        ever_flushed |= referee.watch(&bench, &mut display, is_flush, call) && is_flush;
        bench.wait(rng.u64(..300));
    }
    bench.sim.cancel_faults();
    referee.conclude(&bench, &mut display);
    bench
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

#[test]
fn a_failure_at_each_hal_call() {
    let mut rng = Rng::with_seed(8);
    for seed in 0..7 {
        for call in 0..run(seed, 4, |_| {}, &mut blocking).sim.hal_calls() {
            run(
                seed,
                4,
                |bench| bench.sim.fail_call(call, random_fault(&mut rng)),
                &mut blocking,
            );
        }
    }
}

#[test]
fn long_programs_on_a_bad_bus() {
    for seed in 100..130 {
        run(
            seed,
            40,
            |bench| schedule_faults(bench, seed),
            &mut blocking,
        );
    }
}

fn schedule_faults(bench: &Bench, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..25 {
        bench.sim.fail_call(rng.u64(..250), random_fault(&mut rng));
    }
}

#[cfg(feature = "async")]
mod asynchronous {
    use std::pin::pin;
    use std::task::{Context, Poll, Waker};

    use super::*;

    /// Does the I/O, and drops it at the await at which `keep_going` first says no.
    fn polled(
        mut keep_going: impl FnMut() -> bool,
    ) -> impl FnMut(Io, &mut Display, &mut Refresh) -> bool {
        move |io, display, refresh| {
            let mut future = pin!(async {
                match io {
                    Io::Flush => display.flush_async().await,
                    Io::Refresh => display.refresh_async(refresh).await,
                    Io::Probe => display.probe_async().await,
                }
            });
            loop {
                match future
                    .as_mut()
                    .poll(&mut Context::from_waker(Waker::noop()))
                {
                    Poll::Ready(outcome) => return outcome.is_ok(),
                    Poll::Pending if keep_going() => {}
                    Poll::Pending => return false,
                }
            }
        }
    }

    #[test]
    fn blocking_and_async_send_the_same_bytes() {
        for seed in 200..207 {
            let sent =
                |execute| run(seed, 20, |bench| schedule_faults(bench, seed), execute).sent();
            assert_eq!(sent(&mut blocking), sent(&mut polled(|| true)));
        }
    }

    #[test]
    fn a_drop_at_each_await() {
        for seed in [0, 5] {
            for drop_at in 0.. {
                let mut awaits = 0;
                run(
                    seed,
                    4,
                    |_| {},
                    &mut polled(|| {
                        awaits += 1;
                        awaits != drop_at + 1
                    }),
                );
                if awaits <= drop_at {
                    break;
                }
            }
        }
    }

    #[test]
    fn long_programs_that_are_often_dropped() {
        for seed in 300..320 {
            let mut rng = Rng::with_seed(seed);
            let mut patience = 200;
            let mut keep_going = || {
                patience = if patience == 0 {
                    rng.u32(..120)
                } else {
                    patience - 1
                };
                patience != 0
            };
            run(seed, 40, |_| {}, &mut polled(&mut keep_going));
        }
    }
}
