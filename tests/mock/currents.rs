//! The datasheets' current tables.

use lv52xx::lv5235v::Lv5235v;
use lv52xx::lv5237ja::Lv5237ja;
use lv52xx::lv5239ta::Lv5239ta;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::rgb::{Color, CurrentCode, Driver, Model};
use lv52xx::{Microamps, Ohms, RangeError};

use crate::script::flushed;

// In hundredths of a mA, as printed.
const LV5235V_AT_22K: [u32; 32] = [
    96, 192, 288, 384, 480, 576, 672, 768, 864, 960, 1056, 1152, 1248, 1344, 1440, 1536, 1632,
    1728, 1824, 1920, 2016, 2112, 2208, 2304, 2400, 2496, 2592, 2688, 2784, 2880, 2976, 3072,
];
const LV5237JA_AT_20K: [u32; 32] = [
    86, 184, 282, 380, 478, 576, 674, 772, 870, 968, 1066, 1164, 1262, 1360, 1458, 1556, 1654,
    1752, 1850, 1948, 2046, 2144, 2242, 2340, 2438, 2536, 2634, 2732, 2830, 2928, 3026, 3124,
];
const LV5239TA_AT_30K: [u32; 8] = [640, 1015, 1390, 1765, 2115, 2490, 2865, 3240];
const LV52511MN_AT_27K: [u32; 32] = [
    81, 161, 242, 323, 403, 484, 564, 645, 726, 806, 887, 968, 1048, 1129, 1209, 1290, 1371, 1451,
    1532, 1613, 1693, 1774, 1854, 1935, 2016, 2096, 2177, 2258, 2338, 2419, 2499, 2580,
];

fn limits(error: RangeError) -> (u32, u32, u32) {
    (error.given(), error.min(), error.max())
}

fn check_table<M: Model>(mut leds: Driver<M>, resistor: Ohms, table: &[u32], tolerance: u32) {
    for color in Color::ALL {
        for (code, printed) in (0_u8..).zip(table) {
            leds.set_current_code(color, code.try_into().unwrap());
            let current = leds.current(color, resistor).unwrap();
            assert!(
                current.0.abs_diff(10 * printed) <= tolerance,
                "{code}: {current}"
            );

            assert_eq!(
                leds.set_current(color, Microamps(10 * printed), resistor),
                Ok(current)
            );

            // A µA less than both is rounded down to the step below, or refused.
            let less = Microamps(current.0.min(10 * printed) - 1);
            let chosen = leds.set_current(color, less, resistor);
            assert_eq!(leds.current_code(color).into(), code.saturating_sub(1));
            assert_eq!(
                chosen.ok(),
                leds.current(color, resistor).ok().filter(|_| code > 0)
            );

            assert_eq!(leds.set_current(color, current, resistor), Ok(current));
            assert_eq!(leds.current_code(color).into(), code);
        }
        let highest = leds.current(color, resistor).unwrap();
        let error = leds.set_current(color, Microamps(highest.0 + 1), resistor);
        assert_eq!(error.unwrap_err().max(), highest.0);
        assert_eq!(leds.current(color, resistor), Ok(highest));
    }
}

#[test]
fn every_step_is_as_printed_and_requests_round_down() {
    check_table(flushed(0) as Lv5235v, Ohms(22_000), &LV5235V_AT_22K, 0);
    check_table(flushed(0) as Lv5237ja, Ohms(20_000), &LV5237JA_AT_20K, 0);
    check_table(flushed(0) as Lv5239ta, Ohms(30_000), &LV5239TA_AT_30K, 0);
    // The table starts from 25.80 mA, where the datasheet's own formula gives 25.78.
    check_table(flushed(0) as Lv52511mn, Ohms(27_000), &LV52511MN_AT_27K, 26);
}

#[test]
fn the_lv5235vs_top_current_as_its_summary_prints_it_is_the_top_step() {
    let mut leds: Lv5235v = flushed(0);
    let chosen = leds.set_current(Color::Red, Microamps(30_700), Ohms(22_000));
    assert_eq!(chosen, Ok(Microamps(30_720)));
}

#[test]
fn the_lv52511mn_follows_its_formula() {
    let mut leds: Lv52511mn = flushed(0);
    leds.set_current_code(Color::Green, CurrentCode::MAX);
    // 1.2 × 580 / 12 kΩ, and a 32nd of that.
    assert_eq!(
        leds.current(Color::Green, Ohms(12_000)),
        Ok(Microamps(58_000))
    );
    assert_eq!(leds.current(Color::Red, Ohms(12_000)), Ok(Microamps(1812)));
}

#[test]
fn a_current_above_the_chips_rating_is_refused_and_changes_nothing() {
    fn refusal<M: Model>(mut leds: Driver<M>, current: u32, resistor: u32) -> (u32, u32, u32) {
        let error = leds.set_current(Color::Red, Microamps(current), Ohms(resistor));
        assert!(leds.is_flushed());
        limits(error.unwrap_err())
    }
    assert_eq!(
        refusal(flushed(0) as Lv5235v, 50_001, 11_000),
        (50_001, 1920, 50_000)
    );
    assert_eq!(
        refusal(flushed(0) as Lv5237ja, 100_001, 5000),
        (100_001, 3440, 100_000)
    );
    assert_eq!(
        refusal(flushed(0) as Lv5239ta, 50_001, 15_000),
        (50_001, 12_800, 50_000)
    );
    assert_eq!(
        refusal(flushed(0) as Lv52511mn, 60_001, 10_875),
        (60_001, 2000, 60_000)
    );
}

#[test]
fn a_resistor_that_is_too_small_is_refused() {
    fn check<M: Model>(leds: Driver<M>, least: u32) {
        assert!(leds.current(Color::Red, Ohms(least)).is_ok());
        for given in [0, least - 1] {
            let error = leds.current(Color::Red, Ohms(given)).unwrap_err();
            assert_eq!(limits(error), (given, least, u32::MAX));
        }
    }
    // "More than 10 kΩ"; for the others, where the lowest step reaches the rating.
    check(flushed(0) as Lv52511mn, 10_001);
    check(flushed(0) as Lv5235v, 423);
    check(flushed(0) as Lv5237ja, 172);
    check(flushed(0) as Lv5239ta, 3840);
}

#[test]
fn a_code_beyond_the_last_step_is_refused() {
    assert_eq!(CurrentCode::<7>::new(7), Ok(CurrentCode::MAX));
    assert_eq!(CurrentCode::<31>::new(0), Ok(CurrentCode::MIN));
    assert_eq!(limits(CurrentCode::<7>::new(8).unwrap_err()), (8, 0, 7));
    assert_eq!(
        limits(CurrentCode::<31>::try_from(32).unwrap_err()),
        (32, 0, 31)
    );
}
