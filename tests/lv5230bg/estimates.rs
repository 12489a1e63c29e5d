//! Current and heat, against the datasheet's figures and the simulator.

use lv52xx::lv5230bg::*;
use lv52xx::power::Board;
use lv52xx::{Microamps, Microwatts, Millivolts, Ohms};

use crate::bench::*;

fn board(ohms: u32, millivolts: u32) -> Board {
    Board::new(Ohms(ohms), Millivolts(millivolts)).unwrap()
}

fn full() -> Lv5230bg {
    let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
    display.fill(Dot::FULL);
    display
}

#[test]
fn a_full_matrix_on_5_5_volts_is_too_hot() {
    let estimate = full().estimate(&board(27_000, 3500));
    assert_eq!(estimate.supply_current, Microamps(17 * 22_500));
    assert_eq!(estimate.dissipation, Microwatts(1_338_750));
    assert!(estimate.exceeds_rating && estimate.exceeded.dissipation);
    assert!(!full().estimate(&board(27_000, 3000)).exceeds_rating);
}

#[test]
fn each_rating_is_flagged_just_beyond_its_limit_and_only_while_a_dot_is_lit() {
    for (ohms, millivolts, current, voltage) in [
        // 0.5 V at COL, and 425 mA through 2 Ω at ROW.
        (24_300, 1350, false, false),
        (24_300, 1349, false, true),
        (24_299, 6000, true, false),
        (160_000, 630, false, false),
        (160_000, 629, false, true),
        (160_000, 6001, false, true),
        (1, u32::MAX, true, true),
    ] {
        let (mut display, board) = (full(), board(ohms, millivolts));
        let exceeded = display.estimate(&board).exceeded;
        assert_eq!(
            (exceeded.output_current, exceeded.output_voltage),
            (current, voltage)
        );
        display.set_blanked(true);
        assert_eq!(display.estimate(&board), Default::default());
    }
}

#[test]
fn a_row_of_15_dots_needs_less_voltage() {
    let mut display = full();
    display.set_matrix_size(MatrixSize::Dots5x15).unwrap();
    let exceeded = |millivolts| display.estimate(&board(27_000, millivolts)).exceeded;
    assert!(exceeded(1174).output_voltage && !exceeded(1175).output_voltage);
}

#[test]
fn the_maximum_duty_is_taken_to_clip() {
    let mut display = full();
    display.set_max_duty(Duty::new_const::<32>());
    for (entry, microamps) in [(63, 382_500 / 2), (15, 382_500 / 4)] {
        display.set_palette(Level::L7, Duty::new(entry).unwrap());
        let estimate = display.estimate(&board(27_000, 1000));
        assert_eq!(estimate.supply_current, Microamps(microamps));
    }
}

#[test]
fn it_equals_a_still_simulated_chip_and_is_never_below_a_moving_one() {
    let mut rng = fastrand::Rng::with_seed(9);
    for round in 0..24 {
        let bench = MatrixBench::new(part());
        bench.sim.set_logging(false);
        let mut display = bench.driver();
        let size = [MatrixSize::Dots7x17, MatrixSize::Dots5x15][rng.usize(..2)];
        for (page, (x, y)) in every_dot().flat_map(|dot| PAGES.map(|page| (page, dot))) {
            display.canvas(page).set_dot(x, y, random_dot(&mut rng));
        }
        display.set_matrix_size(size).unwrap();
        display.set_page(PAGES[rng.usize(..2)]);
        display.set_mirrored_horizontally(rng.bool());
        display.set_mirrored_vertically(rng.bool());
        display.set_row_enabled(rng.u8(..7), false).unwrap();
        display.set_column_enabled(rng.u8(..17), false).unwrap();
        display.flush().unwrap();
        let estimate =
            |display: &Display| f64::from(display.estimate(&board(27_000, 1000)).supply_current.0);
        assert!((estimate(&display) - bench.chip.supply_current_ua()).abs() <= 1.0);

        display.canvas(display.page()).fill(Dot::OFF.flashing());
        match round % 3 {
            0 => display.set_auto_page(Some(STEP)),
            1 => {
                let scroll = Scroll::by(10, Direction::Up, STEP).over_both_pages();
                display.start_scroll(scroll).unwrap();
            }
            _ => {
                display.set_flashing(Some(STEP));
                display.set_flash_mode(FlashMode::Inversion);
            }
        }
        display.flush().unwrap();
        let draws = (0..10).map(|_| {
            bench.wait(50);
            bench.chip.supply_current_ua()
        });
        let highest = draws.fold(0.0, f64::max);
        assert!(highest > 0.0 && highest <= estimate(&display) + 1.0);
    }
}

/// 7.4 V is beyond LEDVDD's rating, but a board tells only what the LEDs leave of it.
#[test]
fn too_high_a_ledvdd_goes_unseen_as_the_docs_warn() {
    let estimate = full().estimate(&board(160_000, 7400 - 2000));
    assert!(!estimate.exceeds_rating && !estimate.exceeded.output_voltage);
}
