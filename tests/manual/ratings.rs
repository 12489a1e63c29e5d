//! What the manual says that `estimate` cannot see.

use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
use lv52xx::lv52511mn::{Address, Channel, Color, CurrentCode, Lv52511mn};
use lv52xx::power::{Board, OutputStage, Ratings};
use lv52xx::{Microamps, Millivolts, Ohms};

/// The ratings that an LV52511MN exceeds with R1 at `duty` and the highest current.
fn exceeded(duty: u8, board: Board) -> Ratings {
    let mut chip = Lv52511mn::detached(Address::new_const::<0>());
    chip.set_current_code(Color::Red, CurrentCode::MAX);
    chip.set_duty(Channel::R1, duty);
    chip.estimate(&board).exceeded
}

fn board(ohms: u32, supply_mv: u32, leds_mv: u32) -> Board {
    Board::new(Ohms(ohms), Millivolts(supply_mv - leds_mv)).unwrap()
}

#[test]
fn an_led_supply_of_48_volts_passes_unless_the_leds_leave_over_42() {
    let fifteen_leds = board(27_000, 48_000, 15 * 3000);
    assert_eq!(exceeded(255, fifteen_leds), Ratings::default());
    assert!(exceeded(255, board(27_000, 48_000, 3000)).output_voltage);
}

#[test]
fn a_dark_output_is_not_checked() {
    // 696 V over 11 kΩ is 63 mA, where 60 are allowed.
    let too_much = board(11_000, 48_000, 3000);
    let lit = exceeded(1, too_much);
    assert!(lit.output_current && lit.output_voltage);
    assert_eq!(exceeded(0, too_much), Ratings::default());
}

#[test]
fn the_voltage_of_an_open_drain_output_is_not_checked() {
    let open_drain = OutputStage::OpenDrain([Microamps(20_000); 3]);
    let board = board(27_000, 48_000, 3000).with_output_stage(open_drain);
    assert_eq!(exceeded(255, board), Ratings::default());
}

#[test]
fn the_chips_own_supply_only_selects_the_current_rating() {
    // 696 V over 20 kΩ is 35 mA, where 30 are allowed under 5 V. SVCC may be 20 V at most.
    let on = |svcc| board(20_000, 5000, 3000).with_chip_supply(Millivolts(svcc));
    assert!(exceeded(255, on(3300)).output_current);
    assert_eq!(exceeded(255, on(30_000)), Ratings::default());
}

#[test]
fn a_matrix_on_7_4_volts_passes_if_its_heat_does() {
    let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
    display.set_dot(0, 0, Dot::FULL);
    let board = board(27_000, 7400, 2000);
    assert_eq!(display.estimate(&board).exceeded, Ratings::default());
    display.fill(Dot::FULL);
    assert!(display.estimate(&board).exceeded.dissipation);
}
