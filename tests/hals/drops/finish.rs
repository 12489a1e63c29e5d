//! `FinishOnDrop` by itself, as other drivers on the same bus use it.

use core::future::poll_fn;
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::Wake;

use embassy_futures::{block_on, poll_once};
use embedded_hal_async::i2c::{ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_async::spi::SpiBus;
use lv52xx::bus::FinishOnDrop;
use lv52xx_sim::{MODE_0, Protocol};

use crate::bench::{Bench, I2C_HZ, SPI_HZ};

fn start_and_drop(call: impl Future) {
    assert!(poll_once(pin!(call)).is_pending());
}

#[test]
fn each_spi_call_is_finished_once_it_has_started() {
    let bench = Bench::row(Protocol::TwoWire, 0);
    let mut spi = FinishOnDrop::new(bench.wires.spi(SPI_HZ, MODE_0).return_early(1));
    drop(spi.write(&[0; 9]));
    assert_eq!(bench.wires.clocks(), 0);
    start_and_drop(spi.read(&mut [0; 2]));
    start_and_drop(spi.transfer(&mut [0; 2], &[0; 3]));
    start_and_drop(spi.transfer_in_place(&mut [0; 4]));
    start_and_drop(spi.write(&[0; 5]));
    assert_eq!(bench.wires.clocks(), 8 * 13);
    start_and_drop(spi.flush());
    assert_eq!(bench.wires.clocks(), 8 * 14);
}

#[test]
fn each_i2c_call_is_finished() {
    let bench = Bench::row(Protocol::I2c, 0);
    let sensor = bench.wires.foreign_i2c(0x18, &[7]).unwrap();
    let mut i2c = FinishOnDrop::new(bench.wires.i2c(I2C_HZ));
    let (mut first, mut second) = ([0], [0]);
    start_and_drop(i2c.write(0x18, &[1, 2]));
    start_and_drop(i2c.write_read(0x18, &[3, 4], &mut first));
    start_and_drop(i2c.transaction(0x18, &mut [Operation::Write(&[5, 6])]));
    assert_eq!(sensor.received(), [[1, 2], [3, 4], [5, 6]]);
    start_and_drop(i2c.read(0x18, &mut second));
    assert_eq!([first, second], [[7], [7]]);
}

/// An I²C whose call is pending three times, and wakes its task each time.
struct Slow;

impl ErrorType for Slow {
    type Error = ErrorKind;
}

impl I2c for Slow {
    async fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let mut waits = 0..3;
        poll_fn(|context| match waits.next() {
            Some(_) => {
                context.waker().wake_by_ref();
                Poll::Pending
            }
            None => Poll::Ready(Ok(())),
        })
        .await
    }
}

#[derive(Default)]
struct Task(AtomicUsize);

impl Wake for Task {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[test]
fn the_drop_polls_with_the_tasks_own_waker() {
    let task = Arc::new(Task::default());
    let waker = Waker::from(task.clone());
    let mut i2c = FinishOnDrop::new(Slow);
    let mut call = Box::pin(i2c.write(0x18, &[1]));
    let progress = call.as_mut().poll(&mut Context::from_waker(&waker));
    assert!(progress.is_pending());
    drop(call);
    assert_eq!(task.0.load(Ordering::Relaxed), 3);
}

/// Drops a write to an LED chip part-way, and then writes to another device on the same bus.
/// Returns what that device received, and the LED's duties.
fn write_after_a_drop<I: I2c>(wrap: fn(lv52xx_sim::I2c) -> I) -> (Vec<Vec<u8>>, [u16; 3]) {
    let bench = Bench::row(Protocol::I2c, 1);
    let sensor = bench.wires.foreign_i2c(0x29, &[]).unwrap();
    let mut i2c = wrap(bench.wires.i2c(I2C_HZ).stay_open_when_dropped());
    {
        let mut write = pin!(i2c.write(0x40, &[0x06, 1, 2, 3]));
        while bench.first_leds() == [[0; 3]] {
            assert!(poll_once(write.as_mut()).is_pending());
        }
    }
    assert!(block_on(i2c.write(0x29, &[200, 201])).is_ok());
    (sensor.received(), bench.first_leds()[0])
}

#[test]
fn it_keeps_another_devices_write_out_of_an_led_chip() {
    assert_eq!(write_after_a_drop(|i2c| i2c), (vec![], [1, 200, 201]));
    assert_eq!(
        write_after_a_drop(FinishOnDrop::new),
        (vec![vec![200, 201]], [1, 2, 3])
    );
}
