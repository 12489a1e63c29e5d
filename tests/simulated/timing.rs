//! Edge order and timing. A `Bench` fails on any breach of the datasheets' minimums.

use fastrand::Rng;
use lv52xx::bus::protocol::Speaks;
use lv52xx::bus::{BlockingBus, I2cBus, TwoWireSpi};
use lv52xx::rgb::Model as _;
use lv52xx::rgb::{Driver, HasResetPin};
use lv52xx_sim::PinState::{High, Low};
use lv52xx_sim::{Line, MODE_0, MODE_3, Protocol};

use crate::rig::*;

/// A bench for each of the eight levels that SCLK, SDATA and SDEN can start at.
fn from_every_start(protocol: Protocol) -> impl Iterator<Item = Bench> {
    (0..8).map(move |levels| {
        let bench = Bench::new(protocol, [part::<Lv52511>(1)]);
        for (bit, line) in [Line::Sclk, Line::Sdata, Line::Sden]
            .into_iter()
            .enumerate()
        {
            bench.wires.pin(line, (levels >> bit & 1 == 1).into());
        }
        bench
    })
}

/// Sends a whole chip and then two short frames, and checks that just those were latched.
fn exercise<B: BlockingBus>(bench: &Bench, mut bus: B)
where
    Lv52511: Speaks<B::Protocol>,
{
    let mut leds = detached::<Lv52511>(1);
    leds.repaint(&mut Rng::with_seed(1));
    leds.flush_on(&mut bus).unwrap();
    leds.set_duty(Lv52511::CHANNELS[0], 0xFF);
    leds.set_duty(Lv52511::CHANNELS[23], 0x55);
    leds.flush_on(&mut bus).unwrap();
    assert!(bench.matches(&mut leds));
    assert_eq!(bench.sim.writes().len(), 30 + 2);
}

/// The shortest time from an edge of `from` to the next edge of `to`.
fn shortest_ns(bench: &Bench, from: Line, to: Line) -> u64 {
    let (mut since, mut shortest) = (None, u64::MAX);
    for edge in bench.wires.edges() {
        if let Some(since) = since.filter(|_| edge.line == to) {
            shortest = shortest.min(edge.time_ns - since);
        }
        if edge.line == from {
            since = Some(edge.time_ns);
        }
    }
    shortest
}

#[test]
fn bit_banged_3_wire_from_every_start_level() {
    for margin in [0, 400] {
        for bench in from_every_start(Protocol::ThreeWire) {
            exercise(
                &bench,
                ThreeWireOnPins::on(&bench).with_margin_ns(margin as u32),
            );
            assert_eq!(shortest_ns(&bench, Line::Sclk, Line::Sclk), 100 + margin);
            assert_eq!(shortest_ns(&bench, Line::Sclk, Line::Sden), 200 + margin);
            assert!(shortest_ns(&bench, Line::Sden, Line::Sclk) >= 90 + margin);
            assert!(shortest_ns(&bench, Line::Sden, Line::Sden) >= 1000 + margin);
            assert!(!bench.is_selected());
        }
    }
}

#[test]
fn bit_banged_2_wire_from_every_start_level() {
    for margin in [0, 400] {
        for bench in from_every_start(Protocol::TwoWire) {
            exercise(
                &bench,
                TwoWireOnPins::on(&bench).with_margin_ns(margin as u32),
            );
            assert_eq!(shortest_ns(&bench, Line::Sclk, Line::Sclk), 100 + margin);
            assert_eq!(shortest_ns(&bench, Line::Sclk, Line::Sdata), margin / 2);
            assert_eq!(
                shortest_ns(&bench, Line::Sdata, Line::Sclk),
                100 + margin / 2
            );
            assert_eq!(bench.wires.level(Line::Sclk), Low);
        }
    }
}

#[test]
fn spi_in_modes_0_and_3_from_every_start_level() {
    for mode in [MODE_0, MODE_3] {
        for bench in from_every_start(Protocol::ThreeWire) {
            exercise(&bench, bench.three_wire_on(bench.wires.spi(SPI_HZ, mode)));
            assert!(!bench.is_selected());
        }
        for bench in from_every_start(Protocol::TwoWire) {
            exercise(&bench, TwoWireSpi::new(bench.wires.spi(SPI_HZ, mode)));
        }
    }
}

#[test]
fn the_lv52511mn_on_fast_i2c() {
    for hz in [1_000_000, 3_400_000] {
        let bench = Bench::new(Protocol::I2c, [part::<Lv52511>(1)]);
        exercise(&bench, I2cBus::new(bench.wires.i2c(hz)));
    }
}

#[test]
fn a_reset_darkens_the_chip_and_the_very_next_flush_restores_it() {
    fn check<M: Kind + HasResetPin>() {
        let (bench, mut leds): (_, Driver<M, ThreeWireOnSpi>) = single();
        leds.scramble(&mut Rng::with_seed(2));
        leds.flush().unwrap();
        let (set, before) = (leds.registers(), bench.sim.now_ns());

        let mut pin = bench.chips[0].reset_pin(High);
        leds.reset(&mut pin, &mut bench.sim.delay()).unwrap();
        assert_eq!(bench.sim.now_ns() - before, 200_000);
        assert!(bench.levels().iter().all(|&level| level == 0));

        leds.flush().unwrap();
        assert!(bench.hold(&[set]));
    }
    check::<Lv5235>();
    check::<Lv5239>();
    check::<Lv52511>();
}
