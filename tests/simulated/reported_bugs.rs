//! Kinds of bug that users of other LED drivers have reported, each under its own name.
//!
//! The 8-bit address that is passed as a 7-bit one is in `tests/mock/addresses.rs`.

use fastrand::Rng;
use lv52xx::bus::protocol::Speaks;
use lv52xx::lv52511mn::Channel;
use lv52xx::{Chain, Refresh};
use lv52xx_sim::PinState::{High, Low};
use lv52xx_sim::{Fault, Line, Protocol};

use crate::rig::*;

#[test]
fn a_retry_after_a_bus_error_does_not_return_ok_and_send_nothing() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let (bench, mut leds) = flushed::<M, B>();
        leds.set_duty(M::CHANNELS[0], 77);
        for _ in 0..3 {
            bench.sim.fail_call(0, Fault::BEFORE);
            assert!(leds.flush().is_err() && !leds.is_flushed());
            // Setting the same value again must not look like "no change" either.
            leds.set_duty(M::CHANNELS[0], 77);
        }
        leds.flush().unwrap();
        assert_eq!(bench.steps(0), [77]);

        // Nor must going back to the old value, after a write that failed but landed.
        leds.set_duty(M::CHANNELS[0], 78);
        let calls = bench.sim.hal_calls();
        leds.flush().unwrap();
        leds.set_duty(M::CHANNELS[0], 79);
        bench
            .sim
            .fail_call(bench.sim.hal_calls() - calls - 1, Fault::AFTER);
        leds.flush().unwrap_err();
        leds.set_duty(M::CHANNELS[0], 78);
        leds.flush().unwrap();
        assert_eq!(bench.steps(0), [77, 78, 79, 78]);
    }
    on_every_bus!(check);
}

#[test]
fn no_restart_comes_between_the_register_byte_and_the_data_on_i2c() {
    // This bench's controller restarts between operations, as Linux does.
    let (bench, mut wall) = chain::<I2c, _>((detached::<Lv5235>(0), detached::<Lv52511>(1)));
    wall.scramble(&mut Rng::with_seed(14));
    wall.flush().unwrap();
    #[cfg(feature = "async")]
    {
        wall.invalidate();
        embassy_futures::block_on(wall.flush_async()).unwrap();
    }
    assert!(bench.matches(&mut wall));
    assert_eq!(bench.sim.hal_calls(), bench.take_frames().len() as u64);
}

/// Leaves the wires as a microcontroller would that restarts after so many bits of a frame.
fn cut_off_after(bits: usize, clock_is_high: bool, protocol: Protocol) -> Bench {
    let bench = Bench::new(protocol, [part::<Lv52511>(1)]);
    let frame = match protocol {
        Protocol::TwoWire => "1111111110 100000100 000001100 111011100",
        _ => "10000010 00000110 11101110",
    };
    let set = |line, level| {
        bench
            .wires
            .set_level_at(bench.sim.now_ns() + 200, line, level)
    };
    set(Line::Sden, High);
    for bit in frame.replace(' ', "").chars().take(bits) {
        set(Line::Sclk, Low);
        set(Line::Sdata, (bit == '1').into());
        set(Line::Sclk, High);
    }
    set(Line::Sclk, (clock_is_high && bits > 0).into());
    bench.sim.advance(core::time::Duration::from_millis(1));
    bench
}

#[test]
fn no_select_or_clock_edge_at_start_up_latches_garbage() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let frame_bits = if B::PROTOCOL == Protocol::TwoWire {
            37
        } else {
            24
        };
        for (bits, clock_is_high) in (0..frame_bits).flat_map(|bits| [(bits, false), (bits, true)])
        {
            let bench = cut_off_after(bits, clock_is_high, B::PROTOCOL);
            let mut bus = B::on(&bench);
            bench.sim.advance(core::time::Duration::from_micros(1));
            detached::<M>(1).flush_on(&mut bus).unwrap();
            let latched = bench
                .sim
                .writes()
                .into_iter()
                .map(|it| (it.register, it.value));
            assert!(
                latched.eq((0..0x1E).map(|register| (register, 0))),
                "after {bits} bits"
            );
        }
    }
    on_every_bus!(check, Lv52511: ThreeWireOnSpi, ThreeWireOnPins, TwoWireOnSpi, TwoWireOnPins);
}

#[test]
fn a_chip_does_not_stay_wrong_after_its_supply_is_cycled() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let (bench, mut leds) = single::<M, B>();
        leds.scramble(&mut Rng::with_seed(15));
        leds.flush().unwrap();

        bench.chips[0].power_cycle();
        leds.invalidate();
        leds.flush().unwrap();
        assert!(bench.matches(&mut leds));

        bench.chips[0].power_cycle();
        leds.refresh(&mut Refresh::new(64).unwrap()).unwrap();
        assert!(bench.matches(&mut leds));

        // And the reverse: the microcontroller restarts, and the chip keeps its registers.
        let mut restarted = Chain::new(leds.release(), detached::<M>(1)).unwrap();
        restarted.flush().unwrap();
        assert!(bench.matches(&mut restarted));
    }
    on_every_bus!(check);
}

#[test]
fn the_power_limiter_does_not_flicker() {
    let (bench, mut leds) = crate::limiter::limited(40_000);
    leds.unlimited_mut().set_colors([[200, 100, 0]]);
    leds.unlimited_mut().set_full_on(Channel::B1, true);
    leds.set_budget(lv52xx::Microamps(60_000));
    leds.flush().unwrap();

    // As the rest of the picture crosses the limit, a steady LED dims one step at a time, and
    // comes back the same way.
    for (duties, direction) in [
        (Vec::from_iter(0..=255), -1),
        (Vec::from_iter((0..=255).rev()), 1),
    ] {
        bench.sim.clear_logs();
        for duty in duties {
            leds.unlimited_mut().set_duty(Channel::B8, duty);
            leds.flush().unwrap();
        }
        let steady = bench.chips[0]
            .history()
            .into_iter()
            .filter(|change| change.index < 3);
        let steps =
            Vec::from_iter(steady.map(|it| i32::from(it.to.duty()) - i32::from(it.from.duty())));
        assert!(
            steps.len() > 100 && steps.iter().all(|&step| step == direction),
            "{steps:?}"
        );
    }
    assert_eq!(bench.levels()[..3], [200, 100, 256]);
}

#[cfg(feature = "async")]
mod a_cancelled_transfer_does_not_leave_the_select_asserted {
    use embedded_hal_async::spi::{ErrorType, SpiBus};
    use lv52xx_sim::{Error, MODE_0, Spi};

    use super::*;

    /// An SPI that has nothing to wait for once its write is dropped, like most with DMA.
    struct IdleOnceDropped(Spi);

    impl ErrorType for IdleOnceDropped {
        type Error = Error;
    }

    impl SpiBus for IdleOnceDropped {
        async fn read(&mut self, words: &mut [u8]) -> Result<(), Error> {
            self.0.read(words).await
        }

        async fn write(&mut self, words: &[u8]) -> Result<(), Error> {
            self.0.write(words).await
        }

        async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
            self.0.transfer(read, write).await
        }

        async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Error> {
            self.0.transfer_in_place(words).await
        }

        async fn flush(&mut self) -> Result<(), Error> {
            Ok(())
        }
    }

    /// Drops a flush at each await, and says whether the select was ever left asserted by it.
    fn is_ever_left_open<S: SpiBus>(wrap: fn(Spi) -> S) -> bool {
        let mut left_open = false;
        for polls in 1.. {
            let bench = Bench::new(Protocol::ThreeWire, [part::<Lv5237>(1)]);
            let mut bus = bench.three_wire_on(wrap(bench.wires.spi(SPI_HZ, MODE_0)));
            let mut leds = detached::<Lv5237>(1);
            leds.repaint(&mut Rng::with_seed(16));
            if poll_then_drop(leds.flush_on_async(&mut bus), polls).is_some() {
                assert!(polls > 15);
                break;
            }
            left_open |= bench.is_selected();
            embassy_futures::block_on(leds.flush_on_async(&mut bus)).unwrap();
            assert!(!bench.is_selected() && bench.matches(&mut leds));
            assert_eq!(bench.take_frames().last().unwrap().len(), 2 + 13);
        }
        left_open
    }

    #[test]
    fn at_all_if_the_spi_need_not_wait() {
        assert!(!is_ever_left_open(IdleOnceDropped));
    }

    #[test]
    fn beyond_the_next_flush_if_it_must() {
        assert!(is_ever_left_open(|spi| spi));
    }

    #[test]
    fn beyond_a_flush_that_has_nothing_to_send() {
        for is_async in [false, true] {
            let (bench, mut leds) = flushed::<Lv5237, ThreeWireOnSpi>();
            let mut refresh = Refresh::new(64).unwrap();
            assert!(poll_then_drop(leds.refresh_async(&mut refresh), 5).is_none());
            assert!(bench.is_selected() && leds.is_flushed());

            let mut flush = || match is_async {
                true => embassy_futures::block_on(leds.flush_async()),
                false => leds.flush(),
            };
            bench.sim.fail_call(0, Fault::BEFORE);
            assert!(matches!(
                flush(),
                Err(lv52xx::Error::Bus { address: 1, .. })
            ));
            flush().unwrap();
            assert!(!bench.is_selected());
        }
    }
}
