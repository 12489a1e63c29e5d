//! The options that make the handles behave as published HALs do.

mod common;

use std::pin::pin;
use std::time::Duration;

use common::Bench;
use embassy_futures::{block_on, poll_once};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error as _, ErrorKind, NoAcknowledgeSource};
use embedded_hal_async::{i2c::I2c, spi::SpiBus};
use lv52xx_sim::{Delay, Error, Fault, MODE_0, Model, Protocol, Sim, Spi};

const NO_ANSWER: Result<(), Error> = Err(Error::NoAcknowledge(NoAcknowledgeSource::Address));

/// Drops `call` once so many bytes are on the wire.
fn drop_after(bytes: usize, call: impl Future) {
    let mut call = pin!(call);
    for _ in 0..=bytes {
        assert!(poll_once(&mut call).is_pending());
    }
}

/// A chip with SDEN high, and an SPI on which a byte takes 8 µs.
fn selected() -> (Bench, Spi) {
    let bench = Bench::new(Protocol::ThreeWire, Model::Lv5239ta, 0);
    bench.bits("[");
    let spi = bench.wires.spi(1_000_000, MODE_0);
    (bench, spi)
}

fn on_i2c() -> (Bench, lv52xx_sim::I2c) {
    let bench = Bench::new(Protocol::I2c, Model::Lv52511mn, 0);
    let i2c = bench.wires.i2c(400_000);
    (bench, i2c)
}

#[test]
fn bytes_left_by_an_early_return_go_out_with_time_or_a_flush() {
    let (bench, spi) = selected();
    let mut spi = spi.return_early(2);
    block_on(spi.write(&[0x80, 6, 1, 2, 3])).unwrap();
    assert_eq!(bench.latched(), [(6, 1)]);
    bench.sim.advance(Duration::from_micros(8));
    assert_eq!(bench.latched(), [(6, 1), (7, 2)]);
    block_on(spi.clone().flush_without_waiting().flush()).unwrap();
    assert_eq!(bench.latched().len(), 2);
    block_on(spi.flush()).unwrap();
    assert_eq!(bench.latched(), [(6, 1), (7, 2), (8, 3)]);
    assert_eq!((bench.sim.now_ns(), bench.problems()), (41_000, vec![]));
}

#[test]
fn a_fifo_sends_so_many_more_bytes_and_the_next_write_waits_for_them() {
    let (bench, spi) = selected();
    let mut spi = spi.fifo_outlives_drop(2);
    drop_after(2, spi.write(&[0x80, 6, 1, 2, 3, 4]));
    assert_eq!(bench.latched(), []);
    block_on(spi.write(&[9])).unwrap();
    assert_eq!(bench.latched(), [(6, 1), (7, 2), (8, 9)]);
}

#[test]
fn spi_dma_sends_other_bytes_and_a_write_that_starts_meanwhile_is_lost() {
    let (bench, spi) = selected();
    let mut spi = spi.dma_outlives_drop(&[70, 80]);
    drop_after(3, spi.write(&[0x80, 6, 1, 2, 3, 4]));
    block_on(spi.write(&[9])).unwrap();
    assert_eq!(bench.latched(), [(6, 1), (7, 70), (8, 80), (9, 70)]);
    block_on(spi.write(&[9])).unwrap();
    assert_eq!(bench.latched()[4..], [(10, 9)]);
}

#[test]
fn a_write_that_fails_leaves_nothing_running() {
    let (bench, spi) = selected();
    bench.sim.fail_call(0, Fault::after_bytes(3));
    let mut spi = spi.dma_outlives_drop(&[70]);
    block_on(spi.write(&[0x80, 6, 1, 2, 3])).unwrap_err();
    bench.wait_ms(1);
    assert_eq!(bench.latched(), [(6, 1)]);
}

#[test]
fn the_next_i2c_write_runs_on_in_one_that_stayed_open() {
    for (bytes, latched) in [
        (3, &[(6, 1), (7, 9), (8, 5), (10, 6)][..]),
        // With its last byte out, a write has its STOP queued too.
        (4, &[(6, 1), (7, 2), (9, 5), (10, 6)]),
    ] {
        let (bench, i2c) = on_i2c();
        let mut i2c = i2c.stay_open_when_dropped();
        drop_after(bytes, i2c.write(0x40, &[6, 1, 2]));
        block_on(i2c.write(0x40, &[9, 5])).unwrap();
        block_on(i2c.write(0x40, &[10, 6])).unwrap();
        assert_eq!(bench.latched(), latched);
    }
}

#[test]
fn a_controller_that_hangs_runs_on_once_and_must_then_be_replaced() {
    let (bench, i2c) = on_i2c();
    let mut i2c = i2c.hang_when_dropped();
    drop_after(2, i2c.write(0x40, &[6, 1]));
    block_on(i2c.write(0x40, &[9])).unwrap();
    assert_eq!(block_on(i2c.write(0x40, &[7, 2])), Err(Error::TimedOut));
    bench.write(&[8, 3]);
    assert_eq!(bench.latched(), [(6, 9), (8, 3)]);
}

#[test]
fn i2c_dma_ends_a_dropped_write_with_other_bytes() {
    let (bench, i2c) = on_i2c();
    let mut i2c = i2c.dma_outlives_drop(&[70]);
    drop_after(3, i2c.write(0x40, &[6, 1, 2, 3]));
    block_on(i2c.write(0x40, &[10, 6])).unwrap();
    assert_eq!(bench.latched(), [(6, 1), (7, 70), (8, 70), (10, 6)]);
}

#[test]
fn a_nack_can_be_swallowed_or_renamed() {
    let (_bench, i2c) = on_i2c();
    let mut swallows = i2c.clone().swallow_nacks(2);
    assert_eq!(block_on(swallows.write(0x41, &[6, 1])), Ok(()));
    assert_eq!(block_on(swallows.write(0x41, &[6, 1, 2])), NO_ANSWER);

    let error = block_on(i2c.report_nacks_as_other().write(0x41, &[6])).unwrap_err();
    assert_eq!(
        (error, error.kind()),
        (Error::Unexplained, ErrorKind::Other)
    );
}

#[test]
fn a_late_stop_fails_only_a_call_that_follows_at_once() {
    let (bench, i2c) = on_i2c();
    let mut i2c = i2c.return_nacks_before_stop();
    assert_eq!(block_on(i2c.write(0x41, &[6])), NO_ANSWER);
    assert_eq!(block_on(i2c.write(0x40, &[6])), Err(Error::Busy));
    assert_eq!(block_on(i2c.write(0x41, &[6])), NO_ANSWER);
    bench.wait_ms(1);
    assert_eq!(block_on(i2c.write(0x40, &[6])), Ok(()));
}

#[test]
fn each_faulty_delay_ends_when_its_hal_would() {
    let ticks: fn(Delay) -> Delay = |delay| delay.count_ticks(1_000);
    let cases = [
        (ticks, 1, 1_000_000),
        (ticks, 1_000_000, 1_000_000),
        (ticks, 1_000_001, 2_000_000),
        (Delay::round_down_to_micros, 2_999, 2_500),
        (Delay::round_down_to_micros, 999, 500 + (1_000 << 32)),
        (Delay::take_nanos_for_micros, 90, 90_500),
    ];
    for (hal, ns, end_ns) in cases {
        let [blocking, other] = [(); 2].map(|()| Sim::new());
        blocking.delay().delay_ns(500);
        other.delay().delay_ns(500);
        hal(blocking.delay()).delay_ns(ns);
        let mut delay = hal(other.delay());
        block_on(embedded_hal_async::delay::DelayNs::delay_ns(&mut delay, ns));
        assert_eq!([blocking.now_ns(), other.now_ns()], [end_ns; 2]);
    }

    let sim = Sim::new();
    let mut delay = sim.delay().take_nanos_for_micros();
    delay.delay_us(3);
    delay.delay_ms(2);
    assert_eq!(sim.now_ns(), 2_003_000);
}
