//! No flush shows an LED brighter than it both was and will be, or blinks one that is right.

use std::num::NonZeroU8;

use embedded_hal::digital::PinState;
use embedded_hal::i2c::ErrorKind;
use fastrand::Rng;
use lv52xx::bus::Capped;
use lv52xx::lv5230bg::*;
use lv52xx::{Refresh, Rotation};
use lv52xx_sim::Fault;

use crate::bench::*;

/// Slow enough that no flush lasts a step.
const FADE_OUT: Fade = Fade::new(FadeDirection::Out, FadeRate::MAX);

fn duty(value: u8) -> Duty {
    Duty::new(value).unwrap()
}

fn brightness(bench: &MatrixBench) -> Vec<f64> {
    let outputs = bench.chip.outputs();
    outputs.iter().map(|output| output.brightness).collect()
}

/// Checks that since the logs were cleared no LED was brighter than it is now, and than in each
/// of the `earlier` pictures.
#[track_caller]
fn assert_no_glitch(bench: &MatrixBench, earlier: &[&[f64]], seed: u64) {
    let now = brightness(bench);
    for change in bench.chip.history() {
        let allowed = earlier.iter().map(|picture| picture[change.index]);
        assert!(
            change.to.brightness <= allowed.fold(now[change.index], f64::max),
            "seed {seed}: {change:?} in {:02x?}",
            bench.sent()
        );
    }
}

#[track_caller]
fn flush_without_glitch<B: lv52xx::bus::BlockingBus>(
    bench: &MatrixBench,
    display: &mut Lv5230bg<B>,
    seed: u64,
) {
    let before = brightness(bench);
    bench.sim.clear_logs();
    display.flush().unwrap();
    assert_no_glitch(bench, &[&before], seed);
}

/// Changes something that is not an animation. What hides the display is set less often than it
/// is cleared, so that most flushes can be seen.
fn change_one<B>(display: &mut Lv5230bg<B>, rng: &mut Rng) {
    let (on, rarely) = (rng.bool(), rng.u8(..5) == 0);
    let (page, level) = (PAGES[rng.usize(..2)], Level::ALL[rng.usize(..7)]);
    match rng.u8(..20) {
        0 | 1 => scatter(&mut display.canvas(page), rng),
        2 => display.set_dot(rng.i32(0..17), rng.i32(0..7), random_dot(rng)),
        3 => display.fill(random_dot(rng)),
        4 => display.present(),
        5 => display.set_page(page),
        6 | 7 => display.set_palette(level, duty(rng.u8(..64))),
        8 => display.set_max_duty(duty(rng.u8(..64))),
        9 => (0..3).for_each(|_| display.set_row_enabled(rng.u8(..7), rng.bool()).unwrap()),
        10 => (0..6).for_each(|_| {
            display
                .set_column_enabled(rng.u8(..17), rng.bool())
                .unwrap()
        }),
        11 => display.set_blanked(rarely),
        12 => display.set_standby(rarely),
        13 => display.set_ring_tone_sync(rarely),
        14 => display.set_mirrored_horizontally(on),
        15 => display.set_mirrored_vertically(on),
        16 if on => display.set_matrix_size(MatrixSize::Dots5x15).unwrap(),
        16 => display.set_matrix_size(MatrixSize::Dots7x17).unwrap(),
        17 => display.set_led1_on(on),
        18 => display.set_led2_on(on),
        _ => display.set_rotation([Rotation::Deg0, Rotation::Deg90][usize::from(on)]),
    }
}

fn scatter(canvas: &mut Canvas<'_>, rng: &mut Rng) {
    for _ in 0..12 {
        canvas.set_dot(rng.i32(0..17), rng.i32(0..7), random_dot(rng));
    }
}

fn change_some<B>(display: &mut Lv5230bg<B>, rng: &mut Rng) {
    for _ in 0..rng.u8(2..12) {
        change_one(display, rng);
    }
}

fn random_bench(seed: u64, rng: &mut Rng) -> (MatrixBench, FrameLayout) {
    let layout = layouts()[seed as usize % layouts().len()];
    let bench = MatrixBench::new(part_with(layout));
    bench.matrix.set_gpi(PinState::from(rng.bool()));
    (bench, layout)
}

#[test]
fn no_flush_glitches() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (bench, layout) = random_bench(seed, &mut rng);
        let longest = NonZeroU8::new(if seed % 3 == 0 { 3 } else { 255 }).unwrap();
        let mut display = Lv5230bg::new(Capped::new(bench.bus(), longest), layout);
        for _ in 0..15 {
            change_some(&mut display, &mut rng);
            if rng.u8(..8) == 0 {
                display.invalidate();
            }
            flush_without_glitch(&bench, &mut display, seed);
        }
    }
}

/// A dot is lit for a fifth of the time at 5×15, and for a seventh at 7×17, so this judges the mean
/// current. It keeps to the limit that `set_matrix_size` states.
#[test]
fn nor_does_one_that_changes_the_number_of_rows() {
    let sizes = [MatrixSize::Dots5x15, MatrixSize::Dots7x17];
    for seed in 700..740 {
        let mut rng = Rng::with_seed(seed);
        let (bench, layout) = random_bench(seed, &mut rng);
        let mut display = Lv5230bg::new(bench.bus(), layout);
        for size in sizes.into_iter().cycle().take(10) {
            let old = display.clone();
            display.set_dot(0, 0, [Dot::OFF, Dot::FULL][usize::from(size == sizes[1])]);
            change_some(&mut display, &mut rng);
            display.set_matrix_size(size).unwrap();
            display.set_page(old.page());
            display.set_mirrored_horizontally(old.is_mirrored_horizontally());
            display.set_mirrored_vertically(old.is_mirrored_vertically());
            display.set_blanked(old.is_blanked());
            display.set_ring_tone_sync(old.is_ring_tone_sync());

            let before = bench.chip.outputs();
            flush_without_glitch(&bench, &mut display, seed);
            let after = bench.chip.outputs();
            for change in bench.chip.history() {
                let [old, new] = [&before, &after].map(|it| it[change.index].average_ua);
                assert!(
                    change.to.average_ua < old.max(new) + 0.01,
                    "seed {seed}: {change:?}"
                );
            }
        }
    }
}

#[test]
fn nor_does_one_that_ends_a_fade_out() {
    for seed in 100..130 {
        let mut rng = Rng::with_seed(seed);
        let (bench, layout) = random_bench(seed, &mut rng);
        let mut display = Lv5230bg::new(bench.bus(), layout);
        display.fill(Level::L4);
        change_some(&mut display, &mut rng);
        if rng.bool() {
            display.start_fade(FADE_OUT);
        } else {
            display.start_palette_fade(PaletteFade::new(Level::L4, FadeDirection::Out, FAST));
        }
        bench.sim.set_logging(false);
        display.flush().unwrap();
        display.set_standby(false);
        display.flush().unwrap();
        bench.wait(2100);
        bench.sim.set_logging(true);

        change_some(&mut display, &mut rng);
        display.stop_fade();
        display.stop_palette_fade();
        flush_without_glitch(&bench, &mut display, seed);
    }
}

/// The picture that the failed flush was to show may appear too, as some of it may have arrived.
/// In seed 3330 the size grows while a write of the column switches is still missing.
#[test]
fn nor_does_the_retry_of_one_that_failed() {
    for seed in (200..350).chain([3330]) {
        let mut rng = Rng::with_seed(seed);
        let (bench, layout) = random_bench(seed, &mut rng);
        let mut display = Lv5230bg::new(bench.bus(), layout);
        display.fill(Level::L3);
        change_some(&mut display, &mut rng);
        display.flush().unwrap();
        let before = brightness(&bench);

        change_some(&mut display, &mut rng);
        let twin = MatrixBench::new(part_with(layout));
        twin.matrix.set_gpi(PinState::High);
        let mut undisturbed = display.clone().detach().1;
        undisturbed.invalidate();
        undisturbed.flush_on(&mut twin.bus()).unwrap();

        let kind = [ErrorKind::Bus, ErrorKind::Other][rng.usize(..2)];
        let fault = Fault::after_bytes(rng.usize(..5)).i2c_kind(kind);
        bench.sim.clear_logs();
        bench.sim.fail_call(rng.u64(..4), fault);
        if display.flush().is_err() && rng.bool() {
            change_some(&mut display, &mut rng);
        }
        bench.sim.cancel_faults();
        display.flush().unwrap();
        assert_no_glitch(&bench, &[&before, &brightness(&twin)], seed);
    }
}

/// The chip shows nothing, but has a stale picture and every other setting at its brightest.
#[test]
fn a_new_driver_sends_each_setting_before_the_switch_that_reveals_it() {
    let hide: [fn(&mut Display); 3] = [
        |display| display.set_blanked(true),
        |display| display.set_standby(true),
        |display| display.start_fade(Fade::new(FadeDirection::Out, FAST)),
    ];
    for seed in 400..460 {
        let mut rng = Rng::with_seed(seed);
        let (bench, layout) = random_bench(seed, &mut rng);
        let mut earlier = Lv5230bg::new(bench.bus(), layout);
        earlier.fill(Dot::FULL);
        earlier.canvas(Page::Two).fill(Dot::FULL);
        earlier.set_page(PAGES[rng.usize(..2)]);
        earlier.set_mirrored_vertically(rng.bool());
        hide[seed as usize % 3](&mut earlier);
        earlier.flush().unwrap();
        bench.wait(200);

        let mut display = Lv5230bg::new(bench.bus(), layout);
        scatter(&mut display.canvas(Page::One), &mut rng);
        change_some(&mut display, &mut rng);
        // These two share a register with standby, and so must go last.
        display.set_matrix_size(MatrixSize::Dots7x17).unwrap();
        display.set_ring_tone_sync(false);
        flush_without_glitch(&bench, &mut display, seed);
    }
}

#[test]
fn a_new_driver_that_sets_what_is_shown_changes_no_light() {
    for seed in 500..530 {
        let (bench, layout) = random_bench(seed, &mut Rng::with_seed(seed));
        for _ in 0..2 {
            let mut rng = Rng::with_seed(seed);
            let mut display = Lv5230bg::new(bench.bus(), layout);
            display.fill(Level::L2);
            change_some(&mut display, &mut rng);
            bench.sim.clear_logs();
            // Nor if its first tries fail, when it has staged only some of its registers.
            for kind in [NACK, ErrorKind::Bus].into_iter().take(seed as usize % 3) {
                bench
                    .sim
                    .fail_call(rng.u64(..2), Fault::BEFORE.i2c_kind(kind));
                display.flush().unwrap_err();
            }
            display.flush().unwrap();
        }
        assert_eq!(bench.chip.history(), [], "seed {seed}");
    }
}

#[test]
fn a_program_that_only_draws_and_presents_never_glitches() {
    for seed in 600..610 {
        let mut rng = Rng::with_seed(seed);
        let (bench, layout) = random_bench(seed, &mut rng);
        let mut display = Lv5230bg::new(bench.bus(), layout);
        for _ in 0..10 {
            for _ in 0..rng.u8(..12) {
                match rng.u8(..4) {
                    0 => display.present(),
                    _ => display.set_dot(rng.i32(0..17), rng.i32(0..7), random_dot(&mut rng)),
                }
            }
            flush_without_glitch(&bench, &mut display, seed);
        }
    }
}

/// The size and ring-tone sync share their register with standby.
#[test]
fn a_chip_that_was_reset_does_not_wake_on_the_wrong_page() {
    let changes: [fn(&mut Display); 2] = [
        |display| {
            display.set_matrix_size(MatrixSize::Dots5x15).unwrap();
            display.set_mirrored_horizontally(true);
        },
        |display| {
            display.set_ring_tone_sync(true);
            display.set_dot(1, 0, Dot::FULL);
        },
    ];
    for (nth, change) in (0..).zip(changes) {
        let bench = MatrixBench::new(part());
        let mut display = bench.driver();
        bench.matrix.set_gpi(PinState::High);
        display.fill(Dot::FULL);
        display.set_page(Page::Two);
        display.set_dot(0, 0, Dot::FULL);
        display.flush().unwrap();
        let before = brightness(&bench);

        let mut pin = bench.chip.reset_pin(PinState::High);
        display.reset(&mut pin, &mut bench.sim.delay()).unwrap();
        bench.sim.clear_logs();
        change(&mut display);
        display.flush().unwrap();
        assert_no_glitch(&bench, &[&before], nth);
    }
}

#[test]
fn nor_does_one_whose_standby_was_sent_again_by_a_refresh() {
    let (bench, mut display) = one_dot(part());
    display.set_standby(true);
    display.flush().unwrap();
    // The error puts the first half of the round in doubt, and the next call sends the second.
    let mut refresh = Refresh::new_const::<100>();
    display.refresh(&mut refresh).unwrap();
    bench
        .sim
        .fail_call(0, Fault::BEFORE.i2c_kind(ErrorKind::Other));
    display.probe().unwrap_err();
    display.refresh(&mut refresh).unwrap();

    display.set_page(Page::Two);
    display.set_dot(0, 0, Dot::FULL);
    display.set_max_duty(duty(20));
    display.set_standby(false);
    flush_without_glitch(&bench, &mut display, 0);
}

#[test]
fn a_page_is_not_redrawn_while_a_failed_turn_may_have_left_it_on_show() {
    let (bench, mut display) = one_dot(part());
    display.set_page(Page::Two);
    bench.sim.fail_call(0, Fault::BEFORE);
    display.flush().unwrap_err();
    display.canvas(Page::One).fill(Dot::FULL);
    flush_without_glitch(&bench, &mut display, 0);
}
