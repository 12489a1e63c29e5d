//! Each rating that an estimate can see, at the datasheet's figure and just beyond it.

use lv52xx::power::{Board, OutputStage, Ratings};
use lv52xx::{Microamps, Millivolts, Ohms};

use crate::rig::*;

/// With one output lit at the lowest duty and the top current.
fn exceeded<M: Kind>(board: Board) -> (Ratings, bool) {
    let mut leds = detached::<M>(0);
    leds.set_top_current();
    assert!(!leds.estimate(&board).exceeded.output_current, "while dark");
    leds.set_duty(M::CHANNELS[1], 1);
    let estimate = leds.estimate(&board);
    (estimate.exceeded, estimate.exceeds_rating)
}

fn with_resistor(ohms: u32) -> Board {
    Board::new(Ohms(ohms), Millivolts(1000)).unwrap()
}

fn assert_current_limit<M: Kind>(within: Board, beyond: Board) {
    assert_eq!(exceeded::<M>(within), (Ratings::default(), false));
    let (ratings, any) = exceeded::<M>(beyond);
    assert!(any && ratings.output_current && !ratings.dissipation && !ratings.resistor);
}

#[test]
fn constant_current() {
    fn check<M: Kind>(least_ohms: u32) {
        assert_current_limit::<M>(with_resistor(least_ohms), with_resistor(least_ohms - 1));
    }
    // The resistors at which the top step is 50, 100, 50 and 60 mA.
    check::<Lv5235>(13_517);
    check::<Lv5237>(6248);
    check::<Lv5239>(19_440);
    check::<Lv52511>(11_600);
    assert_current_limit::<Lv52511>(with_resistor(11_600), with_resistor(10_100));

    let on = |ohms, svcc| with_resistor(ohms).with_chip_supply(Millivolts(svcc));
    assert_current_limit::<Lv52511>(on(23_200, 3300), on(23_199, 3300));
    assert_current_limit::<Lv52511>(on(12_000, 5000), on(12_000, 4999));
}

#[test]
fn open_drain() {
    fn check<M: Kind>(rating: u32) {
        let at =
            |current| board().with_output_stage(OutputStage::OpenDrain([Microamps(current); 3]));
        assert_current_limit::<M>(at(rating), at(rating + 1));
        assert_current_limit::<M>(at(rating), at(300_000));
    }
    check::<Lv5235>(100_000);
    check::<Lv5237>(100_000);
    check::<Lv5239>(100_000);
    check::<Lv52511>(80_000);
}

#[test]
fn the_output_voltage_and_the_resistor() {
    for (millivolts, is_outside) in [(699, true), (700, false), (42_000, false), (42_001, true)] {
        let board = Board::new(RESISTOR, Millivolts(millivolts)).unwrap();
        assert_eq!(exceeded::<Lv5237>(board).0.output_voltage, is_outside);
    }
    for (ohms, is_too_small) in [(10_000, true), (10_001, false)] {
        let estimate = detached::<Lv52511>(0).estimate(&with_resistor(ohms));
        assert_eq!(
            [estimate.exceeded.resistor, estimate.exceeds_rating],
            [is_too_small; 2]
        );
    }
}

#[test]
fn a_chain_tells_what_any_of_its_chips_exceeds() {
    use lv52xx::Leds;

    let (_bench, mut wall) = chain::<I2c, _>(row::<Lv52511, 3>(0));
    wall.each()
        .into_iter()
        .for_each(|chip| chip.set_top_current());
    wall.fill([255; 3]);
    let boards = [
        with_resistor(10_000),
        Board::new(RESISTOR, Millivolts(43_000)).unwrap(),
        board(),
    ];
    let all = wall.estimate(&boards).exceeded;
    assert!(all.dissipation && all.output_current && all.output_voltage && all.resistor);
}
