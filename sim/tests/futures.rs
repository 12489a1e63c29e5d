//! The async handles: cancellation, and races in virtual time.

mod common;

use std::pin::pin;
use std::task::{Context, Waker};

use common::{Bench, display, lv5230bg};
use embassy_futures::block_on;
use embassy_futures::join::join;
use embassy_futures::select::select;
use embedded_hal_async::{delay::DelayNs, digital::Wait, i2c::I2c, spi::SpiBus};
use lv52xx_sim::{Error, MODE_0, Model, Protocol, Sim};

fn poll_and_drop(polls: usize, future: impl Future) {
    let mut future = pin!(future);
    for _ in 0..polls {
        let poll = future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()));
        assert!(poll.is_pending());
    }
}

#[test]
fn a_dropped_transfer_leaves_part_of_its_bytes() {
    for (polls, latched) in [(1, 0), (3, 0), (4, 1), (5, 2)] {
        let bench = Bench::new(Protocol::ThreeWire, Model::Lv5239ta, 0);
        bench.bits("[");
        poll_and_drop(
            polls,
            bench.wires.spi(1_000_000, MODE_0).write(&[0x80, 6, 1, 2]),
        );
        assert_eq!(bench.latched().len(), latched);

        let bench = Bench::new(Protocol::I2c, Model::Lv52511mn, 0);
        poll_and_drop(polls, bench.wires.i2c(400_000).write(0x40, &[6, 1, 2]));
        bench.write(&[9, 3]);
        assert_eq!(
            (bench.latched().len(), bench.problems()),
            (latched + 1, vec![])
        );
    }
}

#[test]
fn async_and_blocking_make_the_same_edges() {
    let [blocking, other] = [(); 2].map(|()| Bench::new(Protocol::I2c, Model::Lv52511mn, 0));
    blocking.write(&[6, 1, 2]);
    block_on(other.wires.i2c(400_000).write(0x40, &[6, 1, 2])).unwrap();
    assert_eq!(other.latched(), [(6, 1), (7, 2)]);
    assert_eq!(blocking.wires.edges(), other.wires.edges());
}

#[test]
fn delays_overlap_and_end_in_order() {
    let sim = Sim::new();
    let (mut a, mut b) = (sim.delay(), sim.delay());
    assert!(block_on(select(a.delay_ms(9_000), b.delay_ms(8_000))).is_second());
    assert_eq!(sim.now_ns(), 8_000_000_000);
    block_on(join(a.delay_us(5), b.delay_ns(3_000)));
    assert_eq!(sim.now_ns(), 8_000_005_000);
}

#[test]
fn a_delay_that_is_no_longer_polled_holds_up_nothing() {
    let sim = Sim::new();
    let (mut a, mut b) = (sim.delay(), sim.delay());
    let mut forgotten = pin!(a.delay_ns(1));
    poll_and_drop(1, forgotten.as_mut());
    block_on(b.delay_ns(50));
    assert_eq!(sim.now_ns(), 50);
}

#[test]
fn a_timeout_cuts_a_transfer_only_if_it_comes_first() {
    // Each byte takes 8 µs.
    for (timeout_us, times_out, clocks) in [(20, true, 24), (1_000, false, 80)] {
        let sim = Sim::new();
        let wires = sim.wires(Protocol::TwoWire);
        let (mut delay, mut spi) = (sim.delay(), wires.spi(1_000_000, MODE_0));
        let winner = block_on(select(delay.delay_us(timeout_us), spi.write(&[0; 10])));
        assert_eq!((winner.is_first(), wires.clocks()), (times_out, clocks));
    }
}

#[test]
fn into_and_a_timeout_resolve_in_virtual_time() {
    // The fade takes 64 × 2 ms.
    for (timeout_ms, times_out) in [(127, true), (129, false)] {
        for timeout_first in [false, true] {
            let (bench, matrix) = display(lv5230bg());
            bench.write(&[0x06, 0xC0]);
            let (mut delay, mut into) = (bench.sim.delay(), matrix.interrupt_pin());
            let (timeout, edge) = (delay.delay_ms(timeout_ms), into.wait_for_high());
            let timed_out = if timeout_first {
                block_on(select(timeout, edge)).is_first()
            } else {
                block_on(select(edge, timeout)).is_second()
            };
            assert_eq!(timed_out, times_out);
            assert_eq!(
                bench.sim.now_ns() / 1_000_000,
                u64::from(timeout_ms.min(128))
            );
        }
    }
}

#[test]
fn waits_see_what_another_future_does() {
    let (bench, matrix) = display(lv5230bg());
    let (mut i2c, mut into) = (bench.wires.i2c(400_000), matrix.interrupt_pin());
    let started = block_on(join(
        into.wait_for_rising_edge(),
        i2c.write(0x77, &[0x06, 0xC0]),
    ));
    assert_eq!(started, (Ok(()), Ok(())));
    assert_eq!(block_on(into.wait_for_high()), Ok(()));
    let cleared = block_on(join(
        into.wait_for_falling_edge(),
        i2c.write(0x77, &[0x00, 0x92]),
    ));
    assert_eq!(cleared, (Ok(()), Ok(())));
    assert_eq!(block_on(into.wait_for_low()), Ok(()));
    assert_eq!(block_on(into.wait_for_any_edge()), Err(Error::Stalled));
}
