//! The guesses that several chips share, but for `rewrites`.

use std::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use lv52xx::bus::{BlockingBus, Capped, TwoWireGpio, TwoWireSpi};
use lv52xx::lv5230bg::{Direction, Dot, FrameLayout, Interval, Lv5230bg, Scroll};
use lv52xx::lv5235v::{self, Channel, FadeRate, Lv5235v};
use lv52xx::lv5239ta::{self, Lv5239ta};
use lv52xx::lv52511mn::{self, Led, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, Leds, Microamps, Millivolts, Ohms};
use lv52xx_sim::Reading::*;
use lv52xx_sim::{Line, Model, Part, PinState, ProblemKind, Protocol, Spi, Timing};

use crate::bench::*;

const ORANGE: [u8; 3] = [255, 96, 16];
const SHOWN_ORANGE: [u16; 3] = [255, 96, 16];

/// What an LV5235V shows of a colour, and how many dots of a full LV5230BG are lit.
fn pictures(case: Case, cap: NonZeroU8) -> ([u16; 3], usize) {
    let rgb = Bench::on_i2c(Model::Lv5235v, case);
    let address = lv5235v::Address::new(0).unwrap();
    let mut leds = Lv5235v::new(Capped::new(rgb.i2c(), cap), address);
    leds.fill(ORANGE);
    leds.flush().unwrap();

    let dots = Bench::on_i2c(Model::Lv5230bg, case);
    let mut display = Lv5230bg::new(Capped::new(dots.i2c(), cap), FrameLayout::PRESUMED);
    display.fill(Dot::FULL);
    display.flush().unwrap();
    (rgb.led_1(), dots.lit().len())
}

#[test]
fn without_auto_increment_the_chips_stay_dark() {
    let scene = |case| pictures(case, NonZeroU8::MAX);
    shows(NoAutoIncrement, scene, (SHOWN_ORANGE, 119), ([0; 3], 0));
}

#[test]
fn a_cap_of_one_needs_no_auto_increment() {
    let scene = |case| pictures(case, NonZeroU8::MIN);
    avoided(NoAutoIncrement, scene, (SHOWN_ORANGE, 119));
}

fn serial_bench(case: Case) -> Bench {
    Bench::new(Part::new(Model::Lv5239ta, 0), Protocol::TwoWire, case)
}

const STRAPS_0: lv5239ta::Address = lv5239ta::Address::new_const::<0>();

fn breaks_hold_time(bench: &Bench, mut leds: impl Leds<Bus: BlockingBus>) -> bool {
    leds.fill(ORANGE);
    leds.flush().unwrap();
    assert_eq!(bench.led_1(), SHOWN_ORANGE);
    let is_hold = |kind| {
        matches!(
            kind,
            ProblemKind::Timing {
                rule: Timing::DataHold,
                ..
            }
        )
    };
    bench.sim.problems().iter().any(|it| is_hold(it.kind))
}

fn bit_banging_breaks_hold_time(case: Case, margin_ns: u32) -> bool {
    let bench = serial_bench(case);
    let [sclk, sdata] = [Line::Sclk, Line::Sdata].map(|it| bench.wires.pin(it, PinState::Low));
    let bus = TwoWireGpio::new(sclk, sdata, bench.sim.delay());
    breaks_hold_time(
        &bench,
        Lv5239ta::new(bus.with_margin_ns(margin_ns), STRAPS_0),
    )
}

#[test]
fn a_hold_time_from_the_fall_is_broken_by_spi_and_by_a_small_margin() {
    let on_spi = |case| {
        let bench = serial_bench(case);
        breaks_hold_time(&bench, Lv5239ta::new(bench.two_wire(), STRAPS_0))
    };
    shows(DataHoldCountsFromFall, on_spi, false, true);
    let bit_banged = |case| bit_banging_breaks_hold_time(case, 118);
    shows(DataHoldCountsFromFall, bit_banged, false, true);
}

#[test]
fn a_margin_of_120_ns_holds_the_data_after_the_fall() {
    let scene = |case| bit_banging_breaks_hold_time(case, 120);
    avoided(DataHoldCountsFromFall, scene, false);
}

fn two_wire_lv52511mn(case: Case) -> (Bench, Lv52511mn<TwoWireSpi<Spi>>) {
    let bench = Bench::new(Part::new(Model::Lv52511mn, 0), Protocol::TwoWire, case);
    let leds = Lv52511mn::new(bench.two_wire(), lv52511mn::Address::new(0).unwrap());
    (bench, leds)
}

/// What a lit chip shows after a reset, and after the flush that follows.
fn reset_and_flush(case: Case, by_hand: bool) -> [u16; 2] {
    let (bench, mut leds) = two_wire_lv52511mn(case);
    let mut pin = bench.chip.reset_pin(PinState::High);
    leds.set_color(Led::L1, ORANGE);
    leds.flush().unwrap();
    if by_hand {
        pin.set_low().unwrap();
        bench.wait_ms(1);
        pin.set_high().unwrap();
        bench.wait_ms(1);
        leds.invalidate();
    } else {
        leds.reset(&mut pin, &mut bench.sim.delay()).unwrap();
    }
    let after_reset = bench.r1();
    leds.flush().unwrap();
    [after_reset, bench.r1()]
}

#[test]
fn a_slow_chip_misses_the_reset_or_the_flush_after_it() {
    let scene = |case| reset_and_flush(case, false);
    shows(ResetTakes1Ms, scene, [0, 255], [255, 255]);
    shows(StartUpTakes1Ms, scene, [0, 255], [0, 0]);
}

#[test]
fn a_longer_reset_by_hand_suits_a_slow_chip() {
    let scene = |case| reset_and_flush(case, true);
    avoided(ResetTakes1Ms, scene, [0, 255]);
    avoided(StartUpTakes1Ms, scene, [0, 255]);
}

/// Whether a rising brightness glitches, and whether changing pictures exceed a budget of 30 mA.
fn dim_and_limit(case: Case, steady: bool, duty_only: bool) -> [bool; 2] {
    let (bench, mut leds) = two_wire_lv52511mn(case);
    leds.set_currents([Microamps(25_000); 3], Ohms(27_000))
        .unwrap();
    let mut lamp = Dimmer::new(leds);
    lamp.set_steady(steady);
    lamp.set_duty_only(duty_only);
    lamp.fill([255; 3]);
    let mut glitches = false;
    for brightness in 1..=20 {
        lamp.set_brightness(brightness);
        glitches |= bench.glitches(|| lamp.flush().unwrap());
    }

    let board = Board::new(Ohms(27_000), Millivolts(1000)).unwrap();
    let mut lamp = Limited::new(lamp, board, Microamps(30_000));
    lamp.set_brightness(255);
    bench.peaks(|| lamp.flush().unwrap());
    let mut exceeds = false;
    for lit in [1, 8, 2, 7, 1, 4] {
        lamp.set_colors((0..8).map(|led| [if led < lit { 255 } else { 0 }; 3]));
        exceeds |= bench.peaks(|| lamp.flush().unwrap()).1 > 30_000.001;
    }
    [glitches, exceeds]
}

#[test]
fn a_late_duty_glitches_and_exceeds_a_budget_even_if_the_dimmer_is_steady() {
    for steady in [false, true] {
        let scene = |case| dim_and_limit(case, steady, false);
        shows(DutyWaitsForPeriodEnd, scene, [false; 2], [true; 2]);
    }
}

#[test]
fn dimming_by_duty_alone_does_not_mind_a_late_duty() {
    for steady in [false, true] {
        let scene = |case| dim_and_limit(case, steady, true);
        avoided(DutyWaitsForPeriodEnd, scene, [false; 2]);
    }
}

/// The milliseconds that a whole LV5235V fade takes, and the dots that an LV5230BG scrolls in 1 s.
fn speeds(case: Case, rate: FadeRate, interval_ms: u32) -> (u64, usize) {
    let (bench, mut leds) = fader(case);
    leds.set_fade_in_rate(rate);
    leds.fade_in(Channel::R1, 255);
    let (fade_ms, _) = bench.ramp(|| leds.flush().unwrap());

    let (bench, mut display) = display(case);
    let interval = Interval::from_millis(interval_ms).unwrap();
    display.set_dot(0, 0, Dot::FULL);
    display
        .start_scroll(Scroll::by(16, Direction::Right, interval))
        .unwrap();
    display.flush().unwrap();
    bench.wait_ms(1000);
    (fade_ms, bench.lit()[0].0)
}

#[test]
fn a_slow_oscillator_slows_fades_and_scrolls_alike() {
    let scene = |case| speeds(case, FadeRate::Ms4, 100);
    shows(OscillatorRunsAtHalfSpeed, scene, (1020, 10), (2040, 5));
}

#[test]
fn scaled_times_make_up_for_a_slow_oscillator() {
    let scene = |case| speeds(case, FadeRate::Ms2, 50);
    mended(OscillatorRunsAtHalfSpeed, scene, (1020, 10));
}

/// Whether each chip without a power-on reset is lit before the first flush, and after it.
fn lit_at_power_up(holds_junk: bool, reset: PinState) -> [[bool; 2]; 2] {
    [Model::Lv5235v, Model::Lv5230bg].map(|model| {
        let bench = Bench::on_i2c(model, None);
        let (mut pin, mut delay) = (bench.chip.reset_pin(reset), bench.sim.delay());
        if holds_junk {
            bench
                .chip
                .preload(|register| if register == 0 { 0x90 } else { 0x11 });
        }
        let before = bench.chip.supply_current_ua() > 0.0;
        let is_held = reset == PinState::Low;
        if model == Model::Lv5235v {
            let mut leds = Lv5235v::new(bench.i2c(), lv5235v::Address::new(0).unwrap());
            if is_held {
                leds.reset(&mut pin, &mut delay).unwrap();
            }
            leds.flush().unwrap();
        } else {
            let mut display = Lv5230bg::new(bench.i2c(), FrameLayout::PRESUMED);
            if is_held {
                display.reset(&mut pin, &mut delay).unwrap();
            }
            display.flush().unwrap();
        }
        [before, bench.chip.supply_current_ua() > 0.0]
    })
}

#[test]
fn junk_from_power_up_shows_until_the_first_flush() {
    assert_eq!(lit_at_power_up(false, PinState::High), [[false; 2]; 2]);
    assert_eq!(lit_at_power_up(true, PinState::High), [[true, false]; 2]);
}

#[test]
fn a_low_reset_keeps_junk_from_showing() {
    assert_eq!(lit_at_power_up(true, PinState::Low), [[false; 2]; 2]);
}
