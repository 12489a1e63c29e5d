//! Delays that get short waits wrong, and an SPI that returns too soon.

use core::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal_bus::spi::ExclusiveDevice;
use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction as Wait};
use lv52xx::bus::{Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi, WholeMicros};
use lv52xx::lv5230bg::{WaitError, wait_for_interrupt};
use lv52xx::lv52511mn::Led;
use lv52xx_sim::PinState::{High, Low};
use lv52xx_sim::{Delay, Line, MODE_0, Protocol, Sim, Spi};

use crate::bench::{Bench, SPI_HZ, drivers};

/// Each HAL's delay, and the margin in µs that the docs give for it.
const DELAYS: [(Hal, u32); 3] = [
    (Delay::round_down_to_micros, 0),
    (Delay::take_nanos_for_micros, 0),
    (|delay| delay.count_ticks(32_768), 31),
];

type Hal = fn(Delay) -> Delay;

#[derive(Clone, Copy, Debug)]
enum Wiring {
    ThreeWireSpi,
    ThreeWireGpio,
    TwoWireGpio,
}

/// Resets a chip and lights it, and says whether that kept to the datasheet and took no longer
/// than `limit_us`.
fn is_in_time(
    wiring: Wiring,
    limit_us: u64,
    start_ns: u64,
    delay: impl Fn(&Sim) -> Box<dyn DelayNs>,
) -> bool {
    let protocol = match wiring {
        Wiring::TwoWireGpio => Protocol::TwoWire,
        _ => Protocol::ThreeWire,
    };
    let bench = Bench::row(protocol, 1);
    bench.sim.advance(Duration::from_nanos(start_ns));
    let delay = &mut *delay(&bench.sim);
    let [mut leds] = drivers();
    leds.set_color(Led::L1, [10, 20, 30]);
    leds.reset(&mut bench.chips[0].reset_pin(High), &mut &mut *delay)
        .unwrap();
    let [sclk, sdata, sden] = [Line::Sclk, Line::Sdata, Line::Sden].map(|line| bench.pin(line));
    let is_sent = match wiring {
        Wiring::ThreeWireSpi => {
            let spi = bench.wires.spi(SPI_HZ, MODE_0);
            let device = ExclusiveDevice::new_no_delay(spi, Sden::new(sden, delay)).unwrap();
            leds.flush_on(&mut ThreeWireSpi::new(device)).is_ok()
        }
        Wiring::ThreeWireGpio => leds
            .flush_on(&mut ThreeWireGpio::new(sclk, sdata, sden, delay))
            .is_ok(),
        Wiring::TwoWireGpio => leds
            .flush_on(&mut TwoWireGpio::new(sclk, sdata, delay))
            .is_ok(),
    };
    is_sent
        && bench.first_leds() == [[10, 20, 30]]
        && bench.sim.problems().is_empty()
        && bench.sim.now_ns() - start_ns <= limit_us * 1_000
}

#[test]
fn whole_micros_keeps_the_datasheets_timing_on_each_faulty_delay() {
    for (hal, margin_us) in DELAYS {
        let wrapped = |sim: &Sim| -> Box<dyn DelayNs> {
            Box::new(WholeMicros::new(hal(sim.delay())).with_margin_us(margin_us))
        };
        // The reset, and two waits for each of 300 bits. A wait lasts up to two ticks.
        let limit_us = 300 + 600 * u64::from(1 + 2 * margin_us);
        for wiring in [
            Wiring::ThreeWireSpi,
            Wiring::ThreeWireGpio,
            Wiring::TwoWireGpio,
        ] {
            // From each part of a tick.
            for start_ns in (0..31_000).step_by(5_000) {
                assert!(
                    is_in_time(wiring, limit_us, start_ns, wrapped),
                    "{wiring:?}"
                );
            }
        }
    }
}

#[test]
fn without_it_each_is_too_slow_or_too_quick() {
    let bare = |hal: Hal| move |sim: &Sim| -> Box<dyn DelayNs> { Box::new(hal(sim.delay())) };
    let [rounds_down, misreads, ticks] = DELAYS.map(|(hal, _)| bare(hal));
    assert!(!is_in_time(
        Wiring::ThreeWireSpi,
        60_000_000,
        0,
        rounds_down
    ));
    assert!(!is_in_time(Wiring::TwoWireGpio, 50_000, 0, misreads));

    // From the end of a tick, the 100 µs of the reset pulse last for just over three ticks.
    let sim = Sim::new();
    sim.advance(Duration::from_micros(30));
    ticks(&sim).delay_us(100);
    assert_eq!(sim.now_ns() / 1_000 - 30, 92);
}

/// A timer of stm32f1xx-hal 0.11, which returns at once from a wait of one tick.
struct SkipsOneTick(Delay);

impl DelayNs for SkipsOneTick {
    fn delay_ns(&mut self, ns: u32) {
        self.delay_us(ns);
    }

    fn delay_us(&mut self, us: u32) {
        if us > 1 {
            self.0.delay_us(us);
        }
    }
}

#[test]
fn a_timer_that_skips_one_tick_needs_a_margin() {
    for wiring in [
        Wiring::ThreeWireSpi,
        Wiring::ThreeWireGpio,
        Wiring::TwoWireGpio,
    ] {
        let in_time = [0, 1].map(|margin_us| {
            is_in_time(wiring, 2_000, 0, |sim| {
                Box::new(WholeMicros::new(SkipsOneTick(sim.delay())).with_margin_us(margin_us))
            })
        });
        assert_eq!(in_time, [false, true], "{wiring:?}");
    }
}

#[test]
fn with_whole_micros_a_wait_for_an_interrupt_times_out_on_time() {
    let sim = Sim::new();
    let mut delay = WholeMicros::new(sim.delay().take_nanos_for_micros());
    let waited = wait_for_interrupt(&mut sim.spare_pin(Low), &mut delay, Duration::from_secs(1));
    assert_eq!(
        (waited, sim.now_ns()),
        (Err(WaitError::TimedOut), 1_000_000_000)
    );
}

#[test]
fn whole_micros_rounds_up_and_never_asks_for_zero() {
    let asked = [3, 3, 4, 4_294_970, u32::MAX].map(Wait::delay_us);
    let mut delay = WholeMicros::new(CheckedDelay::new(&asked)).with_margin_us(2);
    for ns in [0, 1, 1_000, 1_001, u32::MAX] {
        delay.delay_ns(ns);
    }
    delay.delay_us(0);
    delay.delay_us(u32::MAX);
    delay.release().done();
}

/// stm32f4xx-hal's SPI in its one-line mode.
fn hasty_spi(bench: &Bench) -> Spi {
    let spi = bench.wires.spi(SPI_HZ, MODE_0);
    spi.return_early(2).flush_without_waiting()
}

#[test]
fn a_margin_on_sden_saves_the_bytes_that_a_hasty_spi_has_not_sent() {
    // Two bytes take 3.2 µs.
    for (margin_ns, shown) in [(0, [10, 0, 0]), (3_200, [10, 20, 30])] {
        let bench = Bench::row(Protocol::ThreeWire, 1);
        let sden = Sden::new(bench.pin(Line::Sden), bench.sim.delay()).with_margin_ns(margin_ns);
        let device = ExclusiveDevice::new_no_delay(hasty_spi(&bench), sden).unwrap();
        let (mut bus, [mut leds]) = (ThreeWireSpi::new(device), drivers());
        leds.flush_on(&mut bus).unwrap();
        bench.sim.advance(Duration::from_millis(1));
        leds.set_color(Led::L1, [10, 20, 30]);
        leds.flush_on(&mut bus).unwrap();
        assert_eq!(bench.first_leds(), [shown]);
        assert_eq!(bench.sim.problems().is_empty(), margin_ns > 0);
    }
}

#[test]
fn two_wire_needs_no_help_with_a_hasty_spi() {
    let bench = Bench::row(Protocol::TwoWire, 2);
    let mut bus = TwoWireSpi::new(hasty_spi(&bench));
    for mut leds in drivers::<2>() {
        leds.set_colors([[10, 20, 30]; 8]);
        leds.flush_on(&mut bus).unwrap();
    }
    bench.sim.advance(Duration::from_nanos(3_200));
    for chip in &bench.chips {
        assert_eq!(chip.duties(), [10, 20, 30].repeat(8));
    }
    assert_eq!(bench.sim.problems(), []);
}
