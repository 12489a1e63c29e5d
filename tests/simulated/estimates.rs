//! Estimates of current and heat, against the simulator and the datasheets' limits.

use std::time::Duration;

use fastrand::Rng;
use lv52xx::power::{Board, Estimate, OutputStage};
use lv52xx::rgb::Driver;
use lv52xx::{Microamps, Microwatts, Millivolts, Ohms};
use lv52xx_sim::{Model, Outsct, Part, Protocol};

use crate::rig::*;

/// Estimates round up: by less than 1 µA an output, at up to 2 V, and once more at the end.
fn assert_agrees(bench: &Bench, estimate: Estimate) {
    bench.sim.advance(Duration::from_secs(9));
    let heat: f64 = bench
        .chips
        .iter()
        .map(|chip| 1000.0 * chip.dissipation_mw())
        .sum();
    let slack = (bench.levels().len() + bench.chips.len()) as f64;
    let excess_ua = f64::from(estimate.supply_current.0) - bench.supply_current_ua();
    let excess_uw = f64::from(estimate.dissipation.0) - heat;
    assert!(
        (-0.001..=slack).contains(&excess_ua),
        "{estimate:?}: {excess_ua} µA over"
    );
    assert!(
        (-0.001..=2.0 * slack).contains(&excess_uw),
        "{estimate:?}: {excess_uw} µW over"
    );
}

fn check_random_pictures<M: Kind>(part: Part, board: Board) {
    let mut rng = Rng::with_seed(11);
    let bench = Bench::new(Protocol::ThreeWire, [part]);
    let (mut bus, mut leds) = (ThreeWireOnSpi::on(&bench), detached::<M>(1));
    for _ in 0..20 {
        leds.scramble(&mut rng);
        leds.flush_on(&mut bus).unwrap();
        assert_agrees(&bench, leds.estimate(&board));
    }
}

#[test]
fn every_chip_in_every_outsct_mode() {
    fn check<M: Kind>() {
        let (mixed, open_drain) = match M::SIMULATED {
            Model::Lv5235v => (Outsct::High, Outsct::Middle),
            _ => (Outsct::Middle, Outsct::High),
        };
        let currents = [Microamps(70_000); 3];
        for (level, outputs) in [
            (Outsct::Low, OutputStage::ConstantCurrent),
            (mixed, OutputStage::Mixed(currents)),
            (open_drain, OutputStage::OpenDrain(currents)),
        ] {
            let part = part::<M>(1).resistor_ohms(23_700).output_mv(1800);
            let board = Board::new(Ohms(23_700), Millivolts(1800)).unwrap();
            let part = part.outsct(level).open_drain_ua(70_000);
            check_random_pictures::<M>(part, board.with_output_stage(outputs));
        }
    }
    on_every_chip!(check);
}

#[test]
fn an_lv52511mn_with_a_resistor_for_each_color() {
    let ohms = [12_000, 27_000, 47_000];
    let board = Board::lv52511mn_with_resistors(ohms.map(Ohms), Millivolts(1000)).unwrap();
    check_random_pictures::<Lv52511>(part::<Lv52511>(1).color_resistors_ohms(ohms), board);
    assert!(Board::lv52511mn_with_resistors([1, 0, 1].map(Ohms), Millivolts(0)).is_err());
}

#[test]
fn a_chain_with_a_board_for_each_chip() {
    let parts = [
        part::<Lv5235>(0).resistor_ohms(15_000),
        part::<Lv52511>(1).output_mv(2000),
    ];
    let boards = [
        Board::new(Ohms(15_000), Millivolts(1000)),
        Board::new(RESISTOR, Millivolts(2000)),
    ];
    let bench = Bench::new(Protocol::I2c, parts);
    let chips = (detached::<Lv5235>(0), detached::<Lv52511>(1));
    let mut wall = lv52xx::Chain::new(I2c::on(&bench), chips).unwrap();
    wall.scramble(&mut Rng::with_seed(12));
    wall.flush().unwrap();
    assert_agrees(&bench, wall.estimate(&boards.map(Result::unwrap)));
}

#[test]
fn each_color_has_its_own_voltage_and_open_drain_current() {
    let mut leds = detached::<Lv52511>(0);
    leds.set_top_current();
    leds.set_colors([[128, 64, 32]]);
    let figures = |board| {
        let estimate = leds.estimate(&board);
        (estimate.supply_current.0, estimate.dissipation.0)
    };
    // 24 mA × duty is 12, 6 and 3 mA.
    let voltages = board().with_output_voltages([1000, 2000, 3000].map(Millivolts));
    assert_eq!(figures(voltages), (21_000, 12_000 + 12_000 + 9000));
    // I² × 10 Ω × duty.
    let open_drain = OutputStage::OpenDrain([20_000, 40_000, 80_000].map(Microamps));
    assert_eq!(
        figures(board().with_output_stage(open_drain)),
        (30_000, 2000 + 4000 + 8000)
    );
}

#[test]
fn the_rating_is_the_datasheets_and_holds_for_each_chip() {
    /// One output on all the time at 10 mA, so that each mV is 10 µW.
    fn check<M: Kind>(code: u8, ohms: u32, limit_mw: u32) -> (Driver<M>, Board) {
        let mut leds = detached::<M>(1);
        leds.set_current_code(lv52xx::rgb::Color::Red, code.try_into().unwrap());
        leds.set_full_on(M::CHANNELS[0], true);
        let board = |millivolts| Board::new(Ohms(ohms), Millivolts(millivolts)).unwrap();
        let at_limit = leds.estimate(&board(100 * limit_mw));
        assert_eq!(at_limit.dissipation, Microwatts(1000 * limit_mw));
        assert!(!at_limit.exceeds_rating);
        assert!(leds.estimate(&board(100 * limit_mw + 1)).exceeds_rating);
        (leds, board(100 * limit_mw))
    }
    check::<Lv5235>(9, 21_120, 1360);
    check::<Lv5239>(0, 19_200, 1250);
    let (small, small_board) = check::<Lv5237>(0, 1720, 1220);
    let (large, large_board) = check::<Lv52511>(31, 69_600, 4150);

    let (_bench, wall) = chain::<TwoWireOnSpi, _>((small, large));
    assert!(!wall.estimate(&[small_board, large_board]).exceeds_rating);
    let too_hot = small_board.with_output_voltages([Millivolts(200_000); 3]);
    assert!(wall.estimate(&[too_hot, large_board]).exceeds_rating);
}

#[test]
fn absurd_boards_saturate() {
    let (_bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 2>(0));
    wall.set_colors([[255; 3]; 16]);
    wall.each()
        .into_iter()
        .for_each(|chip| chip.set_top_current());
    let shorted = Board::new(Ohms(1), Millivolts(u32::MAX)).unwrap();
    for board in [
        shorted,
        shorted.with_output_stage(OutputStage::OpenDrain([Microamps(u32::MAX); 3])),
    ] {
        let estimate = wall.estimate(&board);
        assert_eq!(
            (estimate.supply_current.0, estimate.dissipation.0),
            (u32::MAX, u32::MAX)
        );
    }
}
